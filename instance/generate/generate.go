package generate

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/paper"
)

// Percentages says how much of each feature an instance gets. Counts are rounded to the nearest.
type Percentages struct {
	// Mandatory is the share of the customers that must be visited.
	Mandatory float64
	// Forbidden is the share of all n(n−1) arcs that are forbidden, in symmetric pairs.
	Forbidden float64
	// Conflicts is the share of the customers that each one picks to be in conflict with.
	Conflicts float64
	// Service is the sum of the service times, as a share of the base's vehicles × max duration.
	Service float64
	// ExtraTime is the growth of the max duration.
	ExtraTime float64
}

// PaperPercentages returns the paper's values.
func PaperPercentages() Percentages {
	return Percentages{Mandatory: 5, Forbidden: 20, Conflicts: 5, Service: 50, ExtraTime: 50}
}

// Settings steer From. The zero value is the paper's generator with seed 0.
type Settings struct {
	Seed uint64
	// Percentages is PaperPercentages if nil.
	Percentages *Percentages
}

func inputErrorf(format string, args ...any) error {
	return &instance.InputError{Message: fmt.Sprintf(format, args...)}
}

func (p Percentages) validate() error {
	const most = 1e6
	for _, f := range []struct {
		name         string
		value, limit float64
	}{
		{"mandatory customers", p.Mandatory, 100}, {"forbidden arcs", p.Forbidden, 100}, {"conflicts", p.Conflicts, 100},
		{"service", p.Service, most}, {"extra time", p.ExtraTime, most},
	} {
		if !(f.value >= 0 && f.value <= f.limit) {
			return inputErrorf("the percentage of %s is %v, expected 0 to %.0f", f.name, f.value, f.limit)
		}
	}
	return nil
}

func share(percent float64, of int) int { return int(math.Round(percent * float64(of) / 100)) }

// From returns a new instance, named after the base and the scheme. What the base already has of
// service, mandatory customers, forbidden arcs and conflicts is kept and added to.
//
// Each customer that it makes mandatory fits a route of its own. Together they may still need more
// vehicles than there are. All schemes give one base and seed the same service times.
//
// A base with a rule that the paper lacks, such as windows or a fleet, is refused by its name. That, like any
// request that cannot be met, is an [instance.InputError].
func From(ctx context.Context, base *instance.Instance, scheme Scheme, settings Settings) (*instance.Instance, error) {
	scheme, err := ParseScheme(string(scheme))
	if err != nil {
		return nil, inputErrorf("%v", err)
	}
	percent := PaperPercentages()
	if settings.Percentages != nil {
		percent = *settings.Percentages
	}
	if err := percent.validate(); err != nil {
		return nil, err
	}
	if err := base.Validate(); err != nil {
		return nil, err
	}
	if rule := paper.Beyond(base); rule != "" {
		return nil, inputErrorf("the base has %s, which the paper's schemes cannot take", rule)
	}
	g := newGenerator(ctx, base, settings.Seed)
	g.in.Name = string(scheme)
	if base.Name != "" {
		g.in.Name = base.Name + "-" + g.in.Name
	}
	g.addService(percent)
	if err := g.addMandatory(share(percent.Mandatory, len(g.customers)), scheme.has("SM")); err != nil {
		return nil, err
	}
	n := len(base.Nodes)
	if err := g.addForbidden(share(percent.Forbidden, n*(n-1)/2), scheme.has("CPI")); err != nil {
		return nil, err
	}
	if scheme.has("LI") {
		g.addConflicts(share(percent.Conflicts, len(g.customers)), scheme.has("FLI"))
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if err := g.in.Validate(); err != nil {
		return nil, err
	}
	return g.in, nil
}

// unsupported names a rule under which the schemes could neither stretch the limit nor tell who fits a route.
// generator adds features to a copy of the base. Once its context is done, long loops end early and
// From drops the copy.
type generator struct {
	ctx       context.Context
	in        *instance.Instance
	customers []int
	random    source
	far       float64 // stands for the distance between nodes that no arc joins
}

func newGenerator(ctx context.Context, base *instance.Instance, seed uint64) *generator {
	in := *base
	in.Nodes, in.ForbiddenArcs, in.Conflicts = slices.Clone(base.Nodes), slices.Clone(base.ForbiddenArcs), slices.Clone(base.Conflicts)
	in.TravelTimes = slices.Clone(base.TravelTimes)
	// Bases that share their points, as each of Chao's sets does, get different draws.
	g := &generator{ctx: ctx, in: &in, random: newSource(seed, math.Float64bits(base.MaxDuration)^uint64(base.Vehicles)<<16^uint64(len(base.Nodes)))}
	for i := range in.Nodes {
		if in.IsCustomer(i) {
			g.customers = append(g.customers, i)
		}
	}
	for i, row := range in.TravelTimes {
		in.TravelTimes[i] = slices.Clone(row)
		for _, t := range row {
			if !math.IsInf(t, 1) {
				g.far = max(g.far, 2*t)
			}
		}
	}
	return g
}

func (g *generator) stopped() bool { return g.ctx.Err() != nil }

// distance is symmetric and finite, whatever the travel times are.
func (g *generator) distance(i, j int) float64 {
	switch {
	case i == j:
		return 0
	case g.in.TravelTimes == nil:
		return g.in.Travel(min(i, j), max(i, j))
	}
	return min(g.in.Travel(i, j), g.in.Travel(j, i), g.far)
}

func (g *generator) addService(percent Percentages) {
	in := g.in
	total := float64(min(in.Vehicles, len(g.customers))) * in.MaxDuration * percent.Service / 100
	draws, sum := make([]float64, len(g.customers)), 0.0
	for k := range draws {
		draws[k] = float64(1 + g.random.below(1<<30))
		sum += draws[k]
	}
	for k, i := range g.customers {
		in.Nodes[i].Service += total * draws[k] / sum
	}
	in.MaxDuration += in.MaxDuration * percent.ExtraTime / 100
}

// pairSet is a set of ordered pairs of nodes.
type pairSet struct {
	n   int
	has []bool
}

func newPairSet(n int) pairSet { return pairSet{n, make([]bool, n*n)} }

func (s pairSet) holds(i, j int) bool { return s.has[i*s.n+j] }

func (s pairSet) setBoth(i, j int, value bool) { s.has[i*s.n+j], s.has[j*s.n+i] = value, value }

// addConflicts lets each customer pick count others. Of equally distant ones it picks the first.
func (g *generator) addConflicts(count int, farthest bool) {
	if count = min(count, len(g.customers)-1); count <= 0 {
		return
	}
	picked := newPairSet(len(g.in.Nodes))
	keys, sorted := make([]float64, len(g.customers)), make([]float64, len(g.customers))
	for _, i := range g.customers {
		if g.stopped() {
			return
		}
		for k, j := range g.customers {
			switch keys[k] = g.distance(i, j); {
			case i == j:
				keys[k] = math.Inf(1)
			case farthest:
				keys[k] = -keys[k]
			}
		}
		copy(sorted, keys)
		slices.Sort(sorted)
		last := sorted[count-1]
		ties := count - slices.Index(sorted, last)
		for k, j := range g.customers {
			if keys[k] == last && ties > 0 {
				ties--
			} else if keys[k] >= last {
				continue
			}
			picked.setBoth(i, j, true)
		}
	}
	for _, pair := range g.in.Conflicts {
		picked.setBoth(pair[0], pair[1], false)
	}
	for k, i := range g.customers {
		for _, j := range g.customers[k+1:] {
			if picked.holds(i, j) {
				g.in.Conflicts = append(g.in.Conflicts, [2]int{i, j})
			}
		}
	}
}
