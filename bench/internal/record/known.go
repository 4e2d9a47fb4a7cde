package record

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"strconv"
	"strings"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/instance"
)

// Known is what a table says of an instance.
type Known struct {
	// Profit is that of some plan, and so a lower bound. It is nil if no plan is known.
	Profit *float64
	// Optimal says that Profit is proven best, and Infeasible that there is no plan.
	Optimal, Infeasible bool
}

// Exceeds reports whether profit a is above b by more than two right answers can differ: the
// tolerance of a proof, and the ten digits that tables and other solvers print.
func Exceeds(a, b float64) bool { return a > b+2e-6+1e-9*math.Abs(b) }

// Contradictions says how a run disagrees with what is known.
func (k Known) Contradictions(r *Run) []string {
	var found []string
	switch {
	case k.Profit != nil && r.Status == bnc.Infeasible:
		found = append(found, fmt.Sprintf("claims infeasibility, but a plan of %v is known", *k.Profit))
	case k.Profit != nil && r.Status == bnc.Optimal && Exceeds(*k.Profit, *r.Profit):
		found = append(found, fmt.Sprintf("claims the optimum %v, but a plan of %v is known", *r.Profit, *k.Profit))
	case k.Profit != nil && r.Bound != nil && Exceeds(*k.Profit, *r.Bound):
		found = append(found, fmt.Sprintf("claims the bound %v, but a plan of %v is known", *r.Bound, *k.Profit))
	}
	switch {
	case r.Profit != nil && k.Infeasible:
		found = append(found, "has a plan, but the instance is known to be infeasible")
	case r.Profit != nil && k.Optimal && Exceeds(*r.Profit, *k.Profit):
		found = append(found, fmt.Sprintf("has a plan of %v, but the known optimum is %v", *r.Profit, *k.Profit))
	}
	return found
}

// ReadKnown merges CSV tables with the columns "instance" and "best_known" or "profit". An instance
// is solved where "proved" is yes or "status" is optimal, and infeasible where "status" or "note"
// starts with that word. Where tables differ, the higher profit counts.
func ReadKnown(paths ...string) (map[string]Known, error) {
	known := map[string]Known{}
	for _, path := range paths {
		file, err := os.Open(path)
		if err != nil {
			return nil, FileError(path, err)
		}
		line, err := readTable(file, known)
		file.Close()
		if err != nil {
			return nil, &instance.InputError{File: path, Line: line, Message: err.Error()}
		}
	}
	return known, nil
}

// readTable returns the line of its error.
func readTable(r io.Reader, known map[string]Known) (int, error) {
	table := csv.NewReader(r)
	header, err := table.Read()
	if err != nil && !errors.Is(err, io.EOF) {
		return 0, err
	}
	columns := map[string]int{}
	for i, name := range header {
		columns[strings.ToLower(strings.Trim(name, " \uFEFF"))] = i
	}
	has := func(name string) bool { _, ok := columns[name]; return ok }
	value := "best_known"
	if !has(value) {
		value = "profit"
	}
	if !has("instance") || !has(value) {
		return 1, fmt.Errorf("found the columns %q, expected instance and best_known among them", header)
	}
	for {
		row, err := table.Read()
		if errors.Is(err, io.EOF) {
			return 0, nil
		} else if err != nil {
			return 0, err
		}
		cell := func(name string) string {
			if !has(name) {
				return ""
			}
			return strings.TrimSpace(row[columns[name]])
		}
		k := known[cell("instance")]
		k.Infeasible = k.Infeasible || cell("status") == "infeasible" || strings.HasPrefix(cell("note"), "infeasible")
		if text := cell(value); text != "" {
			profit, err := strconv.ParseFloat(text, 64)
			if err != nil || math.IsNaN(profit) || math.IsInf(profit, 0) {
				line, _ := table.FieldPos(0)
				return line, fmt.Errorf("%s is %q, expected a number or nothing", value, text)
			}
			optimal := cell("proved") == "yes" || cell("status") == "optimal"
			if k.Profit == nil || Exceeds(profit, *k.Profit) {
				k.Profit, k.Optimal = &profit, optimal
			} else if !Exceeds(*k.Profit, profit) {
				k.Optimal = k.Optimal || optimal
			}
		}
		known[cell("instance")] = k
	}
}
