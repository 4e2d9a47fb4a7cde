package instance

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
)

// Obstacles says why each of some customers cannot have a route to itself, as is so for the unreachable ones of a
// [Network]. It gives the rule that stops the vehicle which comes closest, with that vehicle as the Route and a whole
// sentence as the Message. A customer that can have such a route gets the zero Violation.
func (in *Instance) Obstacles(customers []int) []Violation {
	if len(customers) == 0 {
		return nil
	}
	shifts := make([]Shift, max(1, len(in.Fleet)))
	for v := range shifts {
		shifts[v] = in.Shift(v)
	}
	forbidden := in.forbiddenArcs()
	obstacles := make([]Violation, len(customers))
	for k, i := range customers {
		closest, admitted := in.tryAlone(0, shifts[0], i, forbidden), 0
		for v, shift := range shifts {
			attempt := in.tryAlone(v, shift, i, forbidden)
			if attempt.stage > lacksSkill {
				admitted++
			}
			if cmp.Or(cmp.Compare(closest.stage, attempt.stage), cmp.Compare(attempt.excess, closest.excess)) < 0 {
				closest = attempt
			}
		}
		if closest.stage != succeeds {
			obstacles[k] = in.describe(closest, i, admitted)
		}
	}
	return obstacles
}

// A stage is how far a vehicle gets with a customer. A later one is closer to success.
type stage int

const (
	notNamed stage = iota
	lacksSkill
	tooSmall
	cannotLeave
	noRoad
	missesWindow
	missesEnd
	overtime
	succeeds
)

// An attempt is a vehicle's route to one customer and back, up to the first rule that it breaks.
type attempt struct {
	vehicle int
	stage   stage
	excess  float64
}

func (in *Instance) tryAlone(v int, shift Shift, i int, forbidden bitMatrix) attempt {
	if in.namesAnother(v, i) {
		return attempt{v, notNamed, 0}
	}
	if _, missing := in.missingSkill(v, i); missing {
		return attempt{v, lacksSkill, 0}
	}
	if demand := in.Nodes[i].Demand; !within(demand, shift.Capacity) {
		return attempt{v, tooSmall, demand - shift.Capacity}
	}
	late := attempt{stage: succeeds}
	stages := []stage{cannotLeave, missesWindow, missesEnd}
	d := in.driver(v)
	over := d.drive([]int{i}, func(stop Stop) {
		if late.stage == succeeds && in.late(stop) {
			late = attempt{v, stages[0], stop.Arrival - in.latest(stop.Node)}
		}
		stages = stages[1:]
	})
	closed := math.IsInf(over, 1) || forbidden.has(shift.Start, i) || shift.End != OpenEnd && forbidden.has(i, shift.End)
	switch {
	case closed && late.stage != cannotLeave:
		return attempt{v, noRoad, 0}
	case late.stage == succeeds && !within(over, shift.Until):
		return attempt{v, overtime, over - shift.Until}
	}
	return late
}

// describe words the closest attempt at customer i, which so many vehicles are allowed to visit.
func (in *Instance) describe(a attempt, i, admitted int) Violation {
	node, shift, who := &in.Nodes[i], in.Shift(a.vehicle), "a vehicle"
	if in.hasFleet() {
		who = "vehicle " + in.VehicleID(a.vehicle).Quote()
	}
	found := func(rule Rule, format string, args ...any) Violation {
		message := fmt.Sprintf(format, args...)
		if admitted > 1 {
			message += ", and no other vehicle does better"
		} else if admitted == 1 && len(in.Fleet) > 1 {
			message += ", and no other vehicle may visit it"
		}
		return Violation{Rule: rule, Route: a.vehicle, Nodes: []int{i}, Amount: a.excess, Message: message + "."}
	}
	switch a.stage {
	case notNamed, lacksSkill:
		return found(MissingSkill, "%s", in.describeSkills(a.vehicle, i))
	case tooSmall:
		return found(OverCapacity, "Its demand of %v is more than the capacity of %v that %s has", node.Demand, shift.Capacity, who)
	case cannotLeave:
		return found(TooLate, "The start %s closes at %s, before the shift of %s begins at %s",
			in.ID(shift.Start).Quote(), in.timeText(in.latest(shift.Start)), who, in.timeText(shift.From))
	case noRoad:
		return found(ForbiddenArc, "The road straight there or straight on to the end is forbidden for %s, with no other way in time", who)
	}
	s := in.ScheduleOf(a.vehicle, []int{i})
	visit, last := s.Stops[1], s.Stops[len(s.Stops)-1]
	// A computed time is rounded as a timetable would show it, unless that could hide the excess.
	about := func(t float64) string {
		switch {
		case in.ClockTimes && a.excess >= 1:
			t = math.Round(t)
		case a.excess >= 0.01 && t < maxMagnitude:
			t = math.Round(100*t) / 100
		}
		return in.timeText(t)
	}
	if a.stage == missesWindow {
		return found(TooLate, "Its window closes at %s, but going straight there %s arrives at %s", in.timeText(in.latest(i)), who, about(visit.Arrival))
	}
	alone := "On a route of its own"
	if visit.Wait > 0 {
		alone = "Its window opens at " + in.timeText(node.Earliest) + ", so on a route of its own"
	}
	switch {
	case a.stage == missesEnd:
		return found(TooLate, "%s %s reaches the end %s at %s, after that closes at %s",
			alone, who, in.ID(shift.End).Quote(), about(last.Arrival), in.timeText(in.latest(shift.End)))
	case shift.From == 0 && !in.ClockTimes:
		return found(TooLong, "%s %s takes %s, which is over the limit of %s", alone, who, about(s.Duration), in.timeText(shift.Until))
	}
	return found(TooLong, "%s %s is done at %s, after its shift ends at %s", alone, who, about(last.Departure), in.timeText(shift.Until))
}

// describeSkills says why no vehicle has the skills for customer i. If it names a vehicle, that is the one given.
func (in *Instance) describeSkills(vehicle, i int) string {
	node := &in.Nodes[i]
	if skill, _ := in.missingSkill(vehicle, i); node.Vehicle != (ID{}) {
		return fmt.Sprintf("It needs the skill %s, which its vehicle %s lacks", quote(skill), node.Vehicle.Quote())
	}
	var all []string
	for _, skill := range node.Skills {
		if !slices.ContainsFunc(in.Fleet, func(v Vehicle) bool { return slices.Contains(v.Skills, skill) }) {
			return fmt.Sprintf("It needs the skill %s, which no vehicle has", quote(skill))
		}
		all = append(all, quote(skill))
	}
	return "It needs the skills " + strings.Join(all, ", ") + ", and no one vehicle has them all"
}
