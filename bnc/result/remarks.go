package result

import (
	"fmt"
	"math"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/rest"
	"github.com/topstmin/topstmin/instance"
)

// remark tells what was done to the stored plan, and what is likely a mistake.
func (r *Replan) remark(notes []string) {
	var warnings []string
	stored, now := r.earlier.file, r.options.Now
	if stored.Now != nil && now == nil {
		at := rest.TimeText(r.in, *stored.Now)
		warnings = append(warnings, fmt.Sprintf("the initial plan was made at %s, but the whole day is planned anew: add --now %s or later to keep what is done", at, at))
	}
	if doubt := r.doubtNow(); doubt != "" {
		warnings = append(warnings, doubt)
	}
	for k, v := range r.vehicles {
		if id := r.in.VehicleID(v.Index); r.day.Late(k) {
			warnings = append(warnings, fmt.Sprintf("vehicle %s cannot be at its end in time after the visits that are done, and goes straight there", id.Quote()))
		}
	}
	for _, id := range stored.Off {
		if !has(r.options.Off, id) && (len(r.in.Fleet) == 0 || slices.ContainsFunc(r.in.Fleet, func(v instance.Vehicle) bool { return v.ID.String() == id.String() })) {
			warnings = append(warnings, fmt.Sprintf("vehicle %s was off in the initial plan, and is on again: add --off %[1]s to keep it off", id.Quote()))
		}
	}
	var lost []instance.ID
	for _, old := range r.earlier.routes {
		for _, stop := range old.Stops[old.first:old.next] {
			if _, known := r.earlier.node(stop); !known && !has(lost, stop.ID) {
				lost = append(lost, stop.ID)
			}
		}
	}
	if len(lost) > 0 {
		warnings = append(warnings, fmt.Sprintf("done visits stay in the plan, but the instance no longer has %s: "+
			"put them back, or their conflicts are lost and the drives from them are estimates", some(lost)))
	}
	if now != nil && len(r.earlier.routes) > 0 {
		notes = append(notes, fmt.Sprintf("at %s, %d of the initial plan's %d visits are done or under way",
			rest.TimeText(r.in, *now), len(r.done)+len(lost), len(r.earlier.visits().order)))
	}
	for _, fault := range r.faults() {
		notes = append(notes, "repairing the initial plan: "+fault)
	}
	for _, list := range []struct {
		tell     func(string)
		messages []string
	}{{r.options.Note, notes}, {r.options.Warn, warnings}} {
		for _, message := range list.messages {
			if list.tell != nil {
				list.tell(message)
			}
		}
	}
}

// doubtNow has a sentence for a time of day that lies outside all shifts, as 10.30 and 1030 do.
func (r *Replan) doubtNow() string {
	if r.options.Now == nil || !r.in.ClockTimes {
		return ""
	}
	now, from, until := *r.options.Now, math.Inf(1), 0.0
	for _, v := range r.vehicles {
		shift := r.in.Shift(v.Index)
		from, until = min(from, shift.From), max(until, shift.Until)
	}
	const day = 24 * 60
	remedy := "write a time of day as --now 14:30"
	if now+day <= until {
		remedy = "past midnight, write --now " + rest.TimeText(r.in, now+day)
	}
	switch at := rest.TimeText(r.in, now); {
	case now < from:
		return fmt.Sprintf("no shift has begun at %s, so nothing is done: %s", at, remedy)
	case now > until:
		return fmt.Sprintf("every shift is over at %s, so nothing can change: %s", at, remedy)
	}
	return ""
}

// faults returns each rule that the stored plan breaks today, without the visits of vehicles that are off.
func (r *Replan) faults() []string {
	if len(r.earlier.routes) == 0 {
		return nil
	}
	if r.day != nil {
		return r.day.Check(r.remaining())
	}
	var faults []string
	for _, violation := range r.in.Check(r.initial) {
		faults = append(faults, violation.Message)
	}
	return faults
}
