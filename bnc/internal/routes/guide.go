package routes

import (
	"math"

	"github.com/topstmin/topstmin/instance"
)

const (
	// slackShare, of a customer's mean profit, is the most slack that a guided search gets. Gaps are measured in it too.
	slackShare = 0.35
	// A guided search should take guidedShare of an exact pricing's work plus spareEffort, which allows for its fixed costs.
	guidedShare, spareEffort = 0.12, 30e6
)

// A guide tunes the heuristic pricing that follows old completion bounds, and says when to compute new ones.
type guide struct {
	slack, mostSlack float64
	// The labeller's work from which an exact pricing is followed by new bounds, and at which one is run for that alone.
	staleAt, renewBy int64
}

func newGuide(net *instance.Network, scale float64) guide {
	total := 0.0
	for i := range net.Size() {
		total += net.Profit(i)
	}
	slack := max(slackShare*total/float64(net.Size()), scale/1000)
	return guide{slack: 0.3 * slack, mostSlack: slack}
}

// searched adapts the slack to the work that a guided search took.
func (g *guide) searched(work, effort int64) {
	if share := float64(work) / (float64(effort) + spareEffort); share > guidedShare {
		g.slack = max(min(max(math.Sqrt(guidedShare/share), 0.5), 0.85)*g.slack, g.mostSlack/50)
	} else {
		g.slack = min(1.1*g.slack, g.mostSlack)
	}
}

// renewed sets the dates of the next completion bounds, so that they and the exact pricing before them take about a
// third of all work.
func (g *guide) renewed(work, effort, now int64) {
	g.staleAt, g.renewBy = now+work*3/2, now+2*(work+effort)
}
