package routes

// An ng-violation is a stretch of a route that begins and ends at the same customer, or at two in conflict. Ng-memory
// forbids it, but labels that remember different things never dominate each other, and over a long stretch they multiply. So
// violations count only up to a number of legs, which grows for as long as pricing stays affordable.

import (
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/pricing"
)

const (
	// violationsPerRoute is how many violations of one route are forbidden at a time. The others often go with them.
	violationsPerRoute = 2
	// Violations of up to shortLegs legs are forbidden at once in the first eagerFinds routes of a pricing, as far as those
	// gain eagerGain of what the best one does. Without that the sample of docs/benchmarks.md takes 1.1 times the work.
	shortLegs, eagerFinds, eagerGain = 3, 300, 0.2
)

// An ngMemory grows the neighbourhoods that routes remember. It never forbids a feasible route.
type ngMemory struct {
	*env
	pricer    *pricer
	memory    *pricing.Memory
	eagerLegs int // of a violation that is forbidden as soon as pricing meets it
	maxLegs   int // of a violation that counts
	frozenAt  int // the number of arcs with which longer ones proved too hard, or 0
}

// violations returns up to that many of a route's violations within a number of legs, the shortest first.
func (n *ngMemory) violations(route []int, maxLegs, most int) (found [][]int) {
	for legs := 1; legs <= min(maxLegs, len(route)-1); legs++ {
		for first := range len(route) - legs {
			if i, j := route[first], route[first+legs]; i == j || n.net.Conflict(i, j) {
				if found = append(found, route[first:first+legs+1]); len(found) == most {
					return found
				}
			}
		}
	}
	return found
}

// forbid rules out the violations of a solution that are short enough to count, and reports whether it could for any.
func (n *ngMemory) forbid(shares []share) bool {
	var violations [][]int
	for _, s := range shares {
		if !s.proper {
			violations = append(violations, n.violations(s.customers, n.maxLegs, violationsPerRoute)...)
			n.host.Spend(int64(3 * len(s.customers) * len(s.customers)))
		}
	}
	n.centre.loosen()
	return n.remember(violations)
}

// separate forbids the conflicts of a solution that are part of a large block, and reports whether there were any.
func (n *ngMemory) separate(shares []share) bool {
	grown := n.memory
	if n.certifying || n.frozenAt > 0 || n.pricer.exactWork > n.limits.cut {
		return false
	}
	for _, s := range shares {
		for k := 0; k < len(s.customers) && !s.proper; k++ {
			for _, j := range s.customers[min(k+shortLegs+1, len(s.customers)):] {
				if i := s.customers[k]; n.net.Conflict(i, j) {
					grown = grown.Separated(n.net, i, j, n.net.Size()/4)
					n.host.Spend(2000)
				}
			}
		}
	}
	n.centre.loosen()
	return n.adopt(grown)
}

// adopt changes to a memory that has grown, and reports whether it has.
func (n *ngMemory) adopt(grown *pricing.Memory) bool {
	if grown == n.memory {
		return false
	}
	n.memory = grown
	n.pricer.labeller.SetMemory(grown)
	n.pricer.banDisallowed("growing the ng-memory")
	return true
}

// filter takes the finds with short violations out of a pricing's best, and returns those violations. To forbid them at once
// saves the rounds that the master would take to build on such routes, and to recover from their loss.
func (n *ngMemory) filter(finds []find) (kept []find, violations [][]int) {
	for k, f := range finds {
		switch found := n.violations(f.customers, n.eagerLegs, violationsPerRoute); {
		case len(found) > 0 && k < eagerFinds && f.gain > eagerGain*finds[0].gain:
			violations = append(violations, found...)
		case len(found) == 0 || n.eagerLegs < n.net.Size():
			kept = append(kept, f)
		}
	}
	n.host.Spend(int64(100 * len(finds)))
	return kept, violations
}

// remember grows the memory over the violations, and reports whether it now forbids any.
func (n *ngMemory) remember(violations [][]int) bool {
	return n.adopt(n.memory.Grown(n.net, violations)) && slices.ContainsFunc(violations, n.pricer.labeller.Forbids)
}

// widen lengthens the violations that count, if the solution has longer ones and pricing has room for them.
func (n *ngMemory) widen(shares []share) bool {
	longest := 0
	for _, s := range shares {
		if !s.proper {
			longest = max(longest, len(s.customers))
		}
	}
	if n.maxLegs >= longest || n.pricer.exactWork > n.limits.widen || n.frozenAt > 0 && 2*n.pricer.arcs() > n.frozenAt {
		return false
	}
	n.maxLegs, n.frozenAt = n.maxLegs*3/2, 0
	if n.pricer.exactWork < n.limits.cheap {
		n.maxLegs *= 2
	}
	return true
}
