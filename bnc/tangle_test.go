package bnc_test

import (
	"testing"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/instance"
)

// Two visits that take no time must share a vehicle, and may not. No split of a window tells their routes apart.
func TestListedRoutesThatOnlyClashTogetherAreRuledOut(t *testing.T) {
	in := &instance.Instance{Vehicles: 2, MaxDuration: 100, Conflicts: [][2]int{{1, 2}}, Nodes: []instance.Node{
		{}, {X: 1, Profit: 1}, {X: 1, Profit: 1, After: &instance.After{Node: 1, SameVehicle: true}},
	}}
	requireExact(t, 0, in, bruteForce(in), bnc.Settings{Method: bnc.Routes, Threads: 1}, false)
}
