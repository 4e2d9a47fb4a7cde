// What the route model says of the nodes: their services, windows, loads and links.

package instance

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/topstmin/topstmin/internal/route"
)

// describeNodes fills in the model for the nodes that the network has now.
func (net *Network) describeNodes(context.Context) {
	m := net.model
	m.Size, m.End, m.Legs, m.Rounding = net.size, net.size-1, net.legs, net.rounding
	m.NodeOf, m.Half, m.Windows, m.Demand = net.positions(), make([]float64, net.size), nil, nil
	for i := 1; i < m.End; i++ {
		m.Half[i] = float64(net.Service(i) / 2)
		if windows := net.windows(i); len(windows) > 1 {
			if m.Windows == nil {
				m.Windows = make([][]route.Window, net.size)
			}
			m.Windows[i] = windows
		}
	}
	for _, kind := range net.kinds {
		m.Demand = append(m.Demand, net.demands(kind))
	}
	net.describeLinks()
}

func (net *Network) node(i int) *Node { return &net.in.Nodes[net.original[i]] }

func (net *Network) demands(kind loadKind) []float64 {
	demands := make([]float64, net.size)
	for i := 1; i < net.size-1; i++ {
		demands[i] = kind.demand(net.node(i))
	}
	return demands
}

// windows returns a customer's list of windows on the common clock, in order, with those that overlap joined.
func (net *Network) windows(i int) []route.Window {
	stated, half := slices.Clone(net.node(i).Windows), net.model.Half[i]
	slices.SortFunc(stated, func(a, b Window) int { return cmp.Compare(a.Earliest, b.Earliest) })
	var windows []route.Window
	for _, w := range stated {
		next := route.Window{Earliest: w.Earliest + half, Latest: net.widen(w.Latest + Tolerance + half)}
		if last := len(windows) - 1; last >= 0 && next.Earliest <= windows[last].Latest {
			windows[last].Latest = max(windows[last].Latest, next.Latest)
		} else {
			windows = append(windows, next)
		}
	}
	return windows
}

// describeLinks lists the crews and the links.
func (net *Network) describeLinks() {
	m, allowance := net.model, net.linkAllowance
	m.Crews, m.Links, m.CrewOf, m.LinksAt = nil, nil, nil, nil
	for i := 1; i < m.End; i += net.node(i).crew() {
		node := net.node(i)
		if node.Crew > 1 {
			m.Crews = append(m.Crews, []int{i, i + 1, i + 2, i + 3}[:node.Crew:node.Crew])
		}
		for j := i + 1; j < i+node.Crew; j++ {
			m.Links = append(m.Links, route.Link{From: i, To: j, Min: -allowance, Max: allowance})
		}
		if after := node.After; after != nil && m.NodeOf[after.Node] != 0 {
			from := m.NodeOf[after.Node]
			halves := m.Half[from] + m.Half[i]
			m.Links = append(m.Links, route.Link{
				From: from, To: i, SameVehicle: after.SameVehicle,
				Min: halves + after.MinGap - Tolerance - allowance, Max: halves + valueOr(after.MaxGap, never) + Tolerance + allowance,
			})
		}
	}
	if m.Links == nil {
		return
	}
	m.CrewOf, m.LinksAt = make([][]int, m.Size), make([][]int32, m.Size)
	for _, crew := range m.Crews {
		for _, i := range crew {
			m.CrewOf[i] = crew
		}
	}
	for k, link := range m.Links {
		m.LinksAt[link.From], m.LinksAt[link.To] = append(m.LinksAt[link.From], int32(k)), append(m.LinksAt[link.To], int32(k))
	}
}

// findKinds lists the kinds of load that some vehicle has a limit on.
func (net *Network) findKinds(context.Context) {
	for _, kind := range net.in.loadKinds() {
		for v := range max(1, len(net.in.Fleet)) {
			if !math.IsInf(net.in.capacity(v, kind), 1) {
				net.kinds = append(net.kinds, kind)
				break
			}
		}
	}
}

// setCapacities gives each type its capacities, and keeps only the kinds that can fill one, the scarcest first.
func (net *Network) setCapacities(ctx context.Context) {
	m, scarcity := net.model, make([]float64, len(net.kinds))
	var binding []int
	for k, demands := range m.Demand {
		binds, room, all := false, 0.0, 0.0
		for _, t := range m.Types {
			served := 0.0
			for i := 1; i < m.End && ctx.Err() == nil; i++ {
				if t.Serves(i) {
					served += demands[i]
				}
			}
			room += float64(min(served, t.Capacity[k]) * float64(len(t.Vehicles)))
			if within(net.widen(served), t.Capacity[k]) {
				t.Capacity[k] = math.Inf(1)
			} else {
				t.Capacity[k], binds = net.widen(t.Capacity[k]+Tolerance), true
			}
		}
		for _, demand := range demands {
			all += demand
		}
		if scarcity[k] = all / room; binds {
			binding = append(binding, k)
		}
	}
	slices.SortStableFunc(binding, func(a, b int) int { return cmp.Compare(scarcity[b], scarcity[a]) })
	net.kinds, m.Demand = pick(net.kinds, binding), pick(m.Demand, binding)
	for _, t := range m.Types {
		t.Capacity = pick(t.Capacity, binding)
	}
}

func pick[T any](values []T, indices []int) []T {
	var picked []T
	for _, k := range indices {
		picked = append(picked, values[k])
	}
	return picked
}

// shownKind returns the index of the one kind that [Network.Demand] and [VehicleType.Capacity] state, or -1.
func (net *Network) shownKind() int {
	return slices.IndexFunc(net.kinds, func(kind loadKind) bool { return !kind.stops })
}
