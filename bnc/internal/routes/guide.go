package routes

import (
	"math"

	"github.com/topstmin/topstmin/instance"
)

const (
	// slackShare, of a customer's mean profit, is the most slack that a guided search gets. Gaps are measured in it too.
	slackShare = 0.35
	// guidedShare is the part of an exact pricing's work that a guided search should take.
	guidedShare = 0.12
)

// A guide tunes the heuristic pricing that follows old completion bounds, and says when to compute new ones.
type guide struct {
	slack, mostSlack float64
	deepest          float64 // the depth that completion bounds can afford
	// The labeller's work from which an exact pricing is followed by new bounds, and at which one is run for that alone.
	staleAt, renewBy int64
}

func newGuide(net *instance.Network, scale float64) guide {
	total := 0.0
	for i := range net.Size() {
		total += net.Profit(i)
	}
	slack := max(slackShare*total/float64(net.Size()), scale/1000)
	return guide{slack: 0.3 * slack, mostSlack: slack, deepest: math.Inf(1)}
}

// searched adapts the slack to the work that a guided search took.
func (g *guide) searched(work, effort int64) {
	if float64(work) > guidedShare*float64(effort) {
		g.slack = max(0.85*g.slack, g.mostSlack/50)
	} else {
		g.slack = min(1.1*g.slack, g.mostSlack)
	}
}

// renewed adapts the depth to the work that new bounds took, and sets the dates of the next so that they and the exact
// pricing before them take about a third of all work.
func (g *guide) renewed(depth float64, complete bool, work, effort, now int64) {
	g.staleAt, g.renewBy = now+work*3/2, now+2*(work+effort)
	switch {
	case !complete:
		g.slack, g.deepest = g.slack/2, 0.6*depth
	case work > 2*effort+cheapEffort:
		g.deepest = 0.85 * depth
	case work < effort+cheapEffort:
		g.deepest = max(g.deepest, 1.3*depth)
	}
}
