package tree

// An observation is the loss of objective, for each unit that a branch moved its variable.
type observation struct {
	variable Variable
	up       bool
	loss     float64
}

// A history sums the observations of the down branch and of the up branch.
type history struct {
	sum   [2]float64
	count [2]int32
}

func side(up bool) int {
	if up {
		return 1
	}
	return 0
}

func (h *history) add(o observation) {
	h.sum[side(o.up)] += o.loss
	h.count[side(o.up)]++
}

func (h history) plus(other history) history {
	for s := range h.sum {
		h.sum[s] += other.sum[s]
		h.count[s] += other.count[s]
	}
	return h
}

// pseudocosts keep a history for each variable, and one over all for variables that have none.
type pseudocosts struct {
	byVariable map[Variable]history
	overall    history
}

func (p *pseudocosts) add(o observation) {
	if p.byVariable == nil {
		p.byVariable = make(map[Variable]history)
	}
	h := p.byVariable[o.variable]
	h.add(o)
	p.byVariable[o.variable] = h
	p.overall.add(o)
}

func (p *pseudocosts) reset() {
	clear(p.byVariable)
	p.overall = history{}
}

// expect returns the mean loss on one side, falling back on the mean of all variables.
func (h history) expect(s int, overall history) float64 {
	switch {
	case h.count[s] > 0:
		return h.sum[s] / float64(h.count[s])
	case overall.count[s] > 0:
		return overall.sum[s] / float64(overall.count[s])
	}
	return 1
}
