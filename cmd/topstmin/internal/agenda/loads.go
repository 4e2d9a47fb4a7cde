package agenda

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/topstmin/topstmin/cmd/topstmin/internal/plain"
	"github.com/topstmin/topstmin/instance"
)

// kinds returns the kinds of load that some customer has.
func kinds(in *instance.Instance) []string {
	found := map[string]bool{}
	for _, node := range in.Nodes {
		if node.Demand > 0 {
			found[""] = true
		}
		for kind := range node.Demands {
			found[kind] = true
		}
	}
	return slices.Sorted(maps.Keys(found))
}

// Demand returns a node's demand of one of the day's Kinds.
func Demand(node *instance.Node, kind string) float64 {
	if kind == "" {
		return node.Demand
	}
	return node.Demands[kind]
}

// DemandText is such as "4" or "120 kg, 0.4 m3", and empty for no demand.
func (d *Day) DemandText(v *Visit) string {
	var parts []string
	for _, kind := range d.Kinds {
		if amount := Demand(v.Node, kind); amount > 0 && v.Customer() {
			parts = append(parts, strings.TrimSpace(plain.Number(amount)+" "+kind))
		}
	}
	return strings.Join(parts, ", ")
}

// LoadText is such as "4 of 5" or "120 of 200 kg, 0.4 m3", and empty where the day has no demands.
func (d *Day) LoadText(r *Route) string {
	var parts []string
	for k, kind := range d.Kinds {
		text := plain.Number(r.Loads[k])
		if limit := d.capacity(r, kind); !math.IsInf(limit, 1) {
			text += " of " + plain.Number(limit)
		}
		parts = append(parts, strings.TrimSpace(text+" "+kind))
	}
	return strings.Join(parts, ", ")
}

func (d *Day) capacity(r *Route, kind string) float64 {
	if kind == "" {
		return r.Shift.Capacity
	}
	limits := d.In.Capacities
	if v := r.Driver.Number - 1; v < len(d.In.Fleet) && d.In.Fleet[v].Capacities != nil {
		limits = d.In.Fleet[v].Capacities
	}
	if limit, named := limits[kind]; named {
		return limit
	}
	return math.Inf(1)
}
