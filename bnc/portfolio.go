package bnc

import (
	"fmt"
	"slices"
	"strings"

	"github.com/topstmin/topstmin/bnc/internal/arcs"
	"github.com/topstmin/topstmin/bnc/internal/routes"
	"github.com/topstmin/topstmin/bnc/internal/tree"
	"github.com/topstmin/topstmin/cuts"
	"github.com/topstmin/topstmin/instance"
)

// A portfolio holds a tree search for each relaxation that the method uses. Each covers all plans, so the least of
// their bounds holds. To tell each other what their roots fix saved no work.
type portfolio struct {
	*common
	trees      []*treeSearch
	certifying bool
	// Tests turn the enumeration of routes off, and shrink the limits of pricing.
	unlisted bool
	shrink   int64
}

// checkRules refuses a method that cannot state some rule of a network.
func checkRules(method Method, net *instance.Network) error {
	if rules := net.Rules(); len(rules) > 0 && (method == Arcs || method == Compact || method == Mixed) {
		return fmt.Errorf("%w: the method %s cannot take %s: use auto, routes or heuristic", ErrSettings, method, strings.Join(rules, ", "))
	}
	return nil
}

func newPortfolio(c *common, settings Settings, bound float64) *portfolio {
	p := &portfolio{common: c, certifying: settings.Certify}
	methods := []Method{settings.Method}
	if settings.Method == Auto {
		methods = []Method{Routes, Arcs}
	}
	for _, method := range methods {
		if relax := p.relaxation(method, cuts.All&^settings.WithoutCuts); relax != nil {
			p.trees = append(p.trees, &treeSearch{
				common: c, method: method, relax: relax, tree: tree.New(c.net, bound), trend: trend{firstBound: bound},
			})
		}
	}
	return p
}

// relaxation returns the function that makes a worker's relaxation, or nil if the method has none. That function runs
// in the worker's task, side by side with other workers'.
func (p *portfolio) relaxation(method Method, families cuts.Family) func(*host) tree.Relaxation {
	switch method {
	case Routes:
		return func(h *host) tree.Relaxation {
			settings := routes.Settings{Nearest: 6, Families: families, Certifying: p.certifying, WithoutListing: p.unlisted, Shrink: p.shrink}
			if p.net.Vehicles() > routes.PackedVehicles {
				settings.Suggest = func(start *routes.DiveStart) { h.out.start = start }
			}
			return routes.New(p.net, h, settings)
		}
	case Arcs, Compact, Mixed:
		model := map[Method]arcs.Model{Arcs: arcs.Small, Compact: arcs.Compact, Mixed: arcs.Mixed}[method]
		settings := arcs.Settings{Model: model, Families: families, Certifying: p.certifying}
		return func(h *host) tree.Relaxation { return arcs.New(p.net, h, settings) }
	default:
		return nil
	}
}

// runs reports whether a method's tree gets work.
func (p *portfolio) runs(method Method) bool {
	return slices.ContainsFunc(p.trees, func(t *treeSearch) bool { return t.method == method && t.alive() && t.weight > 0 })
}

// workOf returns the work of a method's tree.
func (p *portfolio) workOf(method Method) int64 {
	for _, t := range p.trees {
		if t.method == method {
			return t.work
		}
	}
	return 0
}

// alive returns the number of trees that have nodes to solve.
func (p *portfolio) alive() (count int) {
	for _, t := range p.trees {
		if t.alive() {
			count++
		}
	}
	return count
}

// revive starts a tree again that ran out of memory beside another, once it can have all the memory to itself.
func (p *portfolio) revive(bound float64) {
	if p.alive() > 0 {
		return
	}
	for _, t := range p.trees {
		if t.sharedMemory {
			t.overflowed, t.sharedMemory = false, false
			t.tree.Restart(bound)
			return
		}
	}
}

func (p *portfolio) end() {
	for _, t := range p.trees {
		t.end()
	}
}
