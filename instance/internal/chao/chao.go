// Package chao reads the text format of Chao, Golden and Wasil (1996): the number of nodes n, the number of vehicles m
// and the time limit tmax, then "x y profit" for each node. The first node is the start and the last the end.
package chao

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/topstmin/topstmin/instance/internal/draft"
	"github.com/topstmin/topstmin/instance/internal/scan"
)

var (
	headerKeys = []string{"n", "m", "tmax"}
	// heading matches the start of a labelled line of the header.
	heading = regexp.MustCompile(`(?i)^[\s"]*(n|m|tmax)[\s;,:="]+[-+.\d]`)
)

// Opens reports whether line i begins Chao's header: it is labelled, or it is one or three bare numbers at the top
// of a file in which no line has the headings of a sheet.
func Opens(lines []string, i int, areHeadings func(cells []string) bool) bool {
	if heading.MatchString(lines[i]) {
		return true
	}
	fields := split(lines[i])
	return (len(fields) == 1 || len(fields) == len(headerKeys)) && scan.IsDigits(fields[0]) && scan.IsNumber(fields[len(fields)-1]) &&
		!slices.ContainsFunc(lines[:i], func(line string) bool { return len(split(line)) > 0 }) &&
		!slices.ContainsFunc(lines[i:], func(line string) bool { return areHeadings(split(line)) })
}

// split splits a line, and drops a comment. A comma is a decimal mark, unless it alone parts the fields.
func split(line string) []string {
	line, _, _ = strings.Cut(line, "#")
	fields := strings.FieldsFunc(line, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`;:="`, r) })
	if len(fields) == 1 && (strings.Count(fields[0], ",") > 1 || !scan.IsNumber(fields[0])) {
		fields = strings.Split(fields[0], ",")
	}
	for i, field := range fields {
		fields[i] = strings.Trim(field, ",")
	}
	return slices.DeleteFunc(fields, func(field string) bool { return field == "" })
}

// reader reads the lines that are not empty.
type reader struct {
	text *scan.Text
	line int
	last string // the text of that line
}

// Read fills a draft from a text whose header follows the lines of a title.
func Read(text *scan.Text, title []string, d *draft.Draft) error {
	d.WarnOfTitle(title)
	text.SkipLines(len(title))
	r := reader{text: text, line: len(title)}
	n, err := r.header(d)
	if err != nil {
		return err
	}
	for {
		fields, err := r.next()
		at := scan.Line(r.line)
		switch {
		case err != nil:
			return err
		case fields == nil && len(d.Nodes) == n:
			return nil
		case fields == nil:
			return at.Errorf("n", "found the end of the file after %d nodes, expected %d, as the header says", len(d.Nodes), n)
		case len(d.Nodes) == n:
			return at.Errorf("n", "found %s after the last node, expected only %d nodes, as the header says", scan.Quote(r.last), n)
		case len(fields) != 3:
			return at.Errorf("", "found %s, expected three numbers: x, y and profit", scan.Quote(r.last))
		}
		node, s := draft.Node{ID: draft.NumberID(int64(len(d.Nodes)) + 1)}, draft.Site{Position: at}
		for k, key := range []string{"x", "y", "profit"} {
			if *node.Number(key, &s), err = scan.PlainAt(fields[k], key, at); err != nil {
				return err
			}
		}
		if err := d.AddNode(node, s, nil); err != nil {
			return err
		}
	}
}

// next returns the fields of the next line, or nil at the end of the file.
func (r *reader) next() ([]string, error) {
	for {
		line, fits := r.text.NextLine()
		if !fits {
			return nil, scan.Line(r.line+1).Errorf("", "found a line longer than the limit of %d MiB", scan.MaxLineSize>>20)
		}
		if line == "" {
			return nil, nil
		}
		r.line++
		r.last = strings.TrimSuffix(line, "\n")
		if fields := split(r.last); len(fields) > 0 {
			return fields, nil
		}
	}
}

// header reads the three values, on one line or on three, labelled in any order or bare. It returns n.
func (r *reader) header(d *draft.Draft) (n int, err error) {
	missing := slices.Clone(headerKeys)
	var fields []string
	for len(missing) > 0 {
		if len(fields) == 0 {
			if fields, err = r.next(); err != nil {
				return 0, err
			}
			if fields == nil {
				return 0, scan.Line(r.line).Errorf(missing[0], "found the end of the file, expected the header: n, m and tmax")
			}
		}
		at, key := scan.Line(r.line), missing[0]
		if label := strings.ToLower(fields[0]); slices.Contains(missing, label) && len(fields) > 1 {
			key, fields = label, fields[1:]
		} else if len(fields) > len(missing) || !scan.IsNumber(fields[0]) {
			return 0, at.Errorf(key, "found %s, expected %s and its value", scan.Quote(r.last), key)
		}
		missing = slices.DeleteFunc(missing, func(other string) bool { return other == key })
		var v float64
		if v, err = scan.PlainAt(fields[0], key, at); err != nil {
			return 0, err
		}
		switch fields = fields[1:]; key {
		case "n":
			n, err = draft.NodeCount(v, key, at)
		case "m":
			d.Vehicles, err = draft.VehicleCount(v, key, at)
			d.Given["vehicles"] = at
		case "tmax":
			d.MaxDuration, d.Given["max_duration"] = v, at
		}
		if err != nil {
			return 0, err
		}
	}
	if len(fields) > 0 {
		return 0, scan.Line(r.line).Errorf("", "found %s after the header, expected the end of the line", scan.Quote(fields[0]))
	}
	return n, nil
}
