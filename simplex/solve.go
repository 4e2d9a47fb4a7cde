package simplex

import (
	"context"
	"math"
	"strconv"
)

// Status says how a solve ended.
type Status int

const (
	// Optimal means that the values are feasible and optimal within the tolerances. In the problem's own units, moving
	// the values within their bounds moves none, and leaves no row violated, by more than 1e-6 plus 1e-13 of its terms.
	Optimal Status = iota + 1
	// Infeasible means that no point is feasible. [Solver.Ray] returns the proof, which has been checked with a bound
	// on every rounding error. Only on a column that lacks a bound, stated or implied by one row, is a coefficient
	// below 1e-11 of the ray's size taken for zero.
	Infeasible
	// Unbounded means that there are feasible points of ever lower objective.
	Unbounded
	// Cutoff means that the bound reached Settings.Cutoff before an optimum was found.
	Cutoff
	// IterationLimit means that Settings.MaxIterations pivots were not enough.
	IterationLimit
	// Stopped means that the context was done or Settings.Spend returned false.
	Stopped
	// Numerical means that rounding errors kept the solver from any other answer.
	Numerical
)

// Outcomes of a phase that never reach the caller.
const (
	proceed  Status = 0  // nothing stands in the way of the next step
	troubled Status = -1 // the arithmetic has gone wrong
)

func (s Status) String() string {
	if s < Optimal || s > Numerical {
		return "status " + strconv.Itoa(int(s))
	}
	return [...]string{"optimal", "infeasible", "unbounded", "cutoff", "iteration_limit", "stopped", "numerical"}[s-Optimal]
}

// Settings limits one solve. The zero value sets no limit.
type Settings struct {
	// Cutoff, if UseCutoff is set, lets the solve end as soon as Result.Bound is at least this.
	Cutoff    float64
	UseCutoff bool
	// MaxIterations, if positive, limits the pivots.
	MaxIterations int
	// Spend, if not nil, is told of the work done since its last call, in units of about a nanosecond that are
	// counted from operations and so are the same in every run. It may block, and must not use the solver.
	// Returning false stops the solve.
	Spend func(work int64) bool
}

// Result is the outcome of a solve.
type Result struct {
	Status Status
	// Objective is the cost of [Solver.Values].
	Objective float64
	// Bound is at most the cost of every feasible point, at every status and despite rounding. It comes from
	// [Solver.Duals] and the bounds of the rows and columns; for a missing bound of a column, one that the rows
	// imply is used. Where there is none it may be −Inf even at an optimum. It is +Inf at Infeasible.
	Bound float64
	// Iterations counts the pivots of this solve.
	Iterations int
}

const (
	// maxRounds limits the alternation of dual and primal phases, and maxTroubles the attempts at recovery.
	maxRounds   = 40
	maxTroubles = 4
	// pivotsPerVariable is far more than any solve needs that is not cycling.
	pivotsPerVariable = 100
)

// search is the state of one solve, and its workspace.
type search struct {
	settings    Settings
	iterations  int
	round       int
	troubles    int
	objective   float64 // for the costs c
	tolerance   float64 // on reduced costs at an optimum
	feasibility float64 // primalTolerance, or less once an optimum has failed its check
	optimality  float64 // optimalTolerance, or less while polishing
	polish      polish
	shiftedCost bool  // c differs from cost
	shiftedBox  bool  // lo and up differ from lower and upper
	generation  int64 // counts factorisations
	random      uint64

	optimal bool // nothing has changed since last, an optimum
	last    Result

	column, rho, tau, flips, dense vector
	pivotRow                       pivotRow
	ratio                          ratioTest
	edges                          primalEdges
	widened                        []bool // by variable

	// damage, if set, is called before each pivot, so that tests can damage the state.
	damage func()
}

// Solve optimises from the current basis. After a stop or a limit, the next call goes on from there.
func (s *Solver) Solve(ctx context.Context, settings Settings) Result {
	s.clock.ctx, s.clock.spend, s.clock.stopped = ctx, settings.Spend, ctx.Err() != nil
	if s.optimal {
		s.last.Iterations = 0
	} else {
		s.settings = settings
		s.prepare()
		s.last = s.conclude(s.optimise())
		s.optimal = s.last.Status == Optimal
	}
	s.clock.add(200)
	s.clock.report()
	s.clock.ctx, s.clock.spend, s.settings.Spend = nil, nil, nil
	return s.last
}

func (s *Solver) prepare() {
	if !s.scaled && s.a.entries > 0 {
		s.scaleProblem()
	}
	if s.unit == 0 {
		s.unit, s.topCost = s.typicalCost(), largest(s.cost)
	}
	total := s.n + s.m
	s.d, s.move, s.y = resized(s.d, total), resized(s.move, total), resized(s.y, s.m)
	s.head = resized(s.head, s.m)
	for _, values := range []*[]float64{&s.xB, &s.loB, &s.upB, &s.violation, &s.weightB} {
		*values = resized(*values, s.m)
	}
	if len(s.column.value) != s.m+1 {
		for _, v := range []*vector{&s.column, &s.rho, &s.tau, &s.flips, &s.dense} {
			v.resize(s.m)
		}
	}
	s.pivotRow.resize(s.n, s.m)
	s.iterations, s.troubles, s.feasibility, s.optimality = 0, 0, primalTolerance, optimalTolerance
	s.shiftedCost, s.shiftedBox, s.polish = true, true, polish{}
	s.factoriser.threshold = looseThreshold
	s.proof.hasRay, s.proof.hasImplied, s.proof.current = false, false, false
	s.views.forget()
}

// optimise alternates between the two methods until the unperturbed problem is solved.
func (s *Solver) optimise() Status {
	for v, lower := range s.lower {
		if lower > s.upper[v] {
			s.proof.ray, s.proof.hasRay = zeroed(s.proof.ray, s.m), true
			s.factor.valid = false
			return Infeasible
		}
	}
	for s.round = 0; s.round < maxRounds; s.round++ {
		status := s.runRound()
		if s.endsPolish(status) || status == troubled {
			status = s.recover()
		}
		if status != proceed {
			return status
		}
	}
	return Numerical
}

func (s *Solver) runRound() Status {
	stale := s.round == 0 || s.shiftedBox || !s.factor.valid
	s.unshift()
	if !s.factor.valid && !s.factorise() {
		return Stopped
	}
	if stale {
		s.placeAll()
		s.loadBasic()
	}
	s.computeDuals()
	if s.round == 0 && (!s.warm || !s.newCosts) {
		s.flipBoxed(s.tolerance)
	}
	accurate := s.computeValues()
	if !accurate || math.IsNaN(s.tolerance) {
		return troubled
	}
	feasible, wrong := largest(s.violation) == 0, s.countWrongSigns(s.tolerance)
	switch {
	case feasible && wrong == 0:
		return s.confirmOptimum()
	case feasible && (s.warm || s.round > 0):
		return s.primal()
	case wrong > 0 && s.round == 0 && !s.warm:
		if status := s.dualPhaseOne(); status != proceed {
			return status
		}
	}
	return s.dual(false)
}

// recover answers trouble with new factors under a stricter threshold, and then with a fresh start.
func (s *Solver) recover() Status {
	if s.troubles++; s.troubles > maxTroubles {
		return Numerical
	}
	s.factor.valid, s.factoriser.threshold = false, strictThreshold
	clear(s.x)
	s.weight = filled(s.weight, len(s.weight), 1)
	if s.troubles == maxTroubles-1 {
		for v := range s.status {
			s.status[v] = AtLower
			if v >= s.n {
				s.status[v] = Basic
			}
		}
	}
	return proceed
}

// interruption returns the reason not to take another pivot, if there is one.
func (s *Solver) interruption() Status {
	switch {
	case !s.clock.running():
		return Stopped
	case s.settings.MaxIterations > 0 && s.iterations >= s.settings.MaxIterations:
		return IterationLimit
	case s.iterations/pivotsPerVariable > s.n+s.m+10, s.polish.running && s.iterations > s.polish.lastPivot:
		return Numerical
	}
	if s.damage != nil {
		s.damage()
	}
	return proceed
}

// conclude leaves the state by variable, which is the form that survives changes to the problem.
func (s *Solver) conclude(status Status) Result {
	if s.factor.valid {
		if s.shiftedBox {
			s.unshift()
			s.placeAll()
			s.loadBounds()
			s.computeValues()
		}
		s.storeBasic()
	}
	if !s.proof.current {
		s.certify(false)
	}
	result := Result{Status: status, Bound: s.proof.bound, Iterations: s.iterations}
	for j, c := range s.cost[:s.n] {
		result.Objective += c * s.x[j]
	}
	s.clock.add(s.n)
	if status == Infeasible {
		result.Bound = math.Inf(1)
	}
	if status == Numerical {
		s.factor.valid = false
	}
	s.warm = true
	s.newCosts = s.newCosts && (status == Stopped || status == IterationLimit)
	return result
}
