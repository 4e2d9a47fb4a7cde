// Forbidden arcs come in symmetric pairs. A pair of a mandatory customer and the start or the end is
// never among them, so that the customer keeps a route of its own.

package generate

import "github.com/topstmin/topstmin/instance"

// classless marks a node that is in no class.
const classless = -1

func (g *generator) addForbidden(pairs int, byCluster bool) error {
	n := len(g.in.Nodes)
	roles, size := g.roles()
	if most := n*(n-1)/2 - size[terminal]*size[mandatory]; pairs > most {
		return inputErrorf("%s: %d arcs are to be forbidden, but at most %d can be if mandatory customers keep their arcs to the start and the end",
			instance.TextID(g.in.Name).Quote(), 2*pairs, 2*most)
	}
	var chosen pairSet
	if byCluster {
		chosen = g.forbidByCluster(pairs, g.clusters(), g.incompatible())
	} else {
		chosen = g.forbidByDegree(pairs, roles, size)
	}
	for _, arc := range g.in.ForbiddenArcs {
		chosen.has[arc[0]*n+arc[1]] = false
	}
	for i := range n {
		for j := range n {
			if chosen.holds(i, j) {
				g.in.ForbiddenArcs = append(g.in.ForbiddenArcs, [2]int{i, j})
			}
		}
	}
	return nil
}

// The classes of DPI.
const (
	terminal = iota
	mandatory
	optional
)

func (g *generator) roles() (roles []int, size [classes]int) {
	for i, node := range g.in.Nodes {
		role := optional
		if !g.in.IsCustomer(i) {
			role = terminal
		} else if node.Mandatory {
			role = mandatory
		}
		roles = append(roles, role)
		size[role]++
	}
	return roles, size
}

// draw picks want[b] of the room[b] pairs of each block, all choices being equally likely.
func (g *generator) draw(class []int, want, room quota) pairSet {
	chosen := newPairSet(len(class))
	for i, k := range class {
		for j, w := range class[:i] {
			if k == classless || w == classless {
				continue
			}
			b := blockOf[k][w]
			if want[b] > 0 && g.random.below(room[b]) < want[b] {
				chosen.setBoth(i, j, true)
				want[b]--
			}
			room[b]--
		}
	}
	return chosen
}

// forbidByDegree minimises the most arcs that leave any node.
func (g *generator) forbidByDegree(pairs int, roles []int, size [classes]int) pairSet {
	p := balance{room: allPairs(size), weight: size}
	p.load = p.room.degrees()
	p.room[blockOf[terminal][mandatory]] = 0
	chosen := g.draw(roles, p.solve(pairs), p.room)
	for role := range classes {
		var members []int
		for i := range roles {
			if roles[i] == role {
				members = append(members, i)
			}
		}
		g.level(chosen, members)
	}
	return chosen
}

// level moves pairs from one member to another until their degrees differ by at most 1. A node of
// higher degree than another always has a partner that the other lacks.
func (g *generator) level(chosen pairSet, members []int) {
	excess, sum := make([]int, len(members)), 0
	for m, i := range members {
		for j := range chosen.n {
			if chosen.holds(i, j) {
				excess[m]++
				sum++
			}
		}
	}
	for m := range members {
		target := sum / (len(members) - m)
		if g.random.below(len(members)-m) < sum%(len(members)-m) {
			target++
		}
		excess[m] -= target
		sum -= target
	}
	needy := 0
	for m, from := range members {
		for ; excess[m] > 0; excess[m]-- {
			for excess[needy] >= 0 {
				needy++
			}
			to, partner := members[needy], g.random.below(chosen.n)
			for partner == to || !chosen.holds(from, partner) || chosen.holds(to, partner) {
				partner = (partner + 1) % chosen.n
			}
			chosen.setBoth(from, partner, false)
			chosen.setBoth(to, partner, true)
			excess[needy]++
		}
	}
}

// incompatible draws the blocks of two clusters that are to be kept apart: at least one of the three.
func (g *generator) incompatible() (apart [len(blocks)]bool) {
	bits := 1 + g.random.below(1<<classes-1)
	for b := range classes {
		apart[b] = bits>>b&1 == 1
	}
	return apart
}

// forbidByCluster minimises first the arcs left between incompatible clusters, and then the most arcs
// that lead from any cluster to customers. The start and the end are in no cluster, so their arcs help
// neither aim, and go only when no other is left.
func (g *generator) forbidByCluster(pairs int, cluster []int, apart [len(blocks)]bool) pairSet {
	var size [classes]int
	for _, i := range g.customers {
		size[cluster[i]]++
	}
	all := allPairs(size)
	var first, second quota
	for b := range all {
		if apart[b] {
			first[b] = all[b]
		} else {
			second[b] = all[b]
		}
	}
	var want quota
	for _, room := range [...]quota{first, second} {
		p := balance{room: room, weight: [classes]int{1, 1, 1}}
		for k := range classes {
			p.load[k] = all.degrees()[k] - want.degrees()[k]
		}
		for b, count := range p.solve(min(pairs-want.total(), room.total())) {
			want[b] += count
		}
	}
	chosen := g.draw(cluster, want, all)
	g.forbidAtTerminals(chosen, pairs-want.total())
	return chosen
}

func (g *generator) forbidAtTerminals(chosen pairSet, pairs int) {
	roles, _ := g.roles()
	var free [][2]int
	for i, role := range roles {
		for j := 0; role == terminal && j < len(roles); j++ {
			if roles[j] == optional || roles[j] == terminal && j > i {
				free = append(free, [2]int{i, j})
			}
		}
	}
	for k, pair := range free {
		if g.random.below(len(free)-k) < pairs {
			chosen.setBoth(pair[0], pair[1], true)
			pairs--
		}
	}
}
