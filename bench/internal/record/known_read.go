package record

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/topstmin/topstmin/instance"
)

// ReadKnown merges CSV tables with the columns "instance" and "best_known" or "profit", and maybe "vehicles" and
// "travel". An instance is solved where "proved" begins with yes or "status" with optimal, and infeasible where
// "status" or "note" begins with that word, in any letter case. Where tables differ, the higher profit counts.
func ReadKnown(paths ...string) (Table, error) {
	known := Table{}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			return nil, FileError(path, err)
		}
		if line, err := known.read(bytes.TrimPrefix(data, []byte("\uFEFF"))); err != nil {
			return nil, &instance.InputError{File: path, Line: line, Message: err.Error()}
		}
	}
	return known, nil
}

// read returns the line of its error.
func (t Table) read(data []byte) (int, error) {
	table := csv.NewReader(bytes.NewReader(data))
	if k := bytes.IndexAny(data, ",;\t\n"); k >= 0 && data[k] != '\n' {
		table.Comma = rune(data[k])
	}
	header, err := table.Read()
	if err != nil && !errors.Is(err, io.EOF) {
		return 0, err
	}
	row := knownRow{}
	row.fill(header, header)
	value := "best_known"
	if row[value] == "" {
		value = "profit"
	}
	if row["instance"] == "" || row[value] == "" {
		return 1, fmt.Errorf("found the columns %q, expected instance and best_known among them", header)
	}
	for {
		cells, err := table.Read()
		if errors.Is(err, io.EOF) {
			return 0, nil
		} else if err != nil {
			return 0, err
		}
		row.fill(header, cells)
		k, err := row.known(value)
		if err != nil {
			line, _ := table.FieldPos(0)
			return line, err
		}
		name := row["instance"]
		if vehicles, err := strconv.Atoi(row["vehicles"]); err == nil {
			name = WithVehicles(name, vehicles)
		}
		t[name] = t[name].merged(k)
	}
}

// A knownRow holds cells by their heading.
type knownRow map[string]string

func (r knownRow) fill(header, cells []string) {
	for i, heading := range header {
		r[strings.NewReplacer(" ", "_", "-", "_").Replace(strings.ToLower(strings.TrimSpace(heading)))] = strings.TrimSpace(cells[i])
	}
}

func (r knownRow) known(value string) (k Known, err error) {
	if k.Profit, err = r.number(value); err != nil {
		return k, err
	}
	k.Travel, _ = r.number("travel") // which only informs, so text there is no reason to refuse a table
	proved := slices.Contains([]string{"yes", "y", "true", "1", "x", "optimal", "proved", "proven"}, r.firstWord("proved"))
	if !proved && !slices.Contains([]string{"", "no", "n", "not", "false", "0", "open", "unknown"}, r.firstWord("proved")) {
		return k, fmt.Errorf("proved is %q, expected yes, no or nothing", r["proved"])
	}
	k.Optimal = proved || r.firstWord("status") == "optimal"
	k.Infeasible = r.firstWord("status") == "infeasible" || r.firstWord("note") == "infeasible"
	return k, nil
}

func (r knownRow) number(heading string) (*float64, error) {
	if r[heading] == "" {
		return nil, nil
	}
	v, err := strconv.ParseFloat(r[heading], 64)
	if err != nil || math.IsNaN(v) || math.IsInf(v, 0) {
		return nil, fmt.Errorf("%s is %q, expected a number or nothing", heading, r[heading])
	}
	return &v, nil
}

// firstWord returns the first word of a cell in lower case, without a "proved" or "proven" before it.
func (r knownRow) firstWord(heading string) string {
	words := strings.FieldsFunc(strings.ToLower(r[heading]), func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) })
	if len(words) > 1 && heading != "proved" && (words[0] == "proved" || words[0] == "proven") {
		return words[1]
	}
	return append(words, "")[0]
}
