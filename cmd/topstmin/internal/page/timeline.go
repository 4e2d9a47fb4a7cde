package page

import (
	"html/template"
	"math"

	"github.com/topstmin/topstmin/cmd/topstmin/internal/agenda"
)

// A timeline places times across its width.
type timeline struct {
	*board
	first, last float64
}

// Timeline returns nil if there are no routes.
func (b *board) Timeline() *timeline {
	if len(b.Routes) == 0 {
		return nil
	}
	first, last := b.Hours()
	return &timeline{b, first, last}
}

func (t *timeline) share(time float64) float64 {
	return 100 * min(max((time-t.first)/(t.last-t.first), 0), 1)
}

// Between places an element that lasts from one time until another.
func (t *timeline) Between(from, until float64) template.CSS {
	return template.CSS("left:" + percent(t.share(from)) + "%;width:" + percent(t.share(until)-t.share(from)) + "%")
}

// Ticks returns the round times that the axis names.
func (t *timeline) Ticks() []float64 {
	const most = 10
	step := t.ClockStep(t.first, t.last, most)
	if step == 0 {
		step = agenda.RoundStep(t.last-t.first, most)
	}
	var ticks []float64
	for k := range most + 1 {
		if tick := step * (math.Ceil(t.first/step) + float64(k)); t.share(tick) < 94 {
			ticks = append(ticks, tick)
		}
	}
	return ticks
}

// Caption says what a span is, for one who points at it.
func (t *timeline) Caption(s agenda.Span) string {
	v, times := s.Visit, t.Time(s.From)+"-"+t.Time(s.Until)+" "
	switch {
	case s.Activity == agenda.Resting:
		return times + "break"
	case s.Activity == agenda.Waiting && s.Until >= v.Begin() && t.WaitsFor(v) != "":
		return times + "wait for " + t.WaitsFor(v)
	case s.Activity == agenda.Waiting:
		return times + "wait"
	case len(v.With) > 0:
		return times + v.ID.String() + ", with " + v.Company()
	}
	return times + v.ID.String()
}

// Key returns the marks that the timeline uses.
func (t *timeline) Key() map[string]bool {
	used := map[string]bool{}
	mark := func(name string, is bool) { used[name] = used[name] || is }
	for _, r := range t.Routes {
		mark("wait", t.Waits(r) > 0)
		mark("break", len(r.Breaks) > 0)
		for _, v := range r.Customers() {
			mark("crew", len(v.With) > 0)
			mark("done", v.Done)
			mark("changed", v.Change != "")
		}
	}
	return used
}
