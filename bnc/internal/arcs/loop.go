package arcs

import (
	"github.com/topstmin/topstmin/bnc/internal/tree"
	"github.com/topstmin/topstmin/cuts"
	"github.com/topstmin/topstmin/simplex"
)

// Cutting ends when a window of rounds has closed less than a share of the gap.
const (
	rootWindow, rootShare = 10, 0.01
	nodeWindow, nodeShare = 1, 0.15
)

// localFamilies give many rows that each close little. The root takes them once a window of rounds has closed less than
// a share of the gap, and other nodes only if nothing else is violated. All these shares were measured on dang, chao,
// oplib and topstmin.
const (
	localFamilies           = cuts.Route | cuts.Subpath | cuts.Blossom
	localWindow, localShare = 4, 0.05
)

// A cutLoop solves one subproblem's program, adding rows and columns while that pays. Its bound only falls, and holds
// at every moment, so the loop may stop anywhere.
type cutLoop struct {
	program   *program
	pricer    *pricer
	separator *separator
	host      tree.Host
	meter     *meter
	root      bool
	first     bool // the first root, after which the route ids leave the program

	bound  float64 // on the profit, proven
	value  float64 // the profit of the last optimum
	cost   float64 // the priced bound of the last optimum's dual values
	solved bool    // the solver holds an optimum

	history   []float64 // the value at each round of cuts
	rowsAdded int
	withLocal bool // the root separates the local families in every round
}

// run reports whether it ended at an optimum that no left-out arc improves.
func (l *cutLoop) run() bool {
	l.value = l.bound
	for l.solve() {
		if l.root && l.priceOptimum() {
			continue
		}
		if l.over() {
			return false
		}
		l.program.ageRows()
		if rows := l.findRows(); len(rows) > 0 {
			if l.root && !l.tailingOff() {
				l.program.dropOldCuts()
			}
			l.rowsAdded += len(rows)
			l.program.addRows(rows)
			continue
		}
		if l.root || !l.priceOptimum() {
			return !l.over()
		}
	}
	return false
}

// resolve solves the program again after fixings, and adds only what a whole point calls for.
func (l *cutLoop) resolve() {
	for l.solve() {
		point, whole := l.separator.point(0)
		if !whole {
			return
		}
		if rows := l.separator.checkWhole(point); len(rows) > 0 {
			l.program.addRows(rows)
		} else if !l.priceOptimum() {
			return
		}
	}
}

func (l *cutLoop) over() bool { return l.meter.stopped || l.bound < l.host.Target() }

// solve brings the program to an optimum, and reports false if the subproblem is closed, stopped or beyond the solver.
func (l *cutLoop) solve() bool {
	l.solved = false
	for useCutoff := true; !l.over(); {
		result := l.program.solve(useCutoff, 0)
		switch result.Status {
		case simplex.Optimal:
			l.value, l.cost, l.solved = -result.Objective/l.program.scale, result.Bound, true
			return true
		case simplex.Cutoff, simplex.Infeasible:
			l.bound = min(l.bound, l.pricer.prove(result))
			if l.over() || l.pricer.enter() {
				continue
			}
			if result.Status == simplex.Infeasible {
				return false
			}
			useCutoff = false
		default:
			return false
		}
	}
	return false
}

// priceOptimum turns the optimum into a bound, and reports whether arcs entered.
func (l *cutLoop) priceOptimum() bool {
	l.cost += l.pricer.price(l.program.lp.Duals())
	bound := l.program.profitBound(l.cost)
	l.program.observeBound(bound)
	l.bound = min(l.bound, bound)
	l.host.Report(l.bound, l.value)
	return !l.over() && l.pricer.enter()
}

func (l *cutLoop) findRows() []*row {
	point, whole := l.separator.point(0)
	var rows []*row
	if whole {
		rows = l.separator.checkWhole(point)
		if len(rows) == 0 {
			return nil
		}
	}
	if l.program.flow != nil {
		rows = append(rows, l.program.violatedFlowRows(l.program.lp.Values(), l.first)...)
	}
	if l.tailingOff() {
		return rows
	}
	l.history = append(l.history, l.value)
	rows = append(rows, l.separate()...)
	if l.root && len(rows) > 0 {
		rows = append(rows, l.separator.separateAtCentre()...)
	}
	return rows
}

// separate holds the local families back while the others move the bound. The flow models take all at once, as the
// paper's algorithm does.
func (l *cutLoop) separate() []*row {
	all := l.program.families
	l.withLocal = l.withLocal || l.root && l.closedAtMost(localWindow, localShare)
	if l.withLocal || l.program.flow != nil {
		return l.separator.separate(all)
	}
	if rows := l.separator.separate(all &^ localFamilies); len(rows) > 0 {
		return rows
	}
	return l.separator.separate(all & localFamilies)
}

// tailingOff reports whether the last rounds of cuts closed too little of the gap to go on.
func (l *cutLoop) tailingOff() bool {
	if l.root {
		return l.closedAtMost(rootWindow, rootShare)
	}
	return l.closedAtMost(nodeWindow, nodeShare)
}

func (l *cutLoop) closedAtMost(window int, share float64) bool {
	if len(l.history) < window {
		return false
	}
	gap := l.value - max(l.host.Target(), 0.9*l.value)
	return l.history[len(l.history)-window]-l.value <= share*max(gap, 0)
}
