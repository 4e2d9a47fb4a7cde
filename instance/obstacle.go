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
// sentence as the Message. A customer that can have such a route, or one for each vehicle of its crew, gets the zero
// Violation.
func (in *Instance) Obstacles(customers []int) []Violation {
	if len(customers) == 0 {
		return nil
	}
	t := trials{in: in, drivers: make([]driver, max(1, len(in.Fleet))), forbidden: in.forbiddenArcs(), kinds: in.loadKinds()}
	for v := range t.drivers {
		t.drivers[v] = in.driver(v)
	}
	obstacles := make([]Violation, len(customers))
	for k, i := range customers {
		obstacles[k] = t.obstacle(i)
	}
	return obstacles
}

// trials sends each vehicle to a customer alone.
type trials struct {
	in        *Instance
	drivers   []driver
	forbidden bitMatrix
	kinds     []loadKind
}

func (t *trials) obstacle(i int) Violation {
	closest, admitted := attempt{stage: notNamed}, 0 // the closest of those that fail
	var able []int
	for v := range t.drivers {
		attempt := t.tryAlone(v, i)
		if attempt.stage > lacksSkill {
			admitted++
		}
		if attempt.stage == succeeds {
			able = append(able, v)
		} else if cmp.Or(cmp.Compare(closest.stage, attempt.stage), cmp.Compare(attempt.excess, closest.excess)) < 0 {
			closest = attempt
		}
	}
	switch crew := t.in.Nodes[i].crew(); {
	case crew > t.in.FleetSize():
		return crewObstacle(CrewIncomplete, i, 0, "It needs a crew of %d, which is more than the fleet of %d", crew, t.in.FleetSize())
	case able == nil:
		return t.in.describe(closest, i, admitted)
	case !t.in.hasFleet():
	case len(able) < crew:
		names := make([]string, len(able))
		for k, v := range able {
			names[k] = "vehicle " + t.in.VehicleID(v).Quote()
		}
		return crewObstacle(CrewIncomplete, i, able[0], "It needs a crew of %d, but only %s can serve it, even with no other visit", crew, series(names, "and"))
	case crew > 1 && !t.canMeet(able, i):
		return crewObstacle(CrewApart, i, able[0], "Its crew cannot meet: %d vehicles can serve it, but no %d of them can begin at the same time", len(able), crew)
	}
	return Violation{}
}

func crewObstacle(rule Rule, i, vehicle int, format string, args ...any) Violation {
	return Violation{Rule: rule, Route: vehicle, Nodes: []int{i}, Message: fmt.Sprintf(format, args...) + "."}
}

// canMeet reports whether enough of some vehicles can begin at customer i together. They cannot before the last of the
// first so many is there, so that time is tried next.
func (t *trials) canMeet(vehicles []int, i int) bool {
	begins := make([]float64, len(vehicles))
	for time := 0.0; time < never; {
		for k, v := range vehicles {
			begins[k] = t.drivers[v].beginAlone(i, time)
		}
		slices.Sort(begins)
		next := begins[t.in.Nodes[i].crew()-1]
		if next == time {
			return true
		}
		time = next
	}
	return false
}

// beginAlone returns the first time, from the floor on, at which service can begin on a route to customer i alone.
func (d *driver) beginAlone(i int, floor float64) float64 {
	nodes, start, first := d.in.Nodes, d.setOut(), never
	for taken, begin := range d.advance(&start, &nodes[d.Start], &nodes[i], d.travel(d.Start, i), floor) {
		at := impossible
		if at[taken] = begin; d.End != OpenEnd {
			at = d.advance(&at, &nodes[i], &nodes[d.End], d.travel(i, d.End), 0)
		}
		if at.soonest() < never {
			first = min(first, begin)
		}
	}
	return first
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
	missesBreak
	succeeds
)

// An attempt is a vehicle's route to one customer and back, up to the first rule that it breaks.
type attempt struct {
	vehicle int
	stage   stage
	excess  float64
	kind    loadKind // for which it is too small
}

func (t *trials) tryAlone(v, i int) attempt {
	in, d := t.in, &t.drivers[v]
	failed := func(stage stage, excess float64) attempt { return attempt{vehicle: v, stage: stage, excess: excess} }
	if in.namesAnother(v, i) {
		return failed(notNamed, 0)
	}
	if _, missing := in.missingSkill(v, i); missing {
		return failed(lacksSkill, 0)
	}
	for _, kind := range t.kinds {
		if demand, capacity := kind.demand(&in.Nodes[i]), in.capacity(v, kind); !within(demand, capacity) {
			return attempt{v, tooSmall, demand - capacity, kind}
		}
	}
	late := attempt{stage: succeeds}
	stages := []stage{cannotLeave, missesWindow, missesEnd}
	over := d.drive([]int{i}, func(stop Stop) {
		if late.stage == succeeds && in.late(stop) {
			late = failed(stages[0], stop.Arrival-in.latest(stop.Node))
		}
		stages = stages[1:]
	})
	closed := math.IsInf(over, 1) || t.forbidden.has(d.Start, i) || d.End != OpenEnd && t.forbidden.has(i, d.End)
	switch {
	case closed && late.stage != cannotLeave:
		return failed(noRoad, 0)
	case late.stage != succeeds:
	case !within(over, d.Until):
		return failed(overtime, over-d.Until)
	case len(d.breaks) > 0 && !d.keepsTimes([]int{i}):
		return failed(missesBreak, 0)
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
		demand := fmt.Sprint(a.kind.demand(node))
		if a.kind.stops {
			return found(TooManyStops, "It cannot be a stop of %s, whose max_stops is 0", who)
		} else if a.kind.named {
			demand += " of " + quote(a.kind.name)
		}
		return found(OverCapacity, "Its demand of %s is more than the capacity of %v that %s has", demand, in.capacity(a.vehicle, a.kind), who)
	case missesBreak:
		d := in.driver(a.vehicle)
		return found(BreakMissed, "Even on a route of its own %s has no room for %s", who, in.breakText(d.firstMissedBreak([]int{i})))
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
		return found(TooLate, "Its %s closes at %s, but going straight there %s arrives at %s", node.lastWindow(), in.timeText(in.latest(i)), who, about(visit.Arrival))
	}
	alone := "On a route of its own"
	if visit.Wait > 0 {
		alone = "Its window opens at " + in.timeText(node.open(visit.Arrival)) + ", so on a route of its own"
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
	if len(node.Vehicles) > 0 {
		skill, _ := in.missingSkill(vehicle, i)
		return fmt.Sprintf("No vehicle that it names has all its skills: vehicle %s lacks %s", in.VehicleID(vehicle).Quote(), quote(skill))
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
