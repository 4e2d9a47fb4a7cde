package bitset

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestSet(t *testing.T) {
	a, b, both := New(130), New(130), New(130)
	for _, i := range []int32{0, 63, 64, 129} {
		a.Add(i)
	}
	b.Add(64)
	b.Add(65)
	assert.Equal(t, []int32{0, 63, 64, 129}, slices.Collect(a.All()))
	assert.Equal(t, 4, a.Count())
	assert.True(t, a.Meets(b))
	assert.True(t, both.Intersect(a, b))
	assert.Equal(t, []int32{64}, slices.Collect(both.All()))

	a.Remove(64)
	assert.False(t, a.Has(64))
	assert.True(t, a.Has(63))
	assert.False(t, a.Meets(b))
	assert.False(t, both.Intersect(a, b))
}
