package bnc

import (
	"github.com/topstmin/topstmin/bnc/internal/arcs"
	"github.com/topstmin/topstmin/bnc/internal/routes"
	"github.com/topstmin/topstmin/bnc/internal/tree"
	"github.com/topstmin/topstmin/cuts"
)

// newLanes returns a lane for each relaxation that the method uses.
func (s *search) newLanes() []*lane {
	methods := []Method{s.settings.Method}
	if s.settings.Method == Auto {
		methods = []Method{Routes, Arcs}
	}
	var lanes []*lane
	for _, method := range methods {
		if relax := s.relaxation(method); relax != nil {
			lanes = append(lanes, &lane{method: method, relax: relax, tree: tree.New(s.net, s.bound), firstBound: s.bound})
		}
	}
	return lanes
}

// relaxation returns the function that makes a worker's relaxation, or nil if the method has none. That function runs
// in the worker's task, side by side with other workers'.
func (s *search) relaxation(method Method) func(*host) tree.Relaxation {
	switch method {
	case Routes:
		settings := routes.Settings{Nearest: 6, Families: cuts.All &^ s.settings.WithoutCuts}
		return func(h *host) tree.Relaxation { return routes.New(s.net, h, settings) }
	case Arcs, Compact, Mixed:
		model := map[Method]arcs.Model{Arcs: arcs.Small, Compact: arcs.Compact, Mixed: arcs.Mixed}[method]
		settings := arcs.Settings{Model: model, Families: cuts.All &^ s.settings.WithoutCuts}
		return func(h *host) tree.Relaxation { return arcs.New(s.net, h, settings) }
	default:
		return nil
	}
}
