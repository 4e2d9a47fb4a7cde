package render

import (
	"bytes"
	"fmt"
	"io"
	"strings"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/plain"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/result"
	"github.com/topstmin/topstmin/instance"
)

// lineWidth is where lists of ids wrap.
const lineWidth = 100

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

// Text writes the summary, a timetable for each route, and who is left out and why.
func Text(w io.Writer, in *instance.Instance, f *result.File) error {
	var out bytes.Buffer
	fmt.Fprintln(&out, Summary(f))
	if why := f.Infeasibility; why != nil {
		fmt.Fprintf(&out, "\n%s\n", plain.Line(why.Reason))
		list(&out, "Mandatory customers that cannot all be served", why.Customers)
	}
	if f.Status.HasPlan() {
		routes(&out, in, f)
		left := make(map[result.Reason][]instance.ID)
		for _, u := range f.Unvisited {
			left[u.Reason] = append(left[u.Reason], u.ID)
		}
		list(&out, "Not selected", left[result.NotSelected])
		list(&out, "Unreachable, even on a route of their own", left[result.Unreachable])
	}
	_, err := out.WriteTo(w)
	return err
}

func routes(out *bytes.Buffer, in *instance.Instance, f *result.File) {
	indices := in.Indices()
	for r, route := range f.Routes {
		fmt.Fprintf(out, "\nRoute %d: profit %s, takes %.2f of %s\n", r+1, plain.Number(route.Profit), route.Duration, plain.Number(in.MaxDuration))
		width := max(len("arrive"), len(fmt.Sprintf("%.2f", route.Duration)))
		fmt.Fprintf(out, "  %*s  %*s  stop\n", width, "arrive", width, "depart")
		for _, stop := range route.Stops {
			fmt.Fprintf(out, "  %*.2f  %*.2f  %s", width, stop.Arrival, width, stop.Departure, plain.Line(stop.ID.String()))
			if i := indices[stop.ID.String()]; in.IsCustomer(i) && in.Nodes[i].Mandatory {
				out.WriteString(" (mandatory)")
			}
			out.WriteByte('\n')
		}
	}
	if idle := in.Vehicles - len(f.Routes); idle > 0 {
		fmt.Fprintf(out, "\nStaying home: %s\n", plain.Count(idle, "vehicle"))
	}
}

func list(out *bytes.Buffer, heading string, ids []instance.ID) {
	if len(ids) == 0 {
		return
	}
	fmt.Fprintf(out, "\n%s (%d):\n ", heading, len(ids))
	column := 1
	for k, id := range ids {
		word := " " + plain.Line(id.String())
		if strings.Contains(word, ",") {
			word = " " + id.Quote()
		}
		if k < len(ids)-1 {
			word += ","
		}
		if k > 0 && column+len(word) > lineWidth {
			out.WriteString("\n ")
			column = 1
		}
		out.WriteString(word)
		column += len(word)
	}
	out.WriteByte('\n')
}
