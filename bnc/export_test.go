package bnc

import (
	"context"

	"github.com/topstmin/topstmin/instance"
)

// SolveBare is Solve without the heuristic, so that the trees must find every plan themselves.
func SolveBare(ctx context.Context, in *instance.Instance, settings Settings) (Result, error) {
	return solve(ctx, in, settings, func(s *search) { s.bare = true })
}
