package heur

var lengthShare = tune("mu", 0.1) // the price of time within the limit, as a share of the rate

// trim drops customers from each late route for as long as the time saved is worth more than they are.
func (e *editor) trim() {
	for r := range e.vehicles() {
		for e.routes[r].length > e.limit {
			c := e.leastUseful(r)
			if c == none {
				break
			}
			e.drop(c)
		}
	}
}

// leastUseful returns the optional customer of the late route r that is worth least for the penalty that its removal
// saves, or none if each is worth more than that. A removal that would leave an unusable arc saves nothing.
func (e *editor) leastUseful(r int32) int32 {
	stops := e.stops
	excess := e.routes[r].length - e.limit
	weight := lengthShare * e.rate / e.penalty
	worst, worstValue, worstSaving := int32(none), e.penalty, 1.0
	prev := &stops[e.first(r)]
	for c := prev.next; e.isCustomer(c); c = prev.next {
		at := &stops[c]
		saving := prev.out + at.out - e.legs[prev.node][stops[at.next].node]
		if e.routes[r].size == 1 {
			saving = excess
		}
		if value := e.value(c); value*worstSaving < worstValue*saving*(1+weight) && !e.mandatory[c] {
			if saving >= excess {
				saving = excess + e.lateness() + weight*saving
			}
			if value*worstSaving < worstValue*saving {
				worst, worstValue, worstSaving = c, value, saving
			}
		}
		prev = at
	}
	e.count(costPlace * int(e.routes[r].size+1))
	return worst
}

var lateShare = tune("late", 0.1)

// lateness is the excess that a route is charged for being late at all, or one late by a hair would pass for a plan.
func (e *editor) lateness() float64 { return lateShare / e.rate }
