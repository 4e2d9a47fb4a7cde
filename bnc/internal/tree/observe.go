package tree

// What the tree itself tells the observers of its nodes.

import (
	"errors"
	"fmt"
	"math"

	"github.com/topstmin/topstmin/bnc/internal/profit"
	"github.com/topstmin/topstmin/instance"
)

// Observe gives the root of a new tree its observer.
func (t *Tree) Observe(o Observer) { t.open.nodes[0].observer, t.root.observer = o, o }

// Observer is the worker's part of Host.Observer.
func (w *Worker) Observer() Observer { return w.observer }

func (w *Worker) step(name string) Step { return Step{Name: name, Target: w.host.Target()} }

// observeBound repeats a bound that the tree takes from the relaxation. The relaxation has given its reason, unless the
// branches contradict each other.
func (w *Worker) observeBound(name string, bound float64) {
	switch {
	case w.observer == nil:
	case math.IsInf(bound, -1):
		w.observer.Bound(w.step(name), bound)
	default:
		w.observer.Narrow(w.step(name), func(plan instance.Plan) error { return w.within(plan, bound) })
	}
}

func (w *Worker) within(plan instance.Plan, bound float64) error {
	if bound < profit.Of(w.tree.net, plan) {
		return fmt.Errorf("it is %v at the node %v", bound, w.current.path.appendTo(nil))
	}
	return nil
}

func (w *Worker) countOf(v Variable) *Count {
	if counter, ok := w.relaxation.(Counter); ok && v.Kind != Visit {
		return counter.Count(v)
	}
	return CountOf(v)
}

// observeSplit returns the observers of a candidate's two sides, which are nil if o is.
func (w *Worker) observeSplit(o Observer, c Candidate) (sides [2]Observer) {
	if o == nil {
		return sides
	}
	return o.Split(w.countOf(c.Variable), c.Branch(0).Limit)
}

// observeChildren says that a node's plans are all in its children, or in what was given up.
func (w *Worker) observeChildren(n *node, children []*node) {
	if n.observer == nil || n.epoch != w.tree.epoch {
		return
	}
	n.observer.Narrow(w.step("branching"), func(plan instance.Plan) error {
		err := errors.New("no child holds it")
		if w.within(plan, w.report.abandoned) == nil {
			return nil
		}
		for _, child := range children {
			holds := true
			for p := child.path; p != n.path; p = p.parent {
				holds = holds && p.branch.Admits(w.countOf(p.branch.Variable).In(w.tree.net, plan))
			}
			if holds {
				err = w.within(plan, child.bound)
			}
		}
		return err
	})
}
