package pricing

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAForecastEndsOnlyAHopelessEnumerationEarly(t *testing.T) {
	l, graph := onALattice(t, clock{threads: 1})
	floor := l.Price(graph, new(History), 0, unlimited).Best - 1.5
	require.Equal(t, Complete, l.BoundCompletions(floor, unlimited))
	enumerate := func(work int64) (Ending, int64) {
		before := l.Work()
		ending := l.Enumerate(graph, floor, Limits{Work: work, Bytes: unlimited.Bytes}, func([]int) bool { return true })
		return ending, l.Work() - before
	}
	ending, needed := enumerate(unlimited.Work)
	require.Equal(t, Complete, ending)
	ending, _ = enumerate(2 * needed)
	assert.Equal(t, Complete, ending)
	ending, spent := enumerate(needed / 4)
	assert.Equal(t, TooLong, ending)
	assert.Less(t, spent, needed/16)
}
