package render

import (
	"fmt"
	"io"
	"slices"

	"github.com/topstmin/topstmin/bnc/result"
	"github.com/topstmin/topstmin/instance"
)

// Workbook writes an .xlsx file: an overview, and the itinerary of each driven route on a sheet of its own.
func Workbook(w io.Writer, in *instance.Instance, f *result.File) error {
	d := newDay(in, f)
	sheets := []*sheet{d.overview(f)}
	// A driver's sheet does without what is the same in every row, and has the planner's own columns in view.
	columns := d.choose("stop", "id", "arrival", "wait", "departure", "earliest", "latest", theNotes,
		"travel", "demand", "profit", "mandatory", "group", "x", "y", "lat", "lon")
	if !slices.ContainsFunc(in.Nodes, func(n instance.Node) bool { return n.Group != "" }) {
		columns = slices.DeleteFunc(columns, func(c column) bool { return c.heading == "group" })
	}
	for _, r := range d.routes {
		s := &sheet{name: d.label(r)}
		s.addTable(columns, r.visits)
		sheets = append(sheets, s)
	}
	return writeSheets(w, sheets)
}

// theNotes stands for the user's own columns in a choice of columns.
const theNotes = ""

// choose returns those of the itinerary's columns that the day has, in a new order.
func (d *day) choose(headings ...string) []column {
	all := d.columns()
	var chosen []column
	for _, heading := range headings {
		if heading == theNotes {
			chosen = append(chosen, d.notes...)
		} else if k := slices.IndexFunc(all, func(c column) bool { return c.heading == heading }); k >= 0 {
			chosen = append(chosen, all[k])
		}
	}
	return chosen
}

func (d *day) label(r route) string {
	if len(d.in.Fleet) > 0 {
		return r.Vehicle.String()
	}
	return fmt.Sprint("Route ", r.number)
}

func (d *day) overview(f *result.File) *sheet {
	s := &sheet{name: "Overview"}
	s.addHeadings(Summary(f))
	if why := f.Infeasibility; why != nil {
		s.add(why.Reason)
		for _, id := range why.Customers {
			s.add(id.String())
		}
	}
	if !f.Status.HasPlan() {
		return s
	}
	s.add()
	loads := func(cell any) any { return when(d.demands, func() any { return cell }) }
	s.addHeadings("vehicle", "customers", "profit", "travel", "start", "end", "duration", loads("load"))
	customers, profit := 0, 0.0
	for _, r := range d.routes {
		served := len(slices.DeleteFunc(slices.Clone(r.visits), func(v visit) bool { return !v.customer() }))
		customers, profit = customers+served, profit+r.Profit
		s.add(d.label(r), served, r.Profit, measure(r.Travel), d.time(r.shift.From), d.time(r.over()), measure(r.Duration), loads(r.load))
	}
	for _, id := range d.idle {
		s.add(id.String(), 0)
	}
	s.addHeadings("Total", customers, profit, measure(*f.Travel))
	if len(d.left) > 0 {
		s.add()
		s.addHeadings("Left out")
		detail := column{"detail", func(v visit) any { return v.detail }}
		s.addTable(append(d.choose("id", "status", "profit", theNotes), detail), d.left)
	}
	if c := f.Changes; c != nil {
		s.add()
		s.addHeadings(ChangeCounts(c))
		for _, id := range c.Added {
			s.add(id.String(), "added")
		}
		for _, id := range c.Dropped {
			s.add(id.String(), "dropped")
		}
		for _, move := range c.Moved {
			s.add(move.ID.String(), "moved", "from "+move.From.String(), "to "+move.To.String())
		}
	}
	return s
}
