// Package matrix reads travel times from a file of their own: a table, a list of pairs, or the reply of a routing
// service.
//
// Such a file may hold the stops in any order, among other places. Its rows and columns are matched to the stops by
// what it says of them: labels, coordinates or addresses. Where it says nothing, they are in the order of the stops, and
// the zeros of the diagonal are the check.
package matrix

import (
	"errors"
	"math"
	"regexp"
	"strings"

	"github.com/topstmin/topstmin/instance/internal/draft"
	"github.com/topstmin/topstmin/internal/scan"
)

var noRoad = math.Inf(1)

// wrappedReply opens a server's page, or a reply that was saved with its headers or pasted with a comment.
var wrappedReply = regexp.MustCompile("(?i)^(<!doctype|<html|<\\?xml|http/\\d|//|```)")

// day is the stops whose travel times are wanted.
type day struct {
	draft.Warner
	d *draft.Draft
	n int
}

// Read gives a draft the travel times between its nodes. w speaks of the file that holds them.
func Read(text *scan.Text, d *draft.Draft, w draft.Warner) (err error) {
	stops := day{Warner: w, d: d, n: len(d.Nodes)}
	head := text.Head()
	first := strings.TrimLeft(head, " \t\n")
	opening := strings.Join(strings.Fields(first[:min(len(first), 64)]), "")
	switch {
	case strings.HasPrefix(opening, "{"), strings.HasPrefix(opening, "[["), strings.HasPrefix(opening, "[{"):
		d.TravelTimes, err = stops.readReply(scan.NewJSON(text), strings.HasPrefix(opening, "[{"))
	default:
		d.TableInMinutes = d.Options.MatrixUnit.Size == 0
		d.TravelTimes, err = stops.readTable(text, scan.Preamble(head))
		if line, _, _ := strings.Cut(first, "\n"); errors.As(err, new(*scan.Error)) && wrappedReply.MatchString(first) {
			return scan.Position{}.Errorf("", "found %s, expected a table, or a reply's JSON with nothing around it: "+
				"check that the request succeeded", scan.Quote(line))
		}
	}
	if err == nil {
		stops.warnOfDiagonal(d.TravelTimes)
	}
	return err
}

func (s day) arcKey(i, j int) string { return "from " + s.d.ID(i).Quote() + " to " + s.d.ID(j).Quote() }

func (s day) warnOfDiagonal(times [][]float64) {
	for i, row := range times {
		if row[i] != 0 && row[i] != noRoad {
			s.Warnf(scan.Position{}, "the time %s is %v rather than 0: check the order of the rows and columns", s.arcKey(i, i), row[i])
			return
		}
	}
}

// identity returns 0, 1, ..., n-1.
func identity(n int) []int {
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	return order
}
