package heur

const (
	lengthShare = 0.17 // the weight of time within the limit, as a share of the rate
	lateShare   = 0.2  // of a typical customer's worth: the charge for being late at all
	// A route whose excess is worth more than stringExcess customers loses a whole run, with the chance pTrimString.
	stringExcess, pTrimString = 1.7, 0.85
)

// trim drops customers from each late route for as long as the time saved is worth more than they are.
func (e *editor) trim() {
	for r := range e.vehicles() {
		if !e.routes[r].stale && e.routes[r].length > e.limit+stringExcess/e.rate && e.Chance(pTrimString) {
			e.trimString(r)
		}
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
		saving := prev.out + at.out - e.Legs[prev.node][stops[at.next].node]
		if e.routes[r].size == 1 {
			saving = excess
		}
		if value := e.value(c); value*worstSaving < worstValue*saving*(1+weight) && !e.Mandatory[c] {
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

// lateness is the excess that a route is charged for being late at all, or one late by a hair would pass for a plan.
func (e *editor) lateness() float64 { return lateShare / e.rate }

// trimString drops from the late, measured route r the run of optional customers that is worth least for the time that
// it saves. One by one, the customers of a remote cluster each save too little to be dropped.
func (e *editor) trimString(r int32) {
	stops := e.stops
	excess := e.routes[r].length - e.limit
	wanted := excess * e.Between(0.5, 1)
	var from, until int32 = none, none
	least := e.penalty
	// The run lies strictly between u and v, and is the shortest after u that saves the time wanted.
	u, worth := e.first(r), 0.0
	for v := stops[u].next; u != v; {
		saving := stops[v].forward - stops[u].forward - e.leg(u, v)
		e.count(costPlace)
		if saving < wanted && e.isCustomer(v) && !e.Mandatory[v] {
			worth += e.value(v)
			v = stops[v].next
			continue
		}
		if useful := min(saving, excess); saving > wanted/2 && worth < least*useful {
			from, until, least = stops[u].next, v, worth/useful
		}
		if u = stops[u].next; u != v {
			worth -= e.value(u)
		} else if e.isCustomer(v) {
			v, worth = stops[v].next, 0
		}
	}
	for from != until {
		next := stops[from].next
		e.drop(from)
		from = next
	}
	e.routes[r].broken = false
}
