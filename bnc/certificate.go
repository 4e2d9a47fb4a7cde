package bnc

// A certifying search is the ordinary one without the steps that a certificate cannot state: twins, the core, colouring,
// the knapsacks on loads and on visits, blocks of conflicts in pricing, and two families of cuts. An observer records the rest.

import (
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/topstmin/topstmin/bnc/internal/certify"
	"github.com/topstmin/topstmin/bnc/internal/profit"
	"github.com/topstmin/topstmin/bnc/internal/tree"
	"github.com/topstmin/topstmin/instance"
)

// checkCertifiable refuses a certificate for an instance with rules of which the format cannot speak.
func checkCertifiable(in *instance.Instance) error {
	if rules := certify.Uncovered(in); len(rules) > 0 {
		return fmt.Errorf("%w: a certificate cannot cover %s: solve without one", ErrSettings, strings.Join(rules, ", "))
	}
	return nil
}

// evidentBound returns the bound that a checker sees with no step at all.
func evidentBound(net *instance.Network) float64 {
	if len(net.Unservable()) > 0 {
		return math.Inf(-1)
	}
	var sum profit.Sum
	for i := range net.Size() {
		sum.Add(net.Profit(i))
	}
	return sum.Value()
}

// record makes the search record its steps.
func (s *search) record() {
	s.recorded = certify.NewCase()
	s.recorded.Bound(tree.Step{}, s.standing.bound)
	if duals := certify.Knapsack(s.net); duals != nil {
		s.recorded.Bound(tree.Step{Duals: func() *tree.Duals { return duals }}, duals.Bound)
		s.standing.lower(duals.Bound, duals.Bound)
	}
	s.observe(s.recorded)
}

// observe gives each tree an observer of all plans.
func (s *search) observe(o tree.Observer) {
	for _, t := range s.portfolio.trees {
		t.tree.Observe(o.Again())
	}
}

// recordedBytes returns what the record counts against a memory limit. Without one it must not crowd out the search.
func (s *search) recordedBytes() int64 {
	if s.recorded == nil || !s.memory.limited {
		return 0
	}
	return s.recorded.Bytes()
}

// certificate returns the proof of the bound of a result that the search has led to.
func (s *search) certificate(bound float64) io.WriterTo {
	target := max(s.standing.best.target, math.Nextafter(s.standing.bound, math.Inf(1)))
	if !math.IsInf(bound, -1) {
		target = max(target, s.lattice.Above(bound-s.net.BaseProfit())-s.margin)
	}
	return &certify.Proof{Instance: s.in, Bound: bound, Network: s.net, Root: s.recorded, Target: target}
}
