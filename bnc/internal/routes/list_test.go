package routes

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/brute"
)

func TestReorderingFindsAnOrderThatFitsIfThereIsOne(t *testing.T) {
	var mended, refused int
	for seed := range runs(300) {
		in := brute.SizedDay(seed, 5)
		net, err := instance.Preprocess(t.Context(), in)
		require.NoError(t, err)
		feasible := map[uint]bool{}
		for _, route := range brute.Routes(in) {
			var set uint
			for _, index := range route {
				set |= 1 << index
			}
			feasible[set] = true
		}
		l := &lister{env: New(net, &fixedHost{}, Settings{}).env, allowed: unlimited}
		vehicle := l.model.Types[0]
		for subset := 1; subset < 1<<(net.Size()-2); subset++ {
			var route []int
			var set uint
			for i := 1; i < net.Size()-1; i++ {
				if subset>>(i-1)&1 == 1 {
					route, set = append(route, i), set|1<<net.Original(i)
				}
			}
			order, settled := l.reorder(vehicle, route)
			require.True(t, settled, "seed %d", seed)
			require.Equal(t, feasible[set], order != nil, "seed %d, route %v", seed, route)
			if order == nil {
				refused++
			} else if !slices.Equal(order, route) {
				require.True(t, vehicle.Fits(order), "seed %d", seed)
				require.ElementsMatch(t, route, order, "seed %d", seed)
				mended++
			}
		}
	}
	assert.Positive(t, mended)
	assert.Positive(t, refused)
}
