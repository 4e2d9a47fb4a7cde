// Twins are customers at one address that take no time and no room, and that no rule tells apart. Whoever visits one can
// visit them all, in any order, at no cost: a route only adds zeros to its sums. The search would try all those orders,
// so it gets an instance in which one twin earns the profit of all. The others stay in it, optional and worth nothing,
// because a road through the address may be a short cut for a second route.

package bnc

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"reflect"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/profit"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/route"
)

// twins holds the sets of twins of an instance, as its indices. The first of each stands for the set: it is mandatory if
// any is, and else earns the most.
type twins struct {
	in    *instance.Instance
	sets  [][]int
	setOf map[int]int
}

// rulesThatSpareTwins are those under which a further visit at the same time and place, with no demand and no link, costs
// nothing. Any other rule turns twins off, as a limit on stops must.
var rulesThatSpareTwins = []string{route.SeveralWindows, route.SeveralKinds, route.Breaks, route.Speeds, route.Crews, route.Gaps}

// mayHaveTwins reports whether a customer has only fields that decide nothing, or that twinKey compares. A field that is
// not named here, such as a service time or one that is new, must be zero.
func mayHaveTwins(node instance.Node) bool {
	return reflect.DeepEqual(node, instance.Node{
		ID: node.ID, Profit: node.Profit, Mandatory: node.Mandatory, UsualVehicle: node.UsualVehicle, Notes: node.Notes, Metadata: node.Metadata,
		X: node.X, Y: node.Y, Lat: node.Lat, Lon: node.Lon, Group: node.Group, Earliest: node.Earliest, Latest: node.Latest, Windows: node.Windows,
		Skills: node.Skills, Vehicle: node.Vehicle, Vehicles: node.Vehicles, Crew: min(node.Crew, 1), Demands: ifNothing(node.Demands),
	})
}

// ifNothing returns the demands if they are all 0, and else nil.
func ifNothing(demands map[string]float64) map[string]float64 {
	for _, demand := range demands {
		if demand != 0 {
			return nil
		}
	}
	return demands
}

// findTwins may miss some if ctx ends.
func findTwins(ctx context.Context, in *instance.Instance, net *instance.Network) twins {
	t := twins{in: in, setOf: map[int]int{}}
	if slices.ContainsFunc(route.BeyondTypes(net.Rules()), func(rule string) bool { return !slices.Contains(rulesThatSpareTwins, rule) }) {
		return t
	}
	links := route.Of(net).LinksAt
	var forbidden [][]int // by node: the heads of its forbidden arcs, and the complements of their tails
	numbers := map[[sha256.Size]byte]int{}
	for i := 1; i < net.Size()-1 && ctx.Err() == nil; i++ {
		index := net.Original(i)
		if net.Service(i) != 0 || links != nil && links[i] != nil || !slices.Contains(net.Legs(i)[:net.Size()-1], 0) || !mayHaveTwins(in.Nodes[index]) {
			continue
		}
		if forbidden == nil {
			forbidden = forbiddenAt(in)
		}
		key := twinKey(in, index, forbidden[index], net.Conflicts(i))
		if _, known := numbers[key]; !known {
			numbers[key], t.sets = len(t.sets), append(t.sets, nil)
		}
		t.sets[numbers[key]] = append(t.sets[numbers[key]], index)
	}
	t.sets = slices.DeleteFunc(t.sets, func(set []int) bool { return len(set) < 2 })
	for s, set := range t.sets {
		for k, i := range set {
			t.setOf[i] = s
			if node, first := &in.Nodes[i], &in.Nodes[set[0]]; !first.Mandatory && (node.Mandatory || node.Profit > first.Profit) {
				set[0], set[k] = i, set[0]
			}
		}
	}
	return t
}

func forbiddenAt(in *instance.Instance) [][]int {
	lists := make([][]int, len(in.Nodes))
	for _, arc := range in.ForbiddenArcs {
		if from, to := arc[0], arc[1]; from != to {
			lists[from], lists[to] = append(lists[from], to), append(lists[to], ^from)
		}
	}
	for i := range lists {
		slices.Sort(lists[i])
		lists[i] = slices.Compact(lists[i])
	}
	return lists
}

// twinKey digests all that decides where a customer fits. Its time to itself counts as 0, so two customers with one key
// have no time, no forbidden arc and no conflict between them.
func twinKey(in *instance.Instance, i int, forbidden []int, conflicts []int32) [sha256.Size]byte {
	node, latest := &in.Nodes[i], math.Inf(1)
	if node.Latest != nil {
		latest = *node.Latest
	}
	key := fmt.Appendf(nil, "%v %v %v %q %q %q %v",
		node.Earliest, latest, node.Windows, slices.Sorted(slices.Values(node.Skills)), node.Vehicle, node.Vehicles, forbidden)
	key = binary.AppendUvarint(key, uint64(len(conflicts)))
	for _, j := range conflicts {
		key = binary.AppendUvarint(key, uint64(j))
	}
	if in.TravelTimes == nil {
		return sha256.Sum256(fmt.Appendf(key, "%v %v %v %v", node.X, node.Y, node.Lat, node.Lon))
	}
	for j, row := range in.TravelTimes {
		out, back := in.TravelTimes[i][j], row[i]
		if j == i {
			out, back = 0, 0
		}
		key = binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(key, math.Float64bits(out)), math.Float64bits(back))
	}
	return sha256.Sum256(key)
}

// merge returns what to search: an instance with the same optimum, whose network has the same nodes. If ctx ends first,
// that is the user's own.
func (t twins) merge(ctx context.Context, net *instance.Network, settings Settings) (*instance.Instance, *instance.Network, Settings) {
	if len(t.sets) == 0 {
		return t.in, net, settings
	}
	in := *t.in
	in.Nodes = slices.Clone(in.Nodes)
	for _, set := range t.sets {
		var sum profit.Sum
		for _, i := range set {
			sum.Add(in.Nodes[i].Profit)
			in.Nodes[i].Profit, in.Nodes[i].Mandatory = 0, false
		}
		in.Nodes[set[0]].Profit, in.Nodes[set[0]].Mandatory = sum.Value(), t.in.Nodes[set[0]].Mandatory
	}
	merged, err := instance.Preprocess(ctx, &in)
	if err != nil {
		return t.in, net, settings
	}
	settings.Initial = t.throughFirsts(settings.Initial)
	if report := settings.Progress; report != nil {
		settings.Progress = func(p Progress) {
			p.Result = t.expand(p.Result)
			report(p)
		}
	}
	return &in, merged, settings
}

// throughFirsts returns a plan that visits the first of each set of which the given plan visits any.
func (t twins) throughFirsts(plan instance.Plan) instance.Plan {
	visited, plan := visitsOf(plan), slices.Clone(plan)
	for r := range plan {
		plan[r] = slices.Clone(plan[r])
		for k, i := range plan[r] {
			if s, twin := t.setOf[i]; twin && !visited[t.sets[s][0]] {
				plan[r][k], visited[t.sets[s][0]] = t.sets[s][0], true
			}
		}
	}
	return plan
}

func visitsOf(plan instance.Plan) map[int]bool {
	visited := map[int]bool{}
	for _, i := range slices.Concat(plan...) {
		visited[i] = true
	}
	return visited
}

// expand turns a result for the merged instance into one for the user's: the twins that matter follow the first of
// their set that the plan visits.
func (t twins) expand(r Result) Result {
	if len(t.sets) == 0 || !r.Status.HasPlan() {
		return r
	}
	visited, plan := visitsOf(r.Plan), make(instance.Plan, len(r.Plan))
	for v, route := range r.Plan {
		for _, i := range route {
			plan[v] = append(plan[v], i)
			s, twin := t.setOf[i]
			for k := 0; twin && k < len(t.sets[s]); k++ {
				if j := t.sets[s][k]; !visited[j] && (t.in.Nodes[j].Mandatory || t.in.Nodes[j].Profit > 0) {
					plan[v], visited[j] = append(plan[v], j), true
				}
			}
		}
	}
	r.Plan, r.Profit = plan, t.in.Profit(plan)
	if r.Bound = max(r.Bound, r.Profit); r.Status == Optimal {
		r.Bound = r.Profit
	}
	r.Stats.RootBound = max(r.Stats.RootBound, r.Bound)
	return r
}
