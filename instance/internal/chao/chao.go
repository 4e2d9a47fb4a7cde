// Package chao reads the text format of Chao, Golden and Wasil (1996): the number of nodes n, the number of vehicles m
// and the time limit tmax, then "x y profit" for each node. The first node is the start and the last the end.
package chao

import (
	"regexp"
	"slices"
	"strings"

	"github.com/topstmin/topstmin/instance/internal/draft"
	"github.com/topstmin/topstmin/internal/scan"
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
	fields := scan.Fields(lines[i])
	return (len(fields) == 1 || len(fields) == len(headerKeys)) && scan.IsDigits(fields[0]) && scan.IsNumber(fields[len(fields)-1]) &&
		!slices.ContainsFunc(lines[:i], func(line string) bool { return len(scan.Fields(line)) > 0 }) &&
		!slices.ContainsFunc(lines[i:], func(line string) bool { return areHeadings(scan.Fields(line)) })
}

// HasLimit reports whether one of the lines is labelled as the time limit.
func HasLimit(lines []string) bool {
	return slices.ContainsFunc(lines, func(line string) bool {
		return heading.MatchString(line) && strings.Contains(strings.ToLower(line), "tmax")
	})
}

// Read fills a draft from a text whose header follows the lines of a title.
func Read(text *scan.Text, title []string, d *draft.Draft) error {
	d.WarnOfTitle(title)
	r := scan.NewLines(text, len(title))
	n, err := readHeader(r, d)
	if err != nil {
		return err
	}
	for {
		fields, err := r.Next()
		at := r.Position()
		switch {
		case err != nil:
			return err
		case fields == nil && len(d.Nodes) == n:
			return nil
		case fields == nil:
			return at.Errorf("n", "found the end of the file after %d nodes, expected %d, as the header says", len(d.Nodes), n)
		case len(d.Nodes) == n:
			return at.Errorf("n", "found %s after the last node, expected only %d nodes, as the header says", scan.Quote(r.Last()), n)
		case len(fields) != 3:
			return at.Errorf("", "found %s, expected three numbers: x, y and profit", scan.Quote(r.Last()))
		}
		node, s := draft.Node{ID: draft.NumberID(int64(len(d.Nodes)) + 1)}, draft.Site{Place: draft.Place{Position: at}}
		for k, key := range []string{"x", "y", "profit"} {
			if *node.Number(key, &s), err = scan.PlainAt(fields[k], key, at); err != nil {
				return err
			}
		}
		if err := d.AddNode(node, s); err != nil {
			return err
		}
	}
}

// readHeader reads the three values, on one line or on three, labelled in any order or bare. It returns n.
func readHeader(r *scan.Lines, d *draft.Draft) (n int, err error) {
	missing := slices.Clone(headerKeys)
	var fields []string
	for len(missing) > 0 {
		if len(fields) == 0 {
			if fields, err = r.Next(); err != nil {
				return 0, err
			}
			if fields == nil {
				return 0, r.Position().Errorf(missing[0], "found the end of the file, expected the header: n, m and tmax")
			}
		}
		at, key := r.Position(), missing[0]
		if label := strings.ToLower(fields[0]); slices.Contains(missing, label) && len(fields) > 1 {
			key, fields = label, fields[1:]
		} else if len(fields) > len(missing) || !scan.IsNumber(fields[0]) {
			return 0, at.Errorf(key, "found %s, expected %s and its value", scan.Quote(r.Last()), key)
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
			d.MaxDuration, d.Given["max_duration"] = &v, at
		}
		if err != nil {
			return 0, err
		}
	}
	if len(fields) > 0 {
		return 0, r.Position().Errorf("", "found %s after the header, expected the end of the line", scan.Quote(fields[0]))
	}
	return n, nil
}
