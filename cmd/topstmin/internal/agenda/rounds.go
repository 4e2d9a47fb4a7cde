package agenda

import (
	"cmp"
	"slices"
	"strings"

	"github.com/topstmin/topstmin/bnc/result"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/plain"
	"github.com/topstmin/topstmin/instance"
)

// An Activity is what a vehicle does for a while.
type Activity string

// The activities.
const (
	Driving Activity = "drive"
	Waiting Activity = "wait"
	Resting Activity = "break"
	Serving Activity = "serve"
)

// A Span is a time of one activity, at its Visit or on the way there.
type Span struct {
	Activity    Activity
	From, Until float64
	Visit       *Visit
}

// Spans returns a route in the order of time, as its driver lives it: one who leaves no sooner than need be.
func (d *Day) Spans(r *Route) []Span {
	first, leave := startOf(r)
	spans := []Span{first}
	for _, v := range r.Visits[1:] {
		spans = append(spans, d.leg(v, leave)...)
		spans, leave = append(spans, Span{Serving, v.Begin(), v.Departure, v}), v.Departure
	}
	// A break may come before the departure.
	slices.SortStableFunc(spans, func(a, b Span) int { return cmp.Compare(a.From, b.From) })
	return spans
}

// startOf returns the work at a route's start and the departure, both put off as far as its window and the breaks allow.
func startOf(r *Route) (work Span, leave float64) {
	start, leave := r.Visits[0], r.Leave
	length := start.Departure - start.Begin()
	var breaks []result.Break
	if len(r.Visits) > 1 {
		breaks = r.Visits[1].Breaks
	}
	for _, b := range slices.Backward(breaks) {
		if b.Begin < leave && leave <= b.End+length+instance.Tolerance {
			leave = max(b.Begin, start.Departure)
		}
	}
	begin := leave - length
	if w, ok := start.Window(); ok && length > 0 && begin > w.Latest {
		begin = start.Begin()
	}
	return Span{Serving, begin, begin + length, start}, leave
}

// leg returns what happens between a departure and the beginning of a visit. The vehicle drives as soon as it may.
func (d *Day) leg(v *Visit, leave float64) []Span {
	var spans []Span
	add := func(activity Activity, from, until float64) {
		if until-from > instance.Tolerance || activity == Resting {
			spans = append(spans, Span{activity, from, until, v})
		}
	}
	t, toDrive := min(leave, v.Begin()), v.Travel
	passUntil := func(until float64) {
		if now := d.File.Now; now != nil && !v.Done && v.Customer() {
			t = max(t, min(*now, until))
		}
		driven := min(toDrive, max(until-t, 0))
		add(Driving, t, t+driven)
		add(Waiting, t+driven, until)
		toDrive -= driven
	}
	for _, b := range v.Breaks {
		passUntil(b.Begin)
		add(Resting, b.Begin, b.End)
		t = max(t, b.End)
	}
	passUntil(v.Begin())
	return spans
}

// A Step is a line of a driver's sheet: a stop, or a break.
type Step struct {
	Span
	// Drive and Wait part the time since the step before.
	Drive, Wait float64
}

// Steps returns the lines of a driver's sheet.
func (d *Day) Steps(r *Route) []Step {
	var steps []Step
	drive, wait := 0.0, 0.0
	for _, span := range d.Spans(r) {
		switch span.Activity {
		case Driving:
			drive += span.Until - span.From
		case Waiting:
			wait += span.Until - span.From
		case Resting, Serving:
			steps, drive, wait = append(steps, Step{span, drive, wait}), 0, 0
		}
	}
	return steps
}

// Waits returns how long a route waits in all, once it has left.
func (d *Day) Waits(r *Route) float64 {
	total := 0.0
	for _, step := range d.Steps(r) {
		total += step.Wait
	}
	return total
}

// WaitText is such as "wait 20 min for Ben". It is empty where a driver would not notice a wait.
func (d *Day) WaitText(step Step) string {
	if step.Wait < 0.01 || d.Minutes() && step.Wait < 0.5 {
		return ""
	}
	cause := d.WaitsFor(step.Visit)
	if step.Activity == Resting {
		cause = "the break"
	}
	return strings.TrimSuffix("wait "+d.Length(step.Wait)+" for "+cause, " for ")
}

// Instruction tells a driver when to leave or, once on the way, what comes next.
func (d *Day) Instruction(r *Route) string {
	customers := r.Customers()
	if len(customers) == 0 || !customers[0].Done {
		return "Leave " + r.Visits[0].ID.String() + " by " + d.Moment(d.Deadline(r.Leave))
	}
	for _, v := range customers {
		if !v.Done || d.File.Now != nil && v.Begin() > *d.File.Now {
			return "Next: " + v.ID.String() + " at " + d.Moment(v.Begin())
		}
	}
	return "No more visits"
}

// How far a visit has come.
const (
	Done     = "done"
	UnderWay = "under way"
)

// Progress is Done or UnderWay for a visit that a re-plan has kept, and else empty.
func (d *Day) Progress(v *Visit) string {
	switch {
	case !v.Done || !v.Customer():
		return ""
	case d.File.Now != nil && v.Departure > *d.File.Now:
		return UnderWay
	}
	return Done
}

// Outline tells a driver how much there is to do.
func (d *Day) Outline(r *Route) string {
	outline := plain.Count(len(r.Customers()), "visit") + ", finished at " + d.Moment(r.Over())
	if d.Off(r.Driver) {
		return outline + ", and then off"
	}
	return outline
}

// Occasion says which day, and which of its plans, a sheet belongs to.
func (d *Day) Occasion() string {
	parts := []string{d.File.Instance}
	if d.File.Now != nil {
		parts = append(parts, "re-planned at "+d.Moment(*d.File.Now))
	}
	return strings.Join(slices.DeleteFunc(parts, func(s string) bool { return s == "" }), ", ")
}
