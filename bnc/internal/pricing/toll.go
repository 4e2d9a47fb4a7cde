package pricing

// A coarse search compares labels on time and cost alone, so it would keep those that fill the vehicle early. Where loads
// bind, its labels therefore pay a toll on their load while they grow, and get it back before they are joined.

// tollShares are what a full load pays, as a share of the floor. Searches take them in turn.
var tollShares = [...]float64{0, 0.6, 0.3, 0.85}

// fullShare is the share of the capacity from which a route shows that loads bind.
const fullShare = 0.8

// watchLoad chooses the next toll, given the routes of a search.
func (g *Guide) watchLoad(graph *Graph, routes []Route) {
	if len(routes) == 0 {
		g.toll += min(g.toll, 1)
		return
	}
	var load int64
	for _, i := range routes[0].Customers {
		load += graph.demand[i]
	}
	if g.toll++; float64(load) < fullShare*horizon {
		g.toll = 0
	}
}

// loadToll returns the cost of a tick of load in the current search.
func (l *Labeller) loadToll(floor float64) int64 {
	if !l.limits.Coarse || floor <= 0 {
		return 0
	}
	const most = unreached / horizon / 4
	return int64(min(tollShares[l.guide.toll%len(tollShares)]*floor/l.unit/horizon, most))
}

// chargeLinks adds the toll for each node's demand to the links that lead there.
func (l *Labeller) chargeLinks(toll int64) {
	for d := 0; d < l.directions() && toll != 0; d++ {
		for i := range l.sides[d].nodes {
			links := l.sides[d].nodes[i].links
			for k := range links {
				links[k].cost += toll * l.graph.demand[i]
			}
			l.work += int64(len(links))
		}
	}
}

// refund takes the toll out of the cost of a direction's labels.
func (l *Labeller) refund(d int, toll int64) {
	for i := 0; i < l.size && toll != 0; i++ {
		labels := l.sides[d].nodes[i].labels
		for k := range labels {
			labels[k].cost -= toll * int64(labels[k].load)
		}
	}
}
