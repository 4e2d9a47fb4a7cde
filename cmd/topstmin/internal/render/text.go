package render

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/topstmin/topstmin/bnc/result"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/agenda"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/plain"
	"github.com/topstmin/topstmin/instance"
)

const (
	// lineWidth is where lists of ids wrap.
	lineWidth = 100
	// mostDetails is how many unreachable customers have their cause spelt out. The JSON has them all.
	mostDetails = 20
)

// Brief says in a few lines what a plan earns, how far it drives and what it changes.
func Brief(f *result.File) string {
	lines := []string{agenda.Summary(f), totalTravel(f)}
	if f.Changes != nil {
		lines = append(lines, agenda.ChangeCounts(f.Changes), agenda.BeforeAndAfter(f.Changes))
	}
	return strings.TrimSpace(strings.Join(lines, "\n"))
}

func totalTravel(f *result.File) string {
	return fmt.Sprintf("Total travel %.2f on %s", *f.Travel, plain.Count(len(f.Routes), "route"))
}

// Text writes the summary, a timetable for each route, who is left out and why, and what a re-plan changed.
func Text(w io.Writer, in *instance.Instance, f *result.File) error {
	d := agenda.New(in, f)
	var out bytes.Buffer
	fmt.Fprintln(&out, d.Title())
	if proviso := d.Proviso(); proviso != "" {
		fmt.Fprintln(&out, plain.Line(proviso))
	}
	if why := f.Infeasibility; why != nil {
		fmt.Fprintf(&out, "\n%s\n", plain.Line(why.Reason))
		listWithCauses(&out, d, "Mandatory customers that cannot all be served", why.Customers)
	}
	if f.Status.HasPlan() {
		for _, r := range d.Routes {
			routeHeading(&out, d, r)
			timetable(&out, d, r)
		}
		fmt.Fprintf(&out, "\n%s\n", totalTravel(f))
		if idle := d.In.FleetSize() - len(d.Routes); idle > 0 && len(d.In.Fleet) == 0 {
			fmt.Fprintf(&out, "\nStaying home: %s\n", plain.Count(idle, "vehicle"))
		}
		var idle []instance.ID
		for _, v := range d.Idle {
			idle = append(idle, v.ID)
		}
		list(&out, "Staying home", idle)
		leftOut(&out, d)
	}
	if f.Changes != nil {
		changes(&out, d)
	}
	_, err := out.WriteTo(w)
	return err
}

func vehicleText(d *agenda.Day, v agenda.Vehicle) string {
	if len(d.In.Fleet) > 0 {
		return "Vehicle " + word(v.ID)
	}
	return v.Name
}

// timeText writes a point in time, for a column.
func timeText(d *agenda.Day, t float64) string {
	if d.In.ClockTimes {
		return d.Time(t)
	}
	return fmt.Sprintf("%.2f", t)
}

func routeHeading(out *bytes.Buffer, d *agenda.Day, r *agenda.Route) {
	fmt.Fprintf(out, "\n%s: profit %s, takes %.2f of %s, travel %.2f",
		vehicleText(d, r.Driver), plain.Number(r.Profit), r.Duration, plain.Number(r.Shift.Until-r.Shift.From), r.Travel)
	if load := d.LoadText(r); load != "" {
		fmt.Fprintf(out, ", load %s", plain.Line(load))
	}
	if leave := d.Deadline(r.Leave); leave > r.Visits[0].Departure+instance.Tolerance {
		fmt.Fprintf(out, ", leave by %s", timeText(d, leave))
	}
	if d.Off(r.Driver) {
		out.WriteString(", then off")
	}
	out.WriteByte('\n')
}

func timetable(out *bytes.Buffer, d *agenda.Day, r *agenda.Route) {
	rows := [][]string{{"arrive", "wait", "depart", "window", "demand"}}
	names := []string{"stop"}
	for _, v := range r.Visits {
		for _, b := range v.Breaks {
			rows, names = append(rows, []string{timeText(d, b.Begin), "", timeText(d, b.End), "", ""}), append(names, "(break)")
		}
		row := []string{timeText(d, v.Arrival), "", timeText(d, v.Departure), d.WindowText(v), plain.Line(d.DemandText(v))}
		if v.Wait > 0 {
			row[1] = fmt.Sprintf("%.2f", v.Wait)
		}
		name := v.ID.String()
		if remarks := remarks(d, v); len(remarks) > 0 {
			name += " (" + strings.Join(remarks, ", ") + ")"
		}
		rows, names = append(rows, row), append(names, plain.Line(name))
	}
	// A column that is empty in every row has no width, and is left out.
	widths := make([]int, len(rows[0]))
	for _, row := range rows[1:] {
		for k, cell := range row {
			if cell != "" {
				widths[k] = max(widths[k], len(cell), len(rows[0][k]))
			}
		}
	}
	for y, row := range rows {
		for k, cell := range row {
			if widths[k] > 0 {
				fmt.Fprintf(out, "  %*s", widths[k], cell)
			}
		}
		fmt.Fprintf(out, "  %s\n", names[y])
	}
}

// remarks returns what follows a stop's id. A wait for the window needs none, as the window stands beside it.
func remarks(d *agenda.Day, v *agenda.Visit) []string {
	var remarks []string
	add := func(shown bool, remark string) {
		if shown {
			remarks = append(remarks, remark)
		}
	}
	add(v.Done && v.Customer(), "done")
	add(v.Customer() && v.Node.Mandatory, "mandatory")
	add(len(v.With) > 0, "with "+v.Company())
	add(d.WaitsFor(v) != "" && d.WaitsFor(v) != agenda.TheWindow, "waits for "+d.WaitsFor(v))
	return remarks
}

func changes(out *bytes.Buffer, d *agenda.Day) {
	c := d.File.Changes
	fmt.Fprintf(out, "\n%s\n", agenda.ChangeCounts(c))
	if figures := agenda.BeforeAndAfter(c); figures != "" {
		fmt.Fprintln(out, figures)
	}
	for _, vehicle := range d.Changes {
		fmt.Fprintf(out, "\n%s: travel %.2f, was %.2f\n", vehicleText(d, vehicle.Driver), vehicle.Travel.After, vehicle.Travel.Before)
		for _, change := range vehicle.Changes {
			for _, item := range change.Items {
				fmt.Fprintf(out, "  %s: %s\n", change.Label, plain.Line(item))
			}
		}
	}
}

func leftOut(out *bytes.Buffer, d *agenda.Day) {
	var passedOver, worthless, unreachable []instance.ID
	for _, v := range d.Left {
		switch {
		case v.Status == agenda.Status(result.Unreachable):
			unreachable = append(unreachable, v.ID)
		case v.Node.Profit == 0:
			worthless = append(worthless, v.ID)
		default:
			passedOver = append(passedOver, v.ID)
		}
	}
	list(out, "Not selected", passedOver)
	list(out, "Not selected, as they earn nothing", worthless)
	listWithCauses(out, d, "Unreachable, even on a route of their own", unreachable)
}

// listWithCauses gives each of the first few customers that are unreachable a line with the cause.
func listWithCauses(out *bytes.Buffer, d *agenda.Day, heading string, ids []instance.ID) {
	if len(ids) == 0 {
		return
	}
	details := map[instance.ID]string{}
	for _, v := range d.Left {
		details[v.ID] = v.Detail
	}
	fmt.Fprintf(out, "\n%s (%d):\n", heading, len(ids))
	explained := 0
	wrap(out, slices.DeleteFunc(slices.Clone(ids), func(id instance.ID) bool {
		if details[id] == "" || explained == mostDetails {
			return false
		}
		explained++
		fmt.Fprintf(out, "  %s\n    %s\n", word(id), plain.Line(details[id]))
		return true
	}))
}

func list(out *bytes.Buffer, heading string, ids []instance.ID) {
	if len(ids) > 0 {
		fmt.Fprintf(out, "\n%s (%d):\n", heading, len(ids))
		wrap(out, ids)
	}
}

// wrap writes ids on indented lines, separated by commas.
func wrap(out *bytes.Buffer, ids []instance.ID) {
	line := " "
	for k, id := range ids {
		next := " " + word(id)
		if k < len(ids)-1 {
			next += ","
		}
		if k > 0 && len(line)+len(next) > lineWidth {
			fmt.Fprintln(out, line)
			line = " "
		}
		line += next
	}
	if len(ids) > 0 {
		fmt.Fprintln(out, line)
	}
}

// word writes an id so that it reads as one item of a list.
func word(id instance.ID) string {
	if strings.Contains(id.String(), ",") {
		return id.Quote()
	}
	return plain.Line(id.String())
}
