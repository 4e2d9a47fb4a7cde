package arcs

import (
	"math"

	"github.com/topstmin/topstmin/simplex"
)

// Cutting ends when a window of rounds has closed less than a share of the gap.
const (
	rootWindow, rootShare = 10, 0.01
	nodeWindow, nodeShare = 1, 0.05
)

// A cutLoop solves one subproblem's program, adding rows and columns while that pays.
type cutLoop struct {
	*Relaxation
	root bool

	bound  float64 // on the profit, proven
	value  float64 // the profit of the last optimum
	cost   float64 // the priced bound of the last optimum's duals
	solved bool    // the solver holds an optimum

	history []float64 // the value at each round of cuts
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
		l.ageRows()
		if rows := l.findRows(); len(rows) > 0 {
			if l.root {
				l.dropOldRows()
			}
			l.rowsAdded += len(rows)
			l.addRows(rows)
			continue
		}
		if l.root || !l.priceOptimum() {
			return !l.over()
		}
	}
	return false
}

// settle solves the program again after fixings, and adds only what a whole point calls for.
func (l *cutLoop) settle() {
	for l.solve() {
		point, whole := l.point(0)
		if !whole {
			return
		}
		if rows := l.checkWhole(point); len(rows) > 0 {
			l.addRows(rows)
		} else if !l.priceOptimum() {
			return
		}
	}
}

func (l *cutLoop) over() bool { return l.stopped || l.bound < l.host.Target() }

// solve brings the program to an optimum, and reports false if the subproblem is closed, stopped or beyond the solver.
func (l *cutLoop) solve() bool {
	l.solved = false
	for useCutoff := true; !l.over(); {
		result := l.solveLP(useCutoff, 0)
		switch result.Status {
		case simplex.Optimal:
			l.value, l.cost, l.solved = -result.Objective/l.scale, result.Bound, true
			return true
		case simplex.Cutoff, simplex.Infeasible:
			if l.bound = min(l.bound, l.prove(result)); l.over() || l.enter() {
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
	l.cost += l.price(l.lp.Duals())
	l.bound = min(l.bound, l.profitBound(l.cost))
	l.host.Report(l.bound, l.value)
	return !l.over() && l.enter()
}

func (l *cutLoop) findRows() []*row {
	point, whole := l.point(0)
	var rows []*row
	if whole {
		if rows = l.checkWhole(point); len(rows) == 0 {
			return nil
		}
	}
	if l.flow != nil {
		rows = append(rows, l.violatedFlowRows(l.lp.Values(), l.root && l.solvedOnce())...)
	}
	if l.tailing() {
		return rows
	}
	l.history = append(l.history, l.value)
	return append(rows, l.separate()...)
}

// solvedOnce reports whether the route ids are still in the program, which they leave after the first root.
func (l *cutLoop) solvedOnce() bool { return l.Relaxation.solved == 1 && l.madeProblem }

// tailing reports whether the last rounds of cuts closed too little of the gap to go on.
func (l *cutLoop) tailing() bool {
	window, share := nodeWindow, nodeShare
	if l.root {
		window, share = rootWindow, rootShare
	}
	if len(l.history) < window {
		return false
	}
	gap := l.value - max(l.host.Target(), 0.9*l.value)
	return l.history[len(l.history)-window]-l.value <= share*max(gap, 1e-4*l.value, 0)
}

func (l *cutLoop) ageRows() {
	duals := l.lp.Duals()[l.fixedRows():]
	for k := range l.rows {
		if duals[k] != 0 {
			l.ages[k] = 0
		} else if l.ages[k] < math.MaxUint8 {
			l.ages[k]++
		}
	}
}

// dropOldRows keeps the program small in a long loop.
func (l *cutLoop) dropOldRows() {
	if l.tailing() {
		return
	}
	basis := l.lp.Basis()
	l.dropRows(func(k int) bool {
		return l.ages[k] >= rootAge && basis.Rows[l.fixedRows()+k] == simplex.Basic && l.rows[k].cut != nil && !l.rows[k].isEntries()
	})
}
