package tree

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestABranchSettlesAVisitOnlyIfItRulesOutOneValue(t *testing.T) {
	visit := func(customer int32, up bool, limit int32) Branch {
		return Branch{Variable: Variable{Kind: Visit, A: customer}, Up: up, Limit: limit}
	}
	decided, excluded := decidedVisits([]Branch{
		visit(1, false, 0), visit(2, true, 1), visit(3, false, 1), visit(4, true, 0), {Variable: Variable{Kind: Arc, A: 5, B: 1}},
	}, 6)
	assert.Equal(t, []bool{false, true, true, false, false, false}, decided)
	assert.Equal(t, []bool{false, true, false, false, false, false}, excluded)
}
