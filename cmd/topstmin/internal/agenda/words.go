package agenda

import (
	"fmt"
	"math"
	"strings"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/bnc/result"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/plain"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/clock"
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

// Summary says in one line, safe to print, what was found and what is proven.
func Summary(f *result.File) string { return titled(f, verdict(f)) }

// Title is the verdict after the name of the instance, safe to print.
func (d *Day) Title() string { return titled(d.File, d.Verdict) }

func titled(f *result.File, verdict string) string {
	if f.Instance == "" || verdict == "" {
		return plain.Line(f.Instance) + verdict
	}
	return plain.Line(f.Instance) + ": " + verdict
}

func verdict(f *result.File) string {
	switch f.Status {
	case bnc.Optimal:
		return "optimal plan, profit " + plain.Number(*f.Profit)
	case bnc.Feasible:
		return fmt.Sprintf("feasible plan, profit %s, bound %s, gap %s (%s)",
			plain.Number(*f.Profit), plain.Number(*f.Bound), plain.Percent(*f.Gap), stopPhrases[f.StopReason])
	case bnc.Infeasible:
		return "infeasible, no plan serves every mandatory customer"
	}
	return fmt.Sprintf("unknown, no plan was found and none is ruled out (%s)", stopPhrases[f.StopReason])
}

// Proviso says which plans the verdict speaks of. It is empty if that is all of them.
func (d *Day) Proviso() string {
	var kept []string
	add := func(holds bool, phrase string) {
		if holds {
			kept = append(kept, phrase)
		}
	}
	f := d.File
	if f.Now != nil {
		add(true, "keep what was done by "+d.Moment(*f.Now))
	}
	add(f.Keep, "leave visits on their vehicles")
	for _, id := range f.Off {
		add(true, "give "+d.vehicle(id, 0).Name+" no more")
	}
	add(f.Explains.String() != "", "visit "+f.Explains.String())
	if len(kept) == 0 {
		return ""
	}
	return "Re-planned among the plans that " + inWords(kept)
}

// inWords lists items as in "a, b and c".
func inWords(items []string) string {
	if last := len(items) - 1; last > 0 {
		return strings.Join(items[:last], ", ") + " and " + items[last]
	}
	return strings.Join(items, "")
}

// Minutes reports whether the day's times are known to be minutes.
func (d *Day) Minutes() bool {
	return d.In.ClockTimes || d.In.Coordinates == instance.Geographic && d.In.TravelTimes == nil
}

// Time writes a point in time: to the minute where that is the unit, and else to two decimals.
func (d *Day) Time(t float64) string {
	switch {
	case d.In.ClockTimes:
		return clock.Format(t)
	case d.Minutes():
		return rounded(math.Round(t))
	}
	return rounded(t)
}

// Moment is Time for a sentence, where a bare number would puzzle.
func (d *Day) Moment(t float64) string {
	switch {
	case d.In.ClockTimes:
		return d.Time(t)
	case d.Minutes():
		return "minute " + d.Time(t)
	}
	return "time " + d.Time(t)
}

func rounded(x float64) string {
	if x >= 1e12 || x > 0 && x < 0.01 {
		return fmt.Sprintf("%.3g", x)
	}
	return plain.Number(math.Round(100*x) / 100)
}

// Deadline rounds a time that must not be passed down to the minute, where a clock shows it.
func (d *Day) Deadline(t float64) float64 {
	if d.In.ClockTimes {
		return math.Floor(t + instance.Tolerance)
	}
	return t
}

// Length writes a duration, such as "25 min" or "2 h 05", or a bare number where the unit is not known.
func (d *Day) Length(t float64) string {
	switch whole := math.Round(t); {
	case !d.Minutes():
		return rounded(t)
	case t > instance.Tolerance && whole == 0:
		return "<1 min"
	case whole < 120 || whole > 1e6:
		return rounded(whole) + " min"
	default:
		return fmt.Sprintf("%d h %02d", int(whole)/60, int(whole)%60)
	}
}

// Limit writes in full a point in time that the user gave.
func (d *Day) Limit(t float64) string {
	if d.In.ClockTimes {
		return clock.Exact(t)
	}
	return plain.Number(t)
}

// Windows returns the times between which service may begin at a node. It returns none if that is any time.
func Windows(node *instance.Node) []instance.Window {
	switch {
	case len(node.Windows) > 0:
		return node.Windows
	case node.Latest != nil:
		return []instance.Window{{Earliest: node.Earliest, Latest: *node.Latest}}
	case node.Earliest > 0:
		return []instance.Window{{Earliest: node.Earliest, Latest: math.Inf(1)}}
	}
	return nil
}

// Window returns the window in which the visit begins, or else the nearest. It returns false if the node has none, or
// has several and is on no route.
func (v *Visit) Window() (nearest instance.Window, ok bool) {
	windows, least := Windows(v.Node), math.Inf(1)
	for _, w := range windows {
		if distance := max(w.Earliest-v.Begin(), v.Begin()-w.Latest); distance < least {
			nearest, least = w, distance
		}
	}
	return nearest, len(windows) == 1 || len(windows) > 1 && v.Route != nil
}

// WindowText writes the window of a visit, or all those of a customer that is left out.
func (d *Day) WindowText(v *Visit) string {
	windows := Windows(v.Node)
	if w, ok := v.Window(); ok {
		windows = []instance.Window{w}
	}
	var parts []string
	for _, w := range windows {
		switch {
		case math.IsInf(w.Latest, 1):
			parts = append(parts, "from "+d.Limit(w.Earliest))
		case w.Earliest == 0:
			parts = append(parts, "by "+d.Limit(w.Latest))
		default:
			parts = append(parts, d.Limit(w.Earliest)+"-"+d.Limit(w.Latest))
		}
	}
	return strings.Join(parts, " or ")
}

// Company names the other vehicles of the visit's crew, as in "Ben and Chloe".
func (v *Visit) Company() string {
	names := make([]string, len(v.With))
	for k, other := range v.With {
		names[k] = other.Name
	}
	return inWords(names)
}

// TheWindow is what most waits are for.
const TheWindow = "the window"

// WaitsFor completes "it waits for", and is empty if the vehicle does not wait.
func (d *Day) WaitsFor(v *Visit) string {
	switch {
	case v.Wait <= instance.Tolerance:
		return ""
	case v.WaitsFor == "crew" && len(v.With) > 0:
		return v.Company()
	case v.WaitsFor == "gap" && v.Node.After != nil:
		return "the gap after " + d.In.ID(v.Node.After.Node).String()
	case v.WaitsFor == "next_call":
		return "the gap before " + d.nextCall(v)
	case len(Windows(v.Node)) > 0:
		return TheWindow
	}
	return "the planned time"
}

// nextCall names the visit whose greatest gap after this one leaves the least to spare.
func (d *Day) nextCall(v *Visit) string {
	name, least := "the next call", math.Inf(1)
	for i, calls := range d.Calls {
		after := d.In.Nodes[i].After
		if after == nil || after.Node != v.Index || after.MaxGap == nil || len(calls) == 0 || calls[0].Route == nil {
			continue
		}
		if spare := v.Departure + *after.MaxGap - calls[0].Begin(); spare < least {
			name, least = d.In.ID(i).String(), spare
		}
	}
	return name
}

// Why says in a sentence why a customer is left out.
func (d *Day) Why(v *Visit) string {
	switch {
	case v.Detail != "":
		return v.Detail
	case v.Status == Status(result.Unreachable):
		return "It fits no vehicle, even on a route of its own."
	case !d.File.Status.HasPlan():
		return "There is no plan."
	case v.Node.Profit == 0:
		return "It earns nothing."
	case d.File.Status == bnc.Optimal && d.Proviso() != "":
		return "With what the re-plan keeps, no plan earns more by making room for it."
	case d.File.Status == bnc.Optimal:
		return "No plan earns more by making room for it."
	}
	return "No plan was found that earns more by making room for it."
}
