package pricing

// A coarse search compares labels on time and cost alone, so it would keep those that fill the vehicle early. Where loads
// bind, its labels therefore pay a price for their load while they grow, which is refunded before they are joined.

// loadPriceShares are what a full load pays, as a share of the floor. Searches take them in turn.
var loadPriceShares = [...]float64{0, 0.6, 0.3, 0.85}

// fullShare is the share of the capacity from which a route shows that loads bind.
const fullShare = 0.8

// watchLoad chooses the next price on load, given the routes of a search.
func (g *History) watchLoad(graph *Graph, routes []Route) {
	if len(routes) == 0 {
		g.loadPrice += min(g.loadPrice, 1)
		return
	}
	var load int64
	for _, i := range routes[0].Customers {
		load += int64(graph.demand[i])
	}
	g.loadPrice++
	if float64(load) <= fullShare*float64(graph.full) {
		g.loadPrice = 0
	}
}

// loadPrice returns the cost of a tick of load in the current search.
func (l *Labeller) loadPrice(floor float64) int64 {
	if !l.limits.Coarse || floor <= 0 || l.graph.full == 0 {
		return 0
	}
	const most = unreached / horizon / 4
	return int64(min(loadPriceShares[l.history.loadPrice%len(loadPriceShares)]*floor/l.unit/float64(l.graph.full), most))
}

// chargeLinks adds the price of each node's demand to the links that lead there.
func (l *Labeller) chargeLinks(price int64) {
	for d := 0; d < l.directions() && price != 0; d++ {
		for i := range l.sides[d].nodes {
			links := l.sides[d].nodes[i].links
			for k := range links {
				links[k].cost += price * int64(l.graph.demand[i])
			}
			l.work += int64(len(links))
		}
	}
}

// refund takes the price of their load out of the cost of a direction's labels.
func (l *Labeller) refund(d int, price int64) {
	for i := 0; i < l.size && price != 0; i++ {
		labels := l.sides[d].nodes[i].labels
		for k := range labels {
			labels[k].cost -= price * int64(labels[k].load)
		}
	}
}
