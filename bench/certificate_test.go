package bench

import (
	"context"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/instance"
)

var certifying = bnc.Settings{Threads: 1, Certify: true}

func TestEveryRunOfACertifiedCampaignIsChecked(t *testing.T) {
	dir := suiteOf(t, 2)
	save(t, filepath.Join(dir, "none.json"), infeasible)
	c := campaignOf(t, dir, Contender{Settings: certifying})
	require.NoError(t, Run(t.Context(), c))
	log := logOf(t, c.Log)
	require.Len(t, log.Runs, 3)
	for _, run := range log.Runs {
		assert.True(t, run.Proven(), run.Instance)
		require.NotNil(t, run.Certificate)
		assert.Positive(t, run.Certificate.Bytes)
	}
	assert.Equal(t, bnc.Infeasible, log.Find("auto:certified", "none").Status)
	report, err := Load([]string{c.Log}, nil)
	require.NoError(t, err)
	assert.Regexp(t, `^auto:certified,small,3,3,3,`, rowsOf(t, report, "certificates")[0])

	save(t, filepath.Join(dir, "round.json"), round)
	err = Run(t.Context(), c)
	require.ErrorContains(t, err, "round: ")
	require.ErrorContains(t, err, "a certificate cannot cover")
	require.ErrorAs(t, err, new(*instance.InputError))
}

func TestACertificateThatProvesTooLittleIsAFault(t *testing.T) {
	dir := suiteOf(t, 1)
	for want, c := range map[string]struct {
		before func(*instance.Instance)
		after  func(*bnc.Result)
	}{
		"has no certificate":           {after: func(r *bnc.Result) { r.Certificate = nil }},
		"but its certificate proves":   {after: func(r *bnc.Result) { r.Status, r.Bound = bnc.Unknown, r.Bound-1 }},
		"has a certificate that fails": {before: func(in *instance.Instance) { in.Vehicles = 1 }},
	} {
		solve := func(ctx context.Context, in *instance.Instance, settings bnc.Settings) (bnc.Result, error) {
			solved := *in
			if c.before != nil {
				c.before(&solved)
			}
			result, err := bnc.Solve(ctx, &solved, settings)
			if c.after != nil {
				c.after(&result)
			}
			return result, err
		}
		campaign := campaignOf(t, dir, Contender{Settings: certifying, Solve: solve})
		require.ErrorIs(t, Run(t.Context(), campaign), ErrFaults, want)
		assert.Contains(t, strings.Join(logOf(t, campaign.Log).Runs[0].Faults, "\n"), want)
	}
}
