// The places of a working day, and the roads between them. All is drawn and computed in whole numbers, but for one
// square root, so that no processor rounds it differently.

package generate

import (
	"context"
	"math"
)

// kilometre is in the unit of a place.
const kilometre = 100

// A place is so far east and north of the county's middle.
type place struct{ x, y int }

// A county is a square of 30 km with towns in it.
type county struct {
	random source
	towns  []place
}

func newCounty(random source, customers int) county {
	c := county{random: random}
	for range 4 + customers/100 {
		c.towns = append(c.towns, c.anywhere(12*kilometre))
	}
	return c
}

func (c county) anywhere(reach int) place {
	return place{c.random.between(-reach, reach), c.random.between(-reach, reach)}
}

// address returns a place in a town, or one time in five in the open country.
func (c county) address() place {
	if c.random.chance(20) {
		return c.anywhere(15 * kilometre)
	}
	p := pick(c.random, c.towns...)
	for range 3 { // A sum of draws makes a town densest at its centre.
		step := c.anywhere(3 * kilometre / 2)
		p = place{p.x + step.x, p.y + step.y}
	}
	return p
}

// roadTimes returns the minutes between all places, to a tenth. Neighbours in the list that are one place share their times.
func (c county) roadTimes(ctx context.Context, places []place) ([][]float64, error) {
	times := make([][]float64, len(places))
	repeats := func(i int) bool { return i > 0 && places[i] == places[i-1] }
	for i := range places {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		times[i] = make([]float64, len(places))
		for j := range i {
			switch {
			case repeats(i):
				times[i][j], times[j][i] = times[i-1][j], times[j][i-1]
			case repeats(j):
				times[i][j], times[j][i] = times[i][j-1], times[j-1][i]
			default:
				times[i][j], times[j][i] = c.road(places[i], places[j])
			}
		}
	}
	return times, nil
}

// road takes 1.6 to 1.8 minutes for each kilometre of the straight line, and 1 to 4 more in each direction, for parking and
// one-way streets. So a detour is now and then a little faster than the direct way.
func (c county) road(a, b place) (there, back float64) {
	dx, dy := a.x-b.x, a.y-b.y
	tenths := int(math.Sqrt(float64(dx*dx+dy*dy))) * c.random.between(160, 180) / (10 * kilometre)
	return float64(tenths+c.random.between(10, 40)) / 10, float64(tenths+c.random.between(10, 40)) / 10
}
