package routes

import (
	"iter"

	"github.com/topstmin/topstmin/internal/bitset"
)

// A pool lists feasible routes, at most one for each vehicle type and set of customers. If a subproblem has one, every
// plan that obeys it and reaches the target has a twin, with the same sets on the same types, that the pool's routes make.
// Where there are links it lists every order, and so holds the plan itself.
//
// A pool does not change once a state holds it. Those of a node's descendants share its lists, and mark less of them live.
type pool struct {
	starts    []uint32 // by route, and one more: where its customers begin
	customers []uint16
	vehicles  []uint16

	live  bitset.Set // nil while routes are being added
	count int
}

func newPool() *pool { return &pool{starts: []uint32{0}} }

func (p *pool) add(t tour) {
	for _, i := range t.customers {
		p.customers = append(p.customers, uint16(i))
	}
	p.starts, p.vehicles = append(p.starts, uint32(len(p.customers))), append(p.vehicles, uint16(t.vehicle))
	p.count++
}

// seal makes all routes live.
func (p *pool) seal() *pool {
	p.live = bitset.New(p.count)
	for k := range int32(p.count) {
		p.live.Add(k)
	}
	return p
}

func (p *pool) all() iter.Seq[int32] { return p.live.All() }

func (p *pool) stops(k int32) []uint16 { return p.customers[p.starts[k]:p.starts[k+1]] }

// tour returns the kth route, with its customers appended to the given slice.
func (p *pool) tour(k int32, customers []int) tour {
	for _, i := range p.stops(k) {
		customers = append(customers, int(i))
	}
	return tour{customers, int(p.vehicles[k])}
}

// without returns the pool without some routes. It has lists of its own once most of the shared ones would be dead.
func (p *pool) without(drop func(k int32) bool) *pool {
	smaller := *p
	smaller.live, smaller.count = make(bitset.Set, len(p.live)), 0
	for k := range p.all() {
		if !drop(k) {
			smaller.live.Add(k)
			smaller.count++
		}
	}
	if 4*smaller.count >= len(p.vehicles) {
		return &smaller
	}
	packed := newPool()
	var customers []int
	for k := range smaller.all() {
		t := p.tour(k, customers[:0])
		packed.add(t)
		customers = t.customers
	}
	return packed.seal()
}

// bytes returns the memory of the pool, without the lists if it shares them with the other.
func (p *pool) bytes(other *pool) int64 {
	if other != nil && &p.starts[0] == &other.starts[0] {
		return int64(8 * len(p.live))
	}
	return int64(8*len(p.live) + 4*cap(p.starts) + 2*cap(p.customers) + 2*cap(p.vehicles))
}
