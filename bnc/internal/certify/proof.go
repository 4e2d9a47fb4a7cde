package certify

import (
	"bufio"
	"errors"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/topstmin/topstmin/bnc/internal/profit"
	"github.com/topstmin/topstmin/bnc/internal/tree"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/route"
)

// Uncovered names the rules of an instance of which a certificate cannot speak.
func Uncovered(in *instance.Instance) (rules []string) {
	note := func(rule string, used bool) {
		if used && !slices.Contains(rules, rule) {
			rules = append(rules, rule)
		}
	}
	for _, node := range in.Nodes {
		note(route.SeveralWindows, len(node.Windows) > 1)
		note(route.Crews, node.Crew > 1)
		note(route.Gaps, node.After != nil)
	}
	for _, v := range append(slices.Clip(in.Fleet), instance.Vehicle{Capacities: in.Capacities, MaxStops: in.MaxStops, Breaks: in.Breaks}) {
		note(route.SeveralKinds, len(v.Capacities) > 0)
		note(route.MaxStops, v.MaxStops != nil)
		note(route.Breaks, len(v.Breaks) > 0)
		note(route.Speeds, v.SpeedFactor != 0 && v.SpeedFactor != 1)
	}
	return rules
}

// marginShare is the part of the least step between two profits by which a certifying search lowers its targets. That
// pays for rounding the dual values to whole numbers.
const marginShare = 1e-3

// Margin returns how far below the least profit of a better plan a certifying search must set its target.
func Margin(lattice profit.Lattice) float64 { return marginShare * lattice.Above(0) }

// A Proof is a claim, and the record of the search that arrived at it.
type Proof struct {
	Instance *instance.Instance
	// Bound is the claim, and -Inf if that is that there is no plan.
	Bound float64

	// These are zero if there was no search. The bound is then the sum of all profits.
	Network *instance.Network
	Root    *Case
	// Target is what no plan reaches, without the base profit. It is at least the Margin below every plan that beats the
	// claim.
	Target float64
}

// WriteTo writes the certificate.
func (p *Proof) WriteTo(to io.Writer) (int64, error) {
	w := &writer{out: bufio.NewWriterSize(to, 1<<16), net: p.Network, target: p.Target, clock: clock(p.Instance)}
	proof, grid := new(outline), 0.0
	if p.Root != nil {
		proof = p.Root.outline(p.Target)
		if proof == nil {
			return 0, errors.New("internal error: the steps of the search do not prove its bound")
		}
		lattice := profit.NewLattice(p.Network)
		grid, w.margin = lattice.Divisor(), Margin(lattice)
	}
	w.word("topstmin certificate 1").end()
	if math.IsInf(p.Bound, -1) {
		w.word("infeasible").end()
	} else {
		w.word("bound " + strconv.FormatFloat(p.Bound, 'g', -1, 64)).end()
	}
	w.word("grid " + strconv.FormatFloat(grid, 'g', -1, 64)).end()
	w.word("clock").numbers(int64(w.clock)).end()
	for _, vehicles := range p.types() {
		w.word("type")
		for _, v := range vehicles {
			w.numbers(int64(v) + 1)
		}
		w.end()
	}
	w.classes(proof)
	w.proof(proof)
	err := w.out.Flush()
	return w.written, err
}

// types returns the vehicles of each type of a fleet.
func (p *Proof) types() (types [][]int) {
	if p.Network == nil || len(p.Instance.Fleet) == 0 {
		for v := range p.Instance.Fleet {
			types = append(types, []int{v})
		}
		return types
	}
	for _, t := range p.Network.Types() {
		types = append(types, t.Vehicles())
	}
	return types
}

// classes writes the line that says which kind of proof follows.
func (w *writer) classes(proof *outline) {
	byArcs, order, routes := false, []int32(nil), 1
	proof.each(func(o *outline) {
		for _, d := range o.steps {
			if d.Kind == tree.ByArcs {
				byArcs, order = true, d.Order
			}
		}
		if o.count != nil && o.count.Order != nil {
			byArcs, order = true, o.count.Order
		}
	})
	if order != nil {
		routes = w.net.Vehicles()
	}
	if byArcs {
		w.word("by arcs").numbers(int64(routes)).bar().nodes(order[:min(len(order), routes)]).end()
	} else {
		w.word("by routes").end()
	}
}

// clock returns the exponent of a power of two that is safely above every type's horizon.
func clock(in *instance.Instance) int {
	until, opens, spent := 0.0, 0.0, 0.0
	for v := range max(1, len(in.Fleet)) {
		shift := in.Shift(v)
		until, opens = max(until, shift.Until+instance.Tolerance), max(opens, shift.From)
	}
	for _, node := range in.Nodes {
		opens, spent = max(opens, node.Earliest), spent+2*node.Service
		for _, window := range node.Windows {
			opens = max(opens, window.Earliest)
		}
	}
	reach := 2*(opens+spent) + 1
	for i := 0; i < len(in.Nodes) && reach < until; i++ {
		longest := 0.0
		for j := range in.Nodes {
			if travel := in.Travel(i, j); !math.IsInf(travel, 1) {
				longest = max(longest, travel)
			}
		}
		reach += 2 * longest
	}
	_, exponent := math.Frexp(min(until, reach))
	return exponent + 1
}
