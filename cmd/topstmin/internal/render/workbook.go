package render

import (
	"io"
	"math"
	"slices"
	"strings"

	"github.com/topstmin/topstmin/bnc/result"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/agenda"
	"github.com/topstmin/topstmin/instance"
)

// Workbook writes an .xlsx file: an overview for the planner, and a sheet for each driver.
func Workbook(w io.Writer, in *instance.Instance, f *result.File) error {
	d := agenda.New(in, f)
	sheets := []*sheet{overview(d)}
	notes := d.Notes(driverHeadings...)
	for _, r := range d.Routes {
		sheets = append(sheets, driverSheet(d, r, notes))
	}
	return writeSheets(w, sheets)
}

// driverHeadings are those of a driver's sheet, before the planner's own. A sheet that is read back is known by the
// first two, and its vehicle by the title.
var driverHeadings = []string{"stop", "id", "begin", "minutes", "window", "with", "load", "note"}

func driverSheet(d *agenda.Day, r *agenda.Route, notes []agenda.Note) *sheet {
	s := &sheet{name: r.Driver.Name, colour: r.Driver.Colour.Hex(), handout: true}
	if len(d.In.Fleet) > 0 {
		s.name = r.Driver.ID.String()
	}
	s.add(titleRow, s.name)
	if occasion := d.Occasion(); occasion != "" {
		s.add(lineRow, occasion)
	}
	s.add(leadRow, d.Instruction(r)+". "+d.Outline(r)+".")
	for _, change := range r.Changes {
		s.add(lineRow, change.String())
	}
	s.add(lineRow)

	var header []any
	for _, heading := range driverHeadings {
		header = append(header, heading)
	}
	if !d.Minutes() {
		header[3] = "length"
	}
	for _, note := range notes {
		header = append(header, note.Heading)
	}
	table := []row{{headerRow, header}}
	for _, step := range d.Steps(r) {
		table = append(table, stepRow(d, step, notes))
	}
	s.addTable(table, 4)
	return s
}

func stepRow(d *agenda.Day, step agenda.Step, notes []agenda.Note) row {
	v, length := step.Visit, any(measure(step.Until-step.From))
	if d.Minutes() {
		length = math.Round(step.Until - step.From)
	}
	if step.Activity == agenda.Resting {
		return row{strongRow, []any{"break", nil, timeCell(d, step.From), length, nil, nil, nil, d.WaitText(step)}}
	}
	kind, number, begin := bodyRow, any(v.Number), step.From
	if !v.Customer() {
		number, length = string(v.Status), when(step.Until > step.From, length)
	}
	if v.Status == agenda.Start {
		begin = d.Deadline(begin)
	}
	remarks := []string{v.Change, d.WaitText(step)}
	if progress := d.Progress(v); progress != "" {
		kind, remarks = quietRow, []string{progress}
	}
	remarks = slices.DeleteFunc(remarks, func(s string) bool { return s == "" })
	cells := []any{number, v.ID.String(), timeCell(d, begin), length, d.WindowText(v), v.Company(), d.DemandText(v), strings.Join(remarks, "; ")}
	for _, note := range notes {
		cells = append(cells, note.Of(v))
	}
	return row{kind, cells}
}

func overview(d *agenda.Day) *sheet {
	s, f := &sheet{name: "Overview"}, d.File
	s.add(leadRow, d.Title())
	if proviso := d.Proviso(); proviso != "" {
		s.add(lineRow, proviso)
	}
	if why := f.Infeasibility; why != nil {
		s.add(lineRow, why.Reason)
		for _, id := range why.Customers {
			s.add(lineRow, id.String())
		}
	}
	if !f.Status.HasPlan() {
		return s
	}
	s.add(lineRow)
	s.addTable(vehicleTable(d), 7)
	if f.Changes != nil {
		s.add(lineRow)
		s.add(leadRow, agenda.ChangeCounts(f.Changes))
		s.add(lineRow, agenda.BeforeAndAfter(f.Changes))
		for _, vehicle := range d.Changes {
			s.add(leadRow, vehicle.Driver.Name)
			for _, change := range vehicle.Changes {
				s.add(lineRow, change.String())
			}
		}
	}
	if len(d.Left) > 0 {
		s.add(lineRow)
		s.add(leadRow, "Left out")
		s.addTable(leftTable(d), 3)
	}
	return s
}

func vehicleTable(d *agenda.Day) []row {
	header := []any{"vehicle", "customers", "profit", "travel", "start", "end", "duration"}
	for _, kind := range d.Kinds {
		header = append(header, ofKind("load", kind))
	}
	table, profit := []row{{headerRow, append(header, "leave_by", "waiting", "breaks")}}, 0.0
	for _, r := range d.Routes {
		cells := []any{r.Driver.Name, len(r.Customers()), r.Profit, measure(r.Travel), timeCell(d, r.Visits[0].Arrival), timeCell(d, r.Over()), measure(r.Duration)}
		for _, load := range r.Loads {
			cells = append(cells, load)
		}
		var breaks []string
		for _, b := range r.Breaks {
			breaks = append(breaks, d.Time(b.Begin)+"-"+d.Time(b.End))
		}
		waits := d.Waits(r)
		cells = append(cells, timeCell(d, d.Deadline(r.Leave)), when(waits > 0, measure(waits)), strings.Join(breaks, ", "))
		table, profit = append(table, row{bodyRow, cells}), profit+r.Profit
	}
	for _, v := range d.Idle {
		table = append(table, row{quietRow, []any{v.Name, 0}})
	}
	return append(table, row{strongRow, []any{"Total", d.Served(), profit, measure(*d.File.Travel)}})
}

func leftTable(d *agenda.Day) []row {
	header, notes := []any{"id", "status", "profit"}, d.Notes("id", "status", "profit", "detail")
	for _, note := range notes {
		header = append(header, note.Heading)
	}
	table := []row{{headerRow, append(header, "detail")}}
	for _, v := range d.Left {
		cells := []any{v.ID.String(), string(v.Status), v.Node.Profit}
		for _, note := range notes {
			cells = append(cells, note.Of(v))
		}
		table = append(table, row{bodyRow, append(cells, d.Why(v))})
	}
	return table
}
