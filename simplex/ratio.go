// The dual ratio test. As the duals move along the pivot row, the dual objective rises with a slope equal to the
// leaving variable's violation. Where a reduced cost crosses zero its variable can flip to its other bound, which
// lowers the slope by |α|·range; the step ends where the slope turns negative. Breakpoints are passed in groups as
// wide as Harris's tolerance, and the largest pivot of the last group enters (Koberstein, 2005).

package simplex

import "math"

type breakpoint struct {
	variable    int32
	size, slack float64 // |α| and the distance of the reduced cost from zero
	drop        float64 // what passing it takes off the slope
}

type ratioTest struct {
	points []breakpoint
	ends   []int // where each group ends in points
	flips  []breakpoint
}

// chooseEntering returns the entering variable and its α, or none if the duals can move without limit. It leaves
// the variables to flip in ratio.flips. violation is positive if the leaving variable is above its upper bound.
func (s *Solver) chooseEntering(violation, least float64) (int32, float64) {
	r := &s.ratio
	sign, slope := math.Copysign(1, violation), math.Abs(violation)
	tolerance := s.harris()
	s.collectBreakpoints(sign, slope, least, tolerance)
	if len(r.points) == 0 {
		return none, 0
	}
	s.clock.add(r.narrow(slope, tolerance) + r.group(slope, tolerance))
	chosen := r.choose()
	move := s.move[chosen.variable]
	if move == 0 {
		return chosen.variable, s.pivotRow.entries[find(s.pivotRow.entries, chosen.variable)].value
	}
	return chosen.variable, chosen.size * sign * move
}

func (s *Solver) harris() float64 { return larger(harrisTolerance*s.unit, s.tolerance) }

// collectBreakpoints leaves out most of those that lie beyond one that would end the step by itself.
func (s *Solver) collectBreakpoints(sign, slope, least, tolerance float64) {
	points, reach := s.ratio.points[:0], math.MaxFloat64
	move := s.move
	d := s.d[:len(move)]
	if len(s.free) > 0 {
		for _, e := range s.pivotRow.entries {
			if size := math.Abs(e.value); move[e.index] == 0 && size > least {
				slack := d[e.index] * math.Copysign(1, sign*e.value)
				points = append(points, breakpoint{e.index, size, slack, math.Inf(1)})
				reach = smaller(reach, (larger(slack, 0)+tolerance)/size)
			}
		}
	}
	for _, e := range s.pivotRow.entries {
		direction := move[e.index]
		size, slack := e.value*sign*direction, d[e.index]*direction
		if count(slack <= reach*size)&count(size > least) == 0 {
			continue
		}
		drop := size * (s.up[e.index] - s.lo[e.index])
		points = append(points, breakpoint{e.index, size, slack, drop})
		if drop >= slope {
			reach = smaller(reach, (larger(slack, 0)+tolerance)/size)
		}
	}
	kept := 0
	for _, b := range points {
		points[kept] = b
		kept += count(b.slack <= reach*b.size*(1+1e-12))
	}
	s.ratio.points = points[:kept]
	s.clock.add(2*len(s.pivotRow.entries) + 12*len(points))
}

// narrow cuts a long list down to the breakpoints within a step that is known to use up the slope. It tries steps
// that grow geometrically, and returns the work done.
func (r *ratioTest) narrow(slope, tolerance float64) (work int) {
	points := r.points
	if len(points) <= 16 {
		return 0
	}
	for taken := 0; taken < len(points); {
		work += 4 * (len(points) - taken)
		n, drop := take(points[taken:], 4*harrisStep(points[taken:], tolerance))
		taken += n
		if slope -= drop; slope <= 0 || n == 0 {
			r.points = points[:max(taken, 1)]
			break
		}
	}
	return work
}

// group sorts the breakpoints into groups until the slope is used up, and returns the work done.
func (r *ratioTest) group(slope, tolerance float64) (work int) {
	r.ends = r.ends[:0]
	for taken := 0; taken < len(r.points) && slope > 0; {
		rest := r.points[taken:]
		work += 3*len(rest) + 20
		n, drop := take(rest, harrisStep(rest, tolerance))
		taken += max(n, 1)
		slope -= drop
		r.ends = append(r.ends, taken)
	}
	return work
}

// harrisStep returns the longest step that takes no reduced cost further past zero than the tolerance.
func harrisStep(points []breakpoint, tolerance float64) float64 {
	step := math.MaxFloat64
	for k := range points {
		if b := &points[k]; b.slack+tolerance < step*b.size {
			step = (b.slack + tolerance) / b.size
		}
	}
	return larger(step, 0)
}

// take moves the breakpoints within a step to the front, and returns their number and their total drop.
func take(points []breakpoint, step float64) (n int, drop float64) {
	for k := range points {
		if b := &points[k]; b.slack <= step*b.size {
			drop += b.drop
			points[n], points[k] = points[k], points[n]
			n++
		}
	}
	return n, drop
}

// choose takes the last group whose best pivot is not much smaller than the best of all, and flips those before it.
func (r *ratioTest) choose() breakpoint {
	top := 0.0
	for _, b := range r.points[:r.ends[len(r.ends)-1]] {
		top = larger(top, b.size)
	}
	for g := len(r.ends) - 1; ; g-- {
		start := 0
		if g > 0 {
			start = r.ends[g-1]
		}
		best := r.points[start]
		for _, b := range r.points[start:r.ends[g]] {
			if b.size > best.size {
				best = b
			}
		}
		if g == 0 || best.size >= smaller(0.1*top, 1) {
			r.flips = r.points[:start]
			return best
		}
	}
}
