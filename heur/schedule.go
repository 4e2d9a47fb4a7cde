package heur

import "math"

// A schedule is the course of one cycle: its temperature falls geometrically, and so, towards its end, does the share
// of routes that should break a limit.
type schedule struct {
	steps, left                 int // in all, and to go
	temperature, first, cooling float64
}

func newSchedule(steps int, first, last float64) schedule {
	return schedule{steps: steps, left: steps, temperature: first, first: first, cooling: math.Pow(last/first, 1/float64(steps))}
}

func (s *schedule) running() bool { return s.left > 0 }

func (s *schedule) rewind() { s.left, s.temperature = s.steps, s.first }

func (s *schedule) tick() { s.left, s.temperature = s.left-1, s.temperature*s.cooling }

// The share of broken routes that a penalty aims at is lateStart, or lateMost routes if that is less, until the last
// 1/lateRamp of a cycle. It then falls to where the solution is feasible after inTimeShare of the steps.
const lateStart, lateMost, lateRamp, inTimeShare = 0.3, 1.2, 3, 0.55

// surplus returns by how much the share of routes that break a limit exceeds the aim.
func (s *schedule) surplus(broken, routes int) float64 {
	first, last := min(lateStart*float64(routes), lateMost), 1-inTimeShare
	aim := last + max(0, first-last)*min(1, lateRamp*float64(s.left)/float64(s.steps))
	return (float64(broken) - aim) / float64(routes)
}
