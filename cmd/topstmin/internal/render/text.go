package render

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/bnc/result"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/plain"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/clock"
)

const (
	// lineWidth is where lists of ids wrap.
	lineWidth = 100
	// mostDetails is how many unreachable customers have their cause spelt out. The JSON has them all.
	mostDetails = 20
)

var stopPhrases = map[bnc.StopReason]string{
	bnc.Completed:   "the heuristic has finished",
	bnc.GapReached:  "stopped at the requested gap",
	bnc.TimeLimit:   "stopped at the time limit",
	bnc.WorkLimit:   "stopped at the work limit",
	bnc.MemoryLimit: "stopped at the memory limit",
	bnc.Interrupted: "interrupted",
	bnc.Numerical:   "stopped by numerical trouble",
}

// Summary says in one line what was found and what is proven.
func Summary(f *result.File) string {
	var s string
	switch f.Status {
	case bnc.Optimal:
		s = "optimal plan, profit " + plain.Number(*f.Profit)
	case bnc.Feasible:
		s = fmt.Sprintf("feasible plan, profit %s, bound %s, gap %s (%s)",
			plain.Number(*f.Profit), plain.Number(*f.Bound), Percent(*f.Gap), stopPhrases[f.StopReason])
	case bnc.Infeasible:
		s = "infeasible, no plan serves every mandatory customer"
	default:
		s = fmt.Sprintf("unknown, no plan was found and none is ruled out (%s)", stopPhrases[f.StopReason])
	}
	if f.Instance == "" {
		return s
	}
	return plain.Line(f.Instance) + ": " + s
}

// Percent writes a gap, and never rounds a positive one to zero.
func Percent(gap float64) string {
	if gap > 0 && gap < 1e-4 {
		return "<0.01%"
	}
	return fmt.Sprintf("%.2f%%", 100*gap)
}

// Travel says how far a plan drives, and with how many vehicles.
func Travel(f *result.File) string {
	return fmt.Sprintf("Total travel %.2f on %s", *f.Travel, plain.Count(len(f.Routes), "route"))
}

// ChangeCounts says in one line how a plan differs from the initial one.
func ChangeCounts(c *result.Changes) string {
	return fmt.Sprintf("Changes from the initial plan: %d added, %d dropped, %d moved", len(c.Added), len(c.Dropped), len(c.Moved))
}

// Text writes the summary, a timetable for each route, who is left out and why, and what a re-plan changed.
func Text(w io.Writer, in *instance.Instance, f *result.File) error {
	var out bytes.Buffer
	fmt.Fprintln(&out, Summary(f))
	d := newDay(in, f)
	if why := f.Infeasibility; why != nil {
		fmt.Fprintf(&out, "\n%s\n", plain.Line(why.Reason))
		d.listWithCauses(&out, "Mandatory customers that cannot all be served", why.Customers)
	}
	if f.Status.HasPlan() {
		for _, r := range d.routes {
			d.timetable(&out, r)
		}
		fmt.Fprintf(&out, "\n%s\n", Travel(f))
		if idle := in.FleetSize() - len(d.routes); idle > 0 && len(in.Fleet) == 0 {
			fmt.Fprintf(&out, "\nStaying home: %s\n", plain.Count(idle, "vehicle"))
		}
		list(&out, "Staying home", d.idle)
		d.leftOut(&out)
	}
	if c := f.Changes; c != nil {
		fmt.Fprintf(&out, "\n%s\n", ChangeCounts(c))
		list(&out, "Added", c.Added)
		list(&out, "Dropped", c.Dropped)
		if len(c.Moved) > 0 {
			fmt.Fprintf(&out, "\nMoved (%d):\n", len(c.Moved))
		}
		for _, move := range c.Moved {
			fmt.Fprintf(&out, "  %s: from vehicle %s to %s\n", word(move.ID), word(move.From), word(move.To))
		}
	}
	_, err := out.WriteTo(w)
	return err
}

// timeText writes a point in time, for a column.
func (d *day) timeText(t float64) string {
	if d.in.ClockTimes {
		return clock.Format(t)
	}
	return fmt.Sprintf("%.2f", t)
}

// limitText writes a point in time that the user gave.
func (d *day) limitText(t float64) string {
	if d.in.ClockTimes {
		return clock.Exact(t)
	}
	return plain.Number(t)
}

func (d *day) timetable(out *bytes.Buffer, r route) {
	if len(d.in.Fleet) > 0 {
		fmt.Fprintf(out, "\nVehicle %s", word(r.Vehicle))
	} else {
		fmt.Fprintf(out, "\nRoute %d", r.number)
	}
	fmt.Fprintf(out, ": profit %s, takes %.2f of %s, travel %.2f", plain.Number(r.Profit), r.Duration, plain.Number(r.shift.Until-r.shift.From), r.Travel)
	if r.Load != nil {
		fmt.Fprintf(out, ", load %s of %s", plain.Number(r.load), plain.Number(r.shift.Capacity))
	} else if d.demands {
		fmt.Fprintf(out, ", load %s", plain.Number(r.load))
	}
	out.WriteByte('\n')

	rows := [][]string{{"arrive", "wait", "depart", "window", "demand"}}
	names := []string{"stop"}
	for _, v := range r.visits {
		node, row := &d.in.Nodes[v.node], []string{d.timeText(v.Arrival), "", d.timeText(v.Departure), "", ""}
		if v.Wait > 0 {
			row[1] = fmt.Sprintf("%.2f", v.Wait)
		}
		row[3] = d.window(node)
		if v.customer() && node.Demand > 0 {
			row[4] = plain.Number(node.Demand)
		}
		name := plain.Line(v.ID.String())
		if v.customer() && node.Mandatory {
			name += " (mandatory)"
		}
		rows, names = append(rows, row), append(names, name)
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

func (d *day) window(node *instance.Node) string {
	switch {
	case !hasWindow(*node):
		return ""
	case node.Latest == nil:
		return "from " + d.limitText(node.Earliest)
	case node.Earliest == 0:
		return "by " + d.limitText(*node.Latest)
	}
	return d.limitText(node.Earliest) + "-" + d.limitText(*node.Latest)
}

func (d *day) leftOut(out *bytes.Buffer) {
	var passedOver, worthless, unreachable []instance.ID
	for _, v := range d.left {
		switch {
		case v.status == string(result.Unreachable):
			unreachable = append(unreachable, v.ID)
		case d.in.Nodes[v.node].Profit == 0:
			worthless = append(worthless, v.ID)
		default:
			passedOver = append(passedOver, v.ID)
		}
	}
	list(out, "Not selected", passedOver)
	list(out, "Not selected, as they earn nothing", worthless)
	d.listWithCauses(out, "Unreachable, even on a route of their own", unreachable)
}

// listWithCauses gives each of the first few customers that are unreachable a line with the cause.
func (d *day) listWithCauses(out *bytes.Buffer, heading string, ids []instance.ID) {
	if len(ids) == 0 {
		return
	}
	details := map[instance.ID]string{}
	for _, v := range d.left {
		details[v.ID] = v.detail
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
