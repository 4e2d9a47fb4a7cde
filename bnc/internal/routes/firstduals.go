package routes

import (
	"cmp"
	"math"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/profit"
)

// firstDuals charges each visit for its time, at the rate that the last visit to fit the fleet's time earns. The rest of a
// customer's profit is its dual value. It also returns the mean charge.
func (g *env) firstDuals() (duals []float64, charge float64) {
	net, m := g.net, g.master
	times := profit.VisitTimes(net)
	// Drives are longer than the shortest. The time that the best plan has left is taken to be half such drives.
	least, room := 0.0, 0.0
	visits := 0
	for _, t := range toursOf(net, g.host.Best()) {
		room += net.Types()[t.vehicle].Limit()
		for _, i := range t.customers {
			least, visits = least+times[i], visits+1
		}
	}
	var customers []int
	for i := 1; i < net.Size()-1; i++ {
		if times[i] < math.Inf(1) {
			customers = append(customers, i)
		}
	}
	extra := 0.0
	if visits > 0 {
		extra = max(room-least, 0) / float64(2*visits)
	}
	rate := func(i int) float64 {
		if net.Mandatory(i) {
			return math.Inf(1)
		}
		return m.profits[i] / max(times[i]+extra, math.SmallestNonzeroFloat32)
	}
	slices.SortStableFunc(customers, func(a, b int) int { return cmp.Compare(rate(b), rate(a)) })
	last := 0.0
	for k, i := range customers {
		if !net.Mandatory(i) {
			last = rate(i)
		}
		if least -= times[i]; least < 0 && last > 0 || k == len(customers)-1 {
			break
		}
	}
	duals = make([]float64, m.rows())
	for _, i := range customers {
		charge += last * (times[i] + extra) / float64(len(customers))
		if duals[i] = m.profits[i] - last*(times[i]+extra); !m.required[i] {
			duals[i] = max(duals[i], 0)
		}
	}
	for vehicle, kind := range net.Types() {
		duals[m.fleetRow(vehicle)] = last * kind.Limit() * 0.9
	}
	return duals, max(charge, m.scale/1000)
}
