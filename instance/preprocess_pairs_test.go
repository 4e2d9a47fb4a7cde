package instance_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
)

func TestWindowsRemoveOneDirectionOfASymmetricEdge(t *testing.T) {
	in := &instance.Instance{Vehicles: 1, MaxDuration: 100, Nodes: []instance.Node{{}, {X: 1, Latest: new(10.0)}, {X: 2, Earliest: 50}}}
	net, err := instance.Preprocess(t.Context(), in)
	require.NoError(t, err)
	assert.Equal(t, 1.0, net.Leg(1, 2))
	assert.Equal(t, math.Inf(1), net.Leg(2, 1))
}
