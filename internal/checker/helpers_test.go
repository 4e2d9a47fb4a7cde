package checker

import (
	"context"
	"flag"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/brute"
)

// Soak is shared with the tests that use the solver.
var Soak = flag.Uint64("soak", 1, "multiplies the number of seeds of each random test")

func parse(t testing.TB, text string) *instance.Instance {
	t.Helper()
	in, err := instance.Read(strings.NewReader(text), instance.ReadOptions{})
	require.NoError(t, err)
	return in
}

func check(in *instance.Instance, text string) (Claim, error) {
	return Check(context.Background(), in, strings.NewReader(text), nil)
}

// awkward returns an instance of the paper's problem, or a day with windows, loads and a fleet.
func awkward(seed uint64, customers int) *instance.Instance {
	if seed%3 == 0 {
		return brute.Sized(seed, customers)
	}
	return brute.SizedDay(seed, customers)
}

// try returns the error with which a function stops the check, if it does.
func (c *checker) try(f func()) (err error) {
	defer func() { err = c.caught(recover()) }()
	f()
	return nil
}

// open reads a header that fits the instance, with the vehicles merged into types at random.
func open(t *testing.T, in *instance.Instance, method string, random *rand.Rand) (*checker, *subproblem) {
	t.Helper()
	var types []string
	var shifts []instance.Shift
	for v := range in.Fleet {
		shift := in.Shift(v)
		k := slices.IndexFunc(shifts, func(s instance.Shift) bool {
			return s.Start == shift.Start && s.End == shift.End && s.From == shift.From && random.IntN(4) > 0
		})
		if k < 0 {
			k, types, shifts = len(types), append(types, "\ntype"), append(shifts, shift)
		}
		types[k] += fmt.Sprint(" ", v+1)
	}
	for clock := -20; ; clock += 7 {
		header := fmt.Sprintf("topstmin certificate 1\ninfeasible\ngrid 0\nclock %d%s\nby %s\n", clock, strings.Join(types, ""), method)
		c := newChecker(t.Context(), strings.NewReader(header), nil)
		var root *subproblem
		err := c.try(func() { _, root = c.readHeader(in) })
		if err == nil {
			return c, root
		}
		require.ErrorContains(t, err, "a route may last until")
	}
}

// whole returns a route of the instance as the checker's nodes, from the start to the end.
func (p *problem) whole(route []int) []node {
	nodes := []node{start}
	for _, i := range route {
		nodes = append(nodes, node(i+1))
	}
	return append(nodes, p.last)
}

// typeOf returns the index of a vehicle's type.
func (p *problem) typeOf(vehicle int) int {
	return max(0, slices.IndexFunc(p.types, func(t *vehicleType) bool { return slices.Contains(t.vehicles, vehicle) }))
}

// drawer makes up the parts of steps.
type drawer struct {
	*rand.Rand
	c *checker
}

func (d drawer) between(least, most int) int64 { return int64(least + d.IntN(most-least+1)) }

// customers returns so many distinct customers, or all that there are.
func (d drawer) customers(count int64) (numbers []int64) {
	for _, k := range d.Perm(len(d.c.customers))[:min(int(count), len(d.c.customers))] {
		numbers = append(numbers, int64(d.c.customers[k]))
	}
	return numbers
}

// pairs returns some distinct pairs of nodes.
func (d drawer) pairs(count int64, depots bool) (numbers []int64) {
	seen := map[[2]int64]bool{}
	for range count {
		pair := [2]int64(d.customers(2))
		if depots && d.IntN(3) == 0 {
			side := d.IntN(2)
			pair[side] = -int64(side)
		}
		if !seen[pair] {
			seen[pair], numbers = true, append(numbers, pair[:]...)
		}
	}
	return numbers
}

// amounts returns some customers, each followed by so many amounts.
func (d drawer) amounts(each, least, most int) (numbers []int64) {
	for _, i := range d.customers(d.between(0, 9)) {
		numbers = append(numbers, i)
		for range each {
			numbers = append(numbers, d.between(least, most))
		}
	}
	return numbers
}

// cut returns the groups of a cut, which need not be valid.
func (d drawer) cut(word string, number int64) [][]int64 {
	head, set := []int64{number, d.between(0, len(d.c.routes)-1)}, d.customers(d.between(1, 4))
	switch word {
	case "reach":
		return [][]int64{head, set, set[:d.between(1, len(set))]}
	case "blossom":
		var teeth []int64
		for _, i := range set {
			teeth = append(teeth, i, append(d.customers(4), 0, -1)[d.IntN(6)])
		}
		return [][]int64{head, set, teeth}
	case "path":
		set = slices.Concat([][]int64{nil, nil, {0}, {-1}}[d.IntN(4)], set, [][]int64{nil, nil, {0}, {-1}}[d.IntN(4)])
		return [][]int64{append(head, d.between(-1, 1)), set}
	case "time":
		return [][]int64{append(head, d.c.longest/4*d.between(0, 5))}
	case "pairs":
		return [][]int64{{number, number % 64}, d.customers(d.between(3, 5)), d.pairs(d.between(0, 20), false)}
	case "rank":
		return [][]int64{{number, d.between(2, 5)}, d.amounts(1, 1, 4)}
	}
	return [][]int64{head, set}
}

// regions gives most customers a region, with the first slot that is free in it. A region holds each other customer
// with some chance.
func (d drawer) regions(chance float64) {
	taken := make([]uint64, d.c.last)
	for _, h := range d.c.customers {
		customers, partners, slots := []int64{int64(h)}, []int64{}, taken[h]
		for _, i := range d.c.customers {
			if i != h && d.Float64() < chance {
				customers, slots = append(customers, int64(i)), slots|taken[i]
				if d.c.conflicts[h][i] && d.IntN(3) > 0 {
					partners = append(partners, int64(i))
				}
			}
		}
		if chance < 1 && d.IntN(8) == 0 {
			customers, partners = nil, nil
		}
		slot := bits.TrailingZeros64(^slots)
		for _, i := range customers {
			taken[i] |= 1 << slot
		}
		d.c.setRegion([][]int64{{int64(h), int64(slot)}, customers, partners})
	}
}
