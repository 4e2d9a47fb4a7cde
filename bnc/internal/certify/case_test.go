package certify

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/topstmin/topstmin/bnc/internal/tree"
)

func withDuals(bound float64) tree.Step {
	return tree.Step{Duals: func() *tree.Duals { return &tree.Duals{Bound: bound} }}
}

// boundsOf lists the bounds of a proof's steps in the order of the file, or is nil if there is no proof.
func boundsOf(c *Case, target float64) (bounds []float64) {
	if proof := c.outline(target); proof != nil {
		proof.each(func(o *outline) {
			for _, d := range o.steps {
				bounds = append(bounds, d.Bound)
			}
		})
	}
	return bounds
}

func TestAProofKeepsOnlyTheStepsThatItsTargetNeeds(t *testing.T) {
	root := NewCase()
	root.Bound(withDuals(120), 120)
	root.Narrow(withDuals(110), nil)
	root.Narrow(withDuals(105), nil)
	root.Bound(withDuals(104), 104)
	root.Bound(withDuals(108), 108)
	root.Split(new(tree.Count), 7) // a probe that proves nothing
	sides := root.Split(new(tree.Count), 0)
	sides[0].Bound(withDuals(101), 101)
	sides[1].Bound(withDuals(102), 102)
	again := root.Again()
	again.Narrow(withDuals(103), nil)
	again.Bound(withDuals(101.5), 101.5)

	assert.Len(t, root.splits, 1)
	assert.Equal(t, []float64{110}, boundsOf(root, 111))
	assert.Equal(t, []float64{110, 105, 104}, boundsOf(root, 104.5))
	assert.Equal(t, []float64{110, 105, 103, 101.5}, boundsOf(root, 102))
	assert.Nil(t, boundsOf(root, 101.5))

	sides[1].Bound(withDuals(99), 99)
	assert.Equal(t, []float64{110, 105, 101, 99}, boundsOf(root, 101.5))
}
