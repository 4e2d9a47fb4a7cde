// Mandatory customers: the k candidates whose distances to each other have the largest sum, or the
// smallest. This is the maximum diversity problem, which the paper leaves to a heuristic. Here a swap
// search finds a good set, and a branch and bound with a fixed budget makes it the best one. The
// budget suffices for the paper's sizes.

package generate

import (
	"cmp"
	"math"
	"slices"

	"github.com/topstmin/topstmin/instance"
)

const (
	// The branch and bound is tried on up to exactCandidates candidates, and gives up once it has
	// looked at exactBudget of them over all its nodes.
	exactCandidates = 300
	exactBudget     = 20_000_000
	// swapPasses ends a swap search that rounding keeps alive.
	swapPasses = 50
)

func (g *generator) addMandatory(count int, scattered bool) error {
	candidates := g.servableAlone()
	if len(candidates) < count {
		return inputErrorf("%s: %d customers are to be mandatory, but only %d fit a route of their own: raise the max duration or lower the percentage",
			instance.TextID(g.in.Name).Quote(), count, len(candidates))
	}
	weight := func(a, b int) float64 {
		if scattered {
			return g.distance(candidates[a], candidates[b])
		}
		return -g.distance(candidates[a], candidates[b])
	}
	chosen, _ := heaviest(len(candidates), count, weight, g.stopped)
	for _, a := range chosen {
		g.in.Nodes[candidates[a]].Mandatory = true
	}
	return nil
}

func (g *generator) servableAlone() []int {
	in := g.in
	closed := make([]bool, len(in.Nodes))
	for _, arc := range in.ForbiddenArcs {
		if arc[0] == in.Start {
			closed[arc[1]] = true
		}
		if arc[1] == in.End {
			closed[arc[0]] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(g.customers), func(i int) bool {
		return closed[i] || in.Schedule([]int{i}).Duration > in.MaxDuration
	})
}

// heaviest returns k of the items 0…n−1 with a large sum of weights over their pairs, and whether it is
// proven largest. Weights are symmetric, and 0 from an item to itself. A single item has no pairs, so for
// k = 1 it returns the one with the largest sum towards all others.
func heaviest(n, k int, weight func(a, b int) float64, stopped func() bool) (chosen []int, proven bool) {
	if k == 0 {
		return nil, true
	}
	order, totals := make([]int, n), make([]float64, n)
	for a := 0; a < n && !stopped(); a++ {
		order[a] = a
		for b := range a {
			w := weight(a, b)
			totals[a] += w
			totals[b] += w
		}
	}
	if stopped() {
		return nil, false
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(totals[b], totals[a]) })
	if k == 1 {
		return order[:1], true
	}
	ordered := func(a, b int) float64 { return weight(order[a], order[b]) }
	chosen = swapSearch(n, k, ordered, stopped)
	if n <= exactCandidates {
		chosen, proven = branchAndBound(n, chosen, ordered)
	}
	for i, a := range chosen {
		chosen[i] = order[a]
	}
	return chosen, proven
}

// swapSearch grows a set greedily from item 0, then replaces one item at a time while that gains.
func swapSearch(n, k int, weight func(a, b int) float64, stopped func() bool) []int {
	pull, inside := make([]float64, n), make([]bool, n) // pull sums the weights towards the set
	toggle := func(a int) {
		inside[a] = !inside[a]
		for b := range pull {
			if inside[a] {
				pull[b] += weight(a, b)
			} else {
				pull[b] -= weight(a, b)
			}
		}
	}
	// addBest keeps the given item unless another is better.
	addBest := func(best int) int {
		for a := range pull {
			if !inside[a] && pull[a] > pull[best] {
				best = a
			}
		}
		toggle(best)
		return best
	}
	chosen := make([]int, k)
	for i := range chosen {
		chosen[i] = addBest(slices.Index(inside, false))
	}
	for pass, changed := 0, true; changed && pass < swapPasses && !stopped(); pass++ {
		changed = false
		for i, a := range chosen {
			toggle(a)
			chosen[i] = addBest(a)
			changed = changed || chosen[i] != a
		}
	}
	return chosen
}

// subsetSearch enumerates sets in increasing order of their items. With r items still to come, one
// of them adds at most its pull towards the set so far, plus half of its r−1 largest weights.
type subsetSearch struct {
	weights   [][]float64
	halfTop   [][]float64 // halfTop[a][r] is half the sum of a's r largest weights
	pulls     [][]float64 // by depth
	top       []float64
	set, best []int
	bestSum   float64
	budget    int
}

func branchAndBound(n int, start []int, weight func(a, b int) float64) ([]int, bool) {
	k := len(start)
	s := subsetSearch{best: start, budget: exactBudget, set: make([]int, k), top: make([]float64, k)}
	for a := range n {
		row := make([]float64, n)
		for b := range row {
			row[b] = weight(a, b)
		}
		others := slices.Delete(slices.Clone(row), a, a+1)
		slices.Sort(others)
		half := make([]float64, k)
		for r := 1; r < k; r++ {
			half[r] = half[r-1] + float64(others[n-1-r]/2)
		}
		s.weights, s.halfTop = append(s.weights, row), append(s.halfTop, half)
	}
	for i, a := range start {
		for _, b := range start[:i] {
			s.bestSum += s.weights[a][b]
		}
	}
	for range k + 1 {
		s.pulls = append(s.pulls, make([]float64, n))
	}
	s.extend(0, 0, 0)
	return s.best, s.budget > 0
}

// extend completes set[:depth], whose pairs weigh sum, with items from first on.
func (s *subsetSearch) extend(depth, first int, sum float64) {
	n, left := len(s.weights), len(s.set)-depth
	if left == 0 {
		if sum > s.bestSum {
			s.bestSum = sum
			copy(s.best, s.set)
		}
		return
	}
	s.budget -= n - first
	pull := s.pulls[depth]
	if sum+s.mostToGain(pull, first, left) <= s.bestSum {
		return
	}
	for a := first; a <= n-left && s.budget > 0; a++ {
		s.set[depth] = a
		if left > 1 {
			next, row := s.pulls[depth+1], s.weights[a]
			for b := a + 1; b < n; b++ {
				next[b] = pull[b] + row[b]
			}
		}
		s.extend(depth+1, a+1, sum+pull[a])
	}
}

func (s *subsetSearch) mostToGain(pull []float64, first, left int) float64 {
	top := s.top[:left] // ascending
	for i := range top {
		top[i] = math.Inf(-1)
	}
	for a := first; a < len(pull); a++ {
		gain := pull[a] + s.halfTop[a][left-1]
		if gain <= top[0] {
			continue
		}
		i := 1
		for ; i < left && top[i] < gain; i++ {
			top[i-1] = top[i]
		}
		top[i-1] = gain
	}
	most := 0.0
	for _, gain := range top {
		most += gain
	}
	return most
}
