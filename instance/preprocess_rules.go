package instance

import (
	"context"
	"slices"

	"github.com/topstmin/topstmin/internal/route"
)

// describeRules finds the rules that the network's own methods do not state.
func (net *Network) describeRules(context.Context) {
	in, m := net.in, net.model
	var skilled, named bool
	for _, t := range m.Types {
		for _, index := range net.original[1:m.End] {
			_, missing := in.missingSkill(t.Vehicles[0], index)
			skilled, named = skilled || missing, named || in.namesAnother(t.Vehicles[0], index)
		}
	}
	if !in.hasFleet() {
		m.Types[0].Vehicles = upTo(net.Vehicles())
	}
	loads := len(slices.DeleteFunc(slices.Clone(net.kinds), func(kind loadKind) bool { return kind.stops }))
	unlike := len(m.Types) > 1
	for _, rule := range []struct {
		name    string
		matters bool
	}{
		{"time windows", net.windowed},
		{"capacity", loads > 0},
		{"skills", skilled},
		{"named vehicles", named},
		{"a fleet of unlike vehicles", unlike},
		{route.SeveralWindows, m.Windows != nil},
		{route.SeveralKinds, loads > 1},
		{route.MaxStops, loads < len(net.kinds)},
		{route.Breaks, net.hasBreaks()},
		{route.Speeds, slices.ContainsFunc(m.Types, func(t *route.Type) bool { return t.Slower > 0 })},
		{route.Crews, m.Crews != nil},
		{route.Gaps, slices.ContainsFunc(m.Links, func(l route.Link) bool { return net.original[l.From] != net.original[l.To] })},
	} {
		if rule.matters {
			net.rules = append(net.rules, rule.name)
		}
	}
	net.timed = net.hasTimes()
	net.reversible = net.reversible && !net.timed && !unlike
}

// hasTimes is [Network.Timed] for the nodes that the network has now.
func (net *Network) hasTimes() bool {
	return net.windowed || net.model.Windows != nil || net.hasBreaks() || net.model.Links != nil
}

func (net *Network) hasBreaks() bool {
	return slices.ContainsFunc(net.model.Types, func(t *route.Type) bool { return len(t.Breaks) > 0 })
}
