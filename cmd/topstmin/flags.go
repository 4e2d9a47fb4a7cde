package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/topstmin/topstmin/internal/clock"
)

// secondsFlag is a duration with a unit, or a bare number of seconds.
type secondsFlag time.Duration

func (*secondsFlag) Type() string { return "duration" }

func (f *secondsFlag) String() string {
	if *f == 0 {
		return "0"
	}
	return time.Duration(*f).String()
}

func (f *secondsFlag) Set(text string) error {
	duration, err := time.ParseDuration(text)
	if seconds, numberErr := strconv.ParseFloat(text, 64); numberErr == nil && seconds >= 0 {
		const century = 100 * 365 * 24 * 3600 // as good as no limit, and far from overflow
		duration, err = time.Duration(math.Ceil(min(seconds, century)*1e9)), nil
	}
	if err != nil || duration < 0 {
		return errors.New("expected a time such as 90s, 5m or 1h30m, or a number of seconds")
	}
	*f = secondsFlag(duration)
	return nil
}

// bytesFlag is a size with a unit, or a bare number of bytes.
type bytesFlag int64

func (*bytesFlag) Type() string { return "size" }

func (f *bytesFlag) String() string { return strconv.FormatInt(int64(*f), 10) }

func (f *bytesFlag) Set(text string) error {
	size, err := humanize.ParseBytes(text)
	// The parser drops commas, which would read 1,5GiB as 15GiB.
	if err != nil || size > math.MaxInt64 || strings.Contains(text, ",") {
		return errors.New("expected a size such as 256MiB or 2GB")
	}
	*f = bytesFlag(size)
	return nil
}

// parsedFlag is a flag whose parser says what it expected, which those of the flag library do not.
type parsedFlag[T any] struct {
	value *T
	kind  string
	parse func(string) (T, error)
}

func (f parsedFlag[T]) Type() string { return f.kind }

func (f parsedFlag[T]) String() string { return fmt.Sprint(*f.value) }

func (f parsedFlag[T]) Set(text string) error {
	value, err := f.parse(text)
	if err == nil {
		*f.value = value
	}
	return err
}

// wholeFlag is a decimal whole number from least to most.
func wholeFlag[T int | int64 | uint64](value *T, least, most T) parsedFlag[T] {
	return parsedFlag[T]{value, "int", func(text string) (T, error) {
		n, err := strconv.ParseUint(text, 10, 64)
		if err != nil || n < uint64(least) || n > uint64(most) {
			return 0, fmt.Errorf("expected a whole number from %d to %d", least, most)
		}
		return T(n), nil
	}}
}

// numberFlag is a number from least to most, a range that expected puts into words.
func numberFlag(value *float64, least, most float64, expected string) parsedFlag[float64] {
	return parsedFlag[float64]{value, "number", func(text string) (float64, error) {
		if x, err := strconv.ParseFloat(text, 64); err == nil && x >= least && x <= most {
			return x, nil
		}
		return 0, errors.New("expected " + expected)
	}}
}

// optionalFlag is a number of 0 or more, which is nil until it is given. If isClock is not nil it may be a clock time,
// and then sets that.
type optionalFlag struct {
	value   **float64
	kind    string
	isClock *bool
}

func (f optionalFlag) Type() string { return f.kind }

func (f optionalFlag) String() string {
	if *f.value == nil {
		return "0"
	}
	return fmt.Sprint(**f.value)
}

func (f optionalFlag) Set(text string) error {
	x, err := strconv.ParseFloat(text, 64)
	if err == nil && x >= 0 && x <= math.MaxFloat64 {
		*f.value = &x
		return nil
	}
	if f.isClock == nil {
		return errors.New("expected a number of 0 or more")
	}
	switch x, err = clock.Parse(text); {
	case errors.Is(err, clock.ErrNotClock):
		return errors.New("expected a number of 0 or more, in the instance's unit of time, or a clock time such as 8:30")
	case err == nil:
		*f.value, *f.isClock = &x, true
	}
	return err
}

// wordFlag is one of a few words, each of which stands for a value.
type wordFlag[T comparable] struct {
	value  *T
	words  []string
	values []T
}

func addWordFlag[T comparable](cmd *cobra.Command, value *T, name, usage string, words []string, values []T) {
	cmd.Flags().Var(wordFlag[T]{value, words, values}, name, usage)
	completeWords(cmd, name, words...)
}

func (wordFlag[T]) Type() string { return "string" }

func (f wordFlag[T]) String() string {
	if k := slices.Index(f.values, *f.value); k >= 0 {
		return f.words[k]
	}
	return ""
}

func (f wordFlag[T]) Set(text string) error {
	k := slices.Index(f.words, strings.ToLower(text))
	if k < 0 {
		return errors.New("expected one of " + strings.Join(f.words, ", "))
	}
	*f.value = f.values[k]
	return nil
}

// filesFlag collects the paths of a flag that is repeated. An empty one stands for none.
type filesFlag []string

func (*filesFlag) Type() string { return "string" }

func (f *filesFlag) String() string { return strings.Join(*f, ", ") }

func (f *filesFlag) Set(path string) error {
	if *f = append(*f, path); path == "" {
		*f = nil
	}
	return nil
}

// last keeps only the last path, for a flag that takes one.
func (f *filesFlag) last(cmd *cobra.Command, flag string) []string {
	paths := *f
	if len(paths) > 1 {
		warnf(cmd, "--%s %s has no effect: only the last --%s is read, so join the files into one", flag, paths[0], flag)
	}
	return paths[max(0, len(paths)-1):]
}

// completeWords has the shell offer words, and no files, as the value of a flag.
func completeWords(cmd *cobra.Command, flag string, words ...string) {
	if err := cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp)); err != nil {
		panic(err) // the flag is not declared
	}
}
