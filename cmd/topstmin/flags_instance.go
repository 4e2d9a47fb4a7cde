package main

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/clock"
	"github.com/topstmin/topstmin/internal/scan"
)

// columnsFlag collects the headings that are given for keys.
type columnsFlag struct{ columns *map[string]string }

func (columnsFlag) Type() string { return "KEY=HEADING" }

func (columnsFlag) String() string { return "" }

func (f columnsFlag) Set(text string) error {
	key, heading, found := strings.Cut(text, "=")
	key, heading = strings.ToLower(strings.TrimSpace(key)), strings.TrimSpace(heading)
	switch earlier, repeated := (*f.columns)[key]; {
	case !found || key == "":
		return errors.New("expected KEY=HEADING, such as profit=Reward")
	case repeated && earlier != heading:
		return fmt.Errorf("expected each key once, but it already has %q; a key of the fleet's sheet is written fleet.KEY", earlier)
	case *f.columns == nil:
		*f.columns = map[string]string{}
	}
	(*f.columns)[key] = heading
	return nil
}

// setAmount adds a text such as kg=500 to a map.
func setAmount(amounts *map[string]float64, text, expected string) error {
	k := strings.LastIndexByte(text, '=')
	name := scan.Look(text[:max(k, 0)])
	amount, isNumber := scan.Plain(strings.TrimSpace(text[k+1:]))
	if name == "" || !isNumber || amount < 0 {
		return errors.New("expected " + expected)
	}
	for other, earlier := range *amounts {
		if strings.EqualFold(other, name) && earlier != amount {
			return fmt.Errorf("expected each name once, but %s already has %v", scan.Quote(other), earlier)
		}
	}
	if *amounts == nil {
		*amounts = map[string]float64{}
	}
	(*amounts)[name] = amount
	return nil
}

// valuesFlag collects the numbers that are given for words.
type valuesFlag struct{ values *map[string]float64 }

func (valuesFlag) Type() string { return "WORD=NUMBER" }

func (valuesFlag) String() string { return "" }

func (f valuesFlag) Set(text string) error {
	return setAmount(f.values, text, "a word and a number of 0 or more, such as High=10")
}

// capacityFlag is a number, or one for each kind of load.
type capacityFlag struct {
	optionalFlag
	kinds *map[string]float64
}

func (f capacityFlag) Set(text string) error {
	byKind := strings.Contains(text, "=")
	switch {
	case byKind && *f.value != nil, !byKind && *f.kinds != nil:
		return errors.New("expected either one number or one for each kind, but not both")
	case !byKind:
		return f.optionalFlag.Set(text)
	}
	for part := range strings.SplitSeq(text, ",") {
		if err := setAmount(f.kinds, strings.ToLower(part), "a number of 0 or more for each kind, as in kg=500,m3=4.5"); err != nil {
			return err
		}
	}
	return nil
}

// maxStopsFlag is a whole number, which is nil until it is given.
type maxStopsFlag struct{ value **int }

func (maxStopsFlag) Type() string { return "int" }

func (maxStopsFlag) String() string { return "0" }

func (f maxStopsFlag) Set(text string) error {
	*f.value = new(int)
	return wholeFlag(*f.value, 0, math.MaxInt32).Set(text)
}

// breaksFlag collects breaks such as 30@11:30-13:30. The word none takes away the file's.
type breaksFlag struct {
	breaks  *[]instance.Break
	isClock *bool
}

func (breaksFlag) Type() string { return "LENGTH@FROM-TO" }

func (breaksFlag) String() string { return "" }

func (f breaksFlag) Set(text string) error {
	if text == "none" {
		*f.breaks = []instance.Break{}
		return nil
	}
	for one := range strings.SplitSeq(text, "|") {
		parts, ok := clock.SplitBreak(scan.Look(one))
		if !ok {
			return clock.ErrNotBreak
		}
		var times [3]*float64
		for k, part := range parts {
			if err := (optionalFlag{&times[k], "", f.isClock}).Set(part); err != nil {
				return fmt.Errorf("in %s, %w", scan.Quote(part), err)
			}
		}
		*f.breaks = append(*f.breaks, instance.Break{Duration: *times[0], Earliest: *times[1], Latest: *times[2]})
	}
	return nil
}
