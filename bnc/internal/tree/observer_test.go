package tree

import (
	"errors"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
)

// twoTypes has five customers, and a vehicle of one type before two of another.
func twoTypes(t *testing.T) (*instance.Network, instance.Plan) {
	in := &instance.Instance{MaxDuration: 50, Fleet: []instance.Vehicle{{MaxDuration: new(40.0)}, {}, {}}}
	for i := range 6 {
		in.Nodes = append(in.Nodes, instance.Node{X: float64(i), Profit: float64(i)})
	}
	net, err := instance.Preprocess(t.Context(), in)
	require.NoError(t, err)
	return net, instance.Plan{{1, 2, 3}, nil, {5, 4}}
}

func TestCountsInAPlan(t *testing.T) {
	net, plan := twoTypes(t)
	for name, c := range map[string]struct {
		count *Count
		want  int32
	}{
		"a visit":              {CountOf(Variable{Kind: Visit, A: 4}), 1},
		"an arc":               {CountOf(Variable{Kind: Arc, A: 4, B: 5}), 0},
		"its edge":             {CountOf(Variable{Kind: Edge, A: 4, B: 5}), 1},
		"the last arc":         {CountOf(Variable{Kind: Arc, A: 3, B: 6}), 1},
		"routes":               {&Count{Kind: Visits, Nodes: []int32{0}}, 2},
		"visits by a type":     {&Count{Kind: Visits, Nodes: []int32{1, 4, 5}, Class: 2}, 2},
		"visits by a route":    {&Count{Kind: Visits, Nodes: []int32{1, 4, 5}, Class: 2, Order: []int32{4}}, 1},
		"entries":              {&Count{Kind: Entries, Nodes: []int32{1, 3, 4, 5}}, 3},
		"two on one route":     {&Count{Kind: Together, Nodes: []int32{3, 1}}, 1},
		"two on other routes":  {&Count{Kind: Together, Nodes: []int32{3, 4}}, 0},
		"a relaxation's count": {&Count{Kind: Other, Value: func(p instance.Plan) int32 { return int32(len(p)) }}, 3},
	} {
		assert.Equal(t, c.want, c.count.In(net, plan), name)
	}
}

func TestTheDebugSolutionNamesOnlyAStepThatMustKeepIt(t *testing.T) {
	net, plan := twoTypes(t)
	loses := func(instance.Plan) error { return errors.New("it says so") }
	reached, beyond := Step{Name: "the step", Target: 15}, Step{Name: "the step", Target: 16}
	sides := func(d *DebugSolution) [2]Observer { return d.Split(CountOf(Variable{Kind: Visit, A: 1}), 0) }
	for name, c := range map[string]struct {
		observe func(*DebugSolution)
		wrong   bool
	}{
		"a bound at its profit":       {func(d *DebugSolution) { d.Bound(reached, 15) }, false},
		"a bound below it":            {func(d *DebugSolution) { d.Again().Bound(reached, 14.9) }, true},
		"under a target beyond it":    {func(d *DebugSolution) { d.Narrow(beyond, loses) }, false},
		"on its side of a branch":     {func(d *DebugSolution) { sides(d)[1].Narrow(reached, loses) }, true},
		"on the other side":           {func(d *DebugSolution) { sides(d)[0].Again().Narrow(reached, loses) }, false},
		"a cut, wherever it is found": {func(d *DebugSolution) { sides(d)[0].Cut(beyond, loses) }, true},
	} {
		d := NewDebugSolution(net, plan, 15)
		c.observe(d)
		if c.wrong {
			assert.ErrorContains(t, d.Err(), "the step loses the plan", name)
		} else {
			assert.NoError(t, d.Err(), name)
		}
	}
}
