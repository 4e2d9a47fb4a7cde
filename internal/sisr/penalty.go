package sisr

import "math"

const (
	penaltyStep  = 0.04 // a penalty's relative change in a step, when all routes or none break the rule
	streakLength = 30   // the steps on one side of the aim after which that has doubled
)

// A Penalty adapts, so that a search moves along a limit from both sides.
type Penalty struct {
	Weight      float64
	Least, Most float64
	rising      bool
	streak      float64
}

// Adapt raises the weight if the share of routes that break the rule exceeds its aim by a positive surplus, and
// otherwise lowers it. It moves ever faster while the search stays on one side, because profits may span many orders
// of magnitude.
func (p *Penalty) Adapt(surplus float64) {
	if (surplus > 0) != p.rising {
		p.rising, p.streak = surplus > 0, 0
	}
	p.streak++
	factor := 1 + math.Abs(surplus)*penaltyStep*(1+p.streak/streakLength)
	if p.rising {
		p.Weight = min(p.Weight*factor, p.Most)
	} else {
		p.Weight = max(p.Weight/factor, p.Least)
	}
}
