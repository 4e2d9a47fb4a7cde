package checker

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/internal/brute"
)

// sequences calls visit for each sequence of distinct customers that goes on from a route.
func sequences(customers []node, route []int, visit func([]int)) {
	for _, i := range customers {
		if !slices.Contains(route, int(i-1)) {
			longer := append(slices.Clone(route), int(i-1))
			visit(longer)
			sequences(customers, longer, visit)
		}
	}
}

func TestATypeCanDriveExactlyTheRoutesOfItsVehicles(t *testing.T) {
	for seed := range 400 * *Soak {
		in := awkward(seed, 4)
		c, _ := open(t, in, "routes", rand.New(rand.NewPCG(seed, 0)))
		for _, kind := range c.types {
			feasible := map[string]bool{}
			for _, v := range kind.vehicles {
				for _, route := range brute.RoutesOf(in, v) {
					feasible[fmt.Sprint(route)] = true
				}
			}
			sequences(c.customers, nil, func(route []int) {
				if want := feasible[fmt.Sprint(route)]; want != kind.canDrive(c.whole(route)) {
					t.Fatalf("seed %d: route %v of the vehicles %v is feasible: %t", seed, route, kind.vehicles, want)
				}
			})
		}
	}
}

func TestTheRulesThatAreIgnoredOnlyRulePlansOut(t *testing.T) {
	routes := 0
	for seed := range 150 * *Soak {
		in := brute.SizedRound(seed, 4)
		for i := range in.Nodes {
			in.Nodes[i].Crew = 0
		}
		for v := range in.Fleet {
			in.Fleet[v].SpeedFactor = 0
		}
		c, _ := open(t, in, "routes", rand.New(rand.NewPCG(seed, 0)))
		for v := range max(1, len(in.Fleet)) {
			for _, route := range brute.RoutesOf(in, v) {
				routes++
				require.True(t, c.types[c.typeOf(v)].canDrive(c.whole(route)), "seed %d: route %v of vehicle %d", seed, route, v)
			}
		}
	}
	assert.Greater(t, routes, 500)
}

func TestEveryPartOfAFeasibleRouteCanBeDriven(t *testing.T) {
	for seed := range 200 * *Soak {
		in := awkward(seed, 5)
		c, _ := open(t, in, "arcs 1 |", rand.New(rand.NewPCG(seed, 0)))
		for v := range max(1, len(in.Fleet)) {
			for _, route := range brute.RoutesOf(in, v) {
				nodes := c.whole(route)
				for from := range nodes {
					for to := from + 2; to <= len(nodes); to++ {
						if !c.drivable(nodes[from:to]) {
							t.Fatalf("seed %d: %v of the route %v", seed, nodes[from:to], nodes)
						}
					}
				}
			}
		}
	}
}

func TestGoal(t *testing.T) {
	in := parse(t, `{"vehicles": 1, "max_duration": 10, "end": 1, "nodes": [{"x": 0, "y": 0, "profit": 7},
		{"x": 1, "y": 0, "profit": 10}, {"x": 2, "y": 0, "profit": 19.75}, {"x": 99, "y": 0, "profit": 3}]}`)
	c, _ := open(t, in, "routes", nil)
	for _, test := range []struct {
		bound, grid float64
		want        string
	}{
		{17, 0, "10.000001"},
		{17.5, 10, "19.75"},      // The customer out of reach is not on the grid, and does not count.
		{16.875, 10, "9.875001"}, // A plan near the grid's 10 may earn up to 10.25.
		{26.75, 0.25, "20"},
		{1e15, 0, "1000000000000003"},
		{-5, 0, "-11.999999"},
	} {
		c.setGoal(Claim{Bound: test.bound}, test.grid)
		want, _ := new(big.Rat).SetString(test.want)
		assert.Equal(t, want.String(), c.goal.String(), "%+v", test)
	}
}

func TestScaledRoundsDownOrFails(t *testing.T) {
	c, random := newChecker(t.Context(), nil, nil), rand.New(rand.NewPCG(1, 0))
	for range 5000 {
		a, b := random.Int64N(2*maxNumber)-maxNumber, random.Int64N(2*maxNumber)-maxNumber
		a, b = a>>random.IntN(62), b>>random.IntN(62)
		shift := []uint{0, 58}[random.IntN(2)]
		want := new(big.Int).Mul(big.NewInt(a), big.NewInt(b))
		want.Rsh(want, shift)
		var got int64
		err := c.try(func() { got = scaled(a, b, shift) })
		if want.CmpAbs(big.NewInt(maxNumber)) > 0 {
			require.Error(t, err)
		} else {
			require.NoError(t, err)
			require.Equal(t, want.Int64(), got)
		}
	}
}
