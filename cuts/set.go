// Set cuts: if no route can visit all of the customers U, then for a customer set S ⊇ U,
//
//	r(S) ≥ y(U) − (|U| − 2),    |U| ≥ 2.
//
// With S = U this is x(E(U)) ≤ |U| − 2. That no route can is shown by the bound of Held and Karp on shortest times,
// which allow for detours through other customers. A 1-tree bounds a closed tour on symmetric times, so the tour is
// closed by an edge from the end to the start at no cost, and each pair counts its quicker direction.

package cuts

import (
	"math"
	"slices"
)

const (
	toursPerPoint = 6       // bounds computed afresh
	maxTourSize   = 60      // customers
	ascentSteps   = 25      // of the subgradient method
	maxVerdicts   = 1 << 14 // remembered bounds
	// wellVisited is the least visit of a member of U, as each takes 1 − y from the violation.
	wellVisited = 0.7
)

type tours struct {
	budget   int
	verdicts map[uint64]bool // whether a set is too long
	tour     []int32

	cost, penalty, reach []float64
	degree, parent, open []int
}

func (s *Separator) findSetInGrowth() {
	g, t := &s.growth, &s.tours
	// Only the stages up to the last one that could be violated need a tour.
	last, missing := -1, 0.0
	for k, i := range g.order {
		if s.visits[i] >= wellVisited {
			missing += 1 - s.visits[i]
		}
		if 2-missing-g.entries[k] > minViolation {
			last = k
		}
	}
	t.tour, missing = append(t.tour[:0], 0, s.end), 0
	length := s.shortest(0, s.end)
	var best []int32
	stage, violation := 0, minViolation
	for k, i := range g.order[:last+1] {
		if s.visits[i] >= wellVisited {
			if len(t.tour)-2 == maxTourSize {
				break
			}
			missing += 1 - s.visits[i]
			length += s.insert(i)
		}
		if v := 2 - missing - g.entries[k]; len(t.tour) > 3 && length > s.net.Limit() && v > violation-zero {
			best, stage, violation = append(best[:0], t.tour...), k, v
		}
	}
	if best == nil || !s.tooLong(best) {
		return
	}
	if fewer := s.thinned(best); len(fewer) < len(best) && s.tooLong(fewer) {
		best = fewer
	}
	members := best[1 : len(best)-1]
	s.offer(s.entryCut(Set, s.padded(g.order[:stage+1]), members, float64(len(members)-2)))
}

// shortest returns the least time between two nodes in either direction, capped where it alone is too long.
//
// The cap cannot make a cut invalid, however tiny the limit: any two nodes of one feasible route are within the limit
// of each other, so a set that fits a route never meets it.
func (g *graph) shortest(i, j int32) float64 {
	return min(g.closure[int(i)*g.size+int(j)], g.closure[int(j)*g.size+int(i)], 2*g.net.Limit())
}

// insert puts a customer at its cheapest place in the tour, and returns the time that it adds.
func (s *Separator) insert(i int32) float64 {
	t := &s.tours
	place, least := 1, math.Inf(1)
	toPrevious := s.shortest(i, 0)
	for k := 1; k < len(t.tour); k++ {
		toNext := s.shortest(i, t.tour[k])
		if added := toPrevious + toNext - s.shortest(t.tour[k-1], t.tour[k]); added < least {
			place, least = k, added
		}
		toPrevious = toNext
	}
	t.tour = slices.Insert(t.tour, place, i)
	s.charge(10 * len(t.tour))
	return least
}

// thinned drops the customers that a tour needs least to stay too long, as a smaller U gives a stronger cut.
func (s *Separator) thinned(tour []int32) []int32 {
	tour = slices.Clone(tour)
	spare := s.length(tour) - 1.01*s.net.Limit()
	for len(tour) > 4 {
		best, score, saved := 0, math.Inf(1), 0.0
		for k := 1; k < len(tour)-1; k++ {
			detour := s.shortest(tour[k-1], tour[k]) + s.shortest(tour[k], tour[k+1]) - s.shortest(tour[k-1], tour[k+1])
			if v := detour / (1.05 - s.visits[tour[k]]); detour < spare && v < score {
				best, score, saved = k, v, detour
			}
		}
		s.charge(15 * len(tour))
		if best == 0 {
			break
		}
		tour, spare = slices.Delete(tour, best, best+1), spare-saved
	}
	return tour
}

func (g *graph) length(tour []int32) float64 {
	sum := 0.0
	for k := 1; k < len(tour); k++ {
		sum += g.shortest(tour[k-1], tour[k])
	}
	return sum
}

// untangle shortens a tour by reversing parts of it.
func (s *Separator) untangle(tour []int32) {
	tiny := roundingMargin * s.net.Limit()
	for improved := true; improved && s.charge(8*len(tour)*len(tour)); {
		improved = false
		for a := 1; a < len(tour)-2; a++ {
			for b := a + 1; b < len(tour)-1; b++ {
				kept := s.shortest(tour[a-1], tour[a]) + s.shortest(tour[b], tour[b+1])
				if s.shortest(tour[a-1], tour[b])+s.shortest(tour[a], tour[b+1]) < kept-tiny {
					slices.Reverse(tour[a : b+1])
					improved = true
				}
			}
		}
	}
}

// tooLong reports whether it is proven that no route visits all customers of a tour from the start to the end. It may
// reorder them.
func (s *Separator) tooLong(tour []int32) bool {
	t, key := &s.tours, setKey(tour)
	// A remembered "no" only costs a cut. A "yes" is always proven afresh, so no clash of keys can cost a plan.
	if verdict, known := t.verdicts[key]; known && !verdict || t.budget <= 0 {
		return false
	}
	if t.verdicts == nil || len(t.verdicts) >= maxVerdicts {
		t.verdicts = map[uint64]bool{}
	}
	t.budget--
	s.untangle(tour)
	length := s.length(tour)
	t.verdicts[key] = length > s.net.Limit() && s.heldKarp(tour, length) > s.net.Limit()*(1+roundingMargin)
	return t.verdicts[key]
}

// heldKarp returns a lower bound on the time of a path from the first node to the last through all others. It climbs
// towards the known length of one such path, and stops once it passes the limit.
func (s *Separator) heldKarp(nodes []int32, known float64) float64 {
	t, n := &s.tours, len(nodes)
	t.cost = t.cost[:0]
	for _, i := range nodes {
		for _, j := range nodes {
			t.cost = append(t.cost, s.shortest(i, j))
		}
	}
	t.penalty, t.reach = slices.Grow(t.penalty[:0], n)[:n], slices.Grow(t.reach[:0], n)[:n]
	t.degree, t.parent = slices.Grow(t.degree[:0], n)[:n], slices.Grow(t.parent[:0], n)[:n]
	clear(t.penalty)
	best, stepFactor := 0.0, 1.5
	for range ascentSteps {
		bound := t.oneTree(n)
		best = max(best, bound-t.penaltyRounding())
		norm := 0
		for _, d := range t.degree[1 : n-1] {
			norm += (d - 2) * (d - 2)
		}
		if norm == 0 || best > s.net.Limit()*(1+roundingMargin) || !s.charge(2*n*n) {
			break
		}
		step := stepFactor * (known - bound) / float64(norm)
		for k := 1; k < n-1; k++ {
			t.penalty[k] += step * float64(t.degree[k]-2)
		}
		stepFactor *= 0.93
	}
	return best
}

// penaltyRounding bounds the error that the penalties, which cancel only in exact arithmetic, bring to oneTree.
func (t *tours) penaltyRounding() float64 {
	n := float64(len(t.penalty))
	return 0x1p-49 * n * n * max(slices.Max(t.penalty), -slices.Min(t.penalty))
}

// oneTree joins the customers by Prim's algorithm, and each depot to its nearest customer, and returns the bound
// that this gives under the penalties.
func (t *tours) oneTree(n int) float64 {
	clear(t.degree)
	sum := 0.0
	t.open = t.open[:0]
	for k := 1; k < n-1; k++ {
		sum -= 2 * t.penalty[k]
		t.reach[k] = math.Inf(1)
		t.open = append(t.open, k)
	}
	for _, depot := range [2]int{0, n - 1} {
		nearest, row := 1, t.cost[depot*n:]
		for k := 2; k < n-1; k++ {
			if row[k]+t.penalty[k] < row[nearest]+t.penalty[nearest] {
				nearest = k
			}
		}
		sum += row[nearest] + t.penalty[nearest]
		t.degree[nearest]++
	}
	last, open := 1, t.open[1:]
	for len(open) > 0 {
		nearest, row := 0, t.cost[last*n:]
		for p, k := range open {
			if c := row[k] + t.penalty[k] + t.penalty[last]; c < t.reach[k] {
				t.reach[k], t.parent[k] = c, last
			}
			if t.reach[k] < t.reach[open[nearest]] {
				nearest = p
			}
		}
		last, open[nearest] = open[nearest], open[len(open)-1]
		open = open[:len(open)-1]
		sum += t.reach[last]
		t.degree[last]++
		t.degree[t.parent[last]]++
	}
	return sum
}
