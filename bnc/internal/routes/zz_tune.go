package routes

import (
	"fmt"
	"os"
	"strconv"
	"strings"

	"github.com/topstmin/topstmin/bnc/internal/pricing"
)

var tunings = func() map[string]float64 {
	m := map[string]float64{}
	for _, kv := range strings.Split(os.Getenv("RT"), ",") {
		if k, v, ok := strings.Cut(kv, "="); ok {
			m[k], _ = strconv.ParseFloat(v, 64)
		}
	}
	return m
}()

func tune(name string, def float64) float64 {
	if v, ok := tunings[name]; ok {
		return v
	}
	return def
}

var Calls, Works [5]int64

func trace(r *Relaxation, stage int, f pricing.Result, work int64) {
	if tune("v", 0) >= 1 {
		Calls[stage]++
		Works[stage] += work / 1000
	}
	if tune("v", 0) >= 2 && stage == exactStage {
		fmt.Printf("    exact val %.2f best %.2f slack %.2f span %d cuts %d labels %d total %d\n", r.value, f.Best-r.centre[0], r.slack, r.span, len(r.master.cuts), f.Labels, work/1e6)
	}
	if tune("v", 0) >= 3 {
		fmt.Printf("    st%d end%d val %.3f best %.3f labels %d routes %d cols %d work %.2fms\n", stage, f.Ending, r.value, f.Best-r.prices[0], f.Labels, len(f.Routes), len(r.master.routes), float64(work)/1e6)
	}
}
func traceRound(r *Relaxation) {
	if tune("v", 0) >= 2 {
		fmt.Printf("  round val %.3f bound %.3f target %.1f cuts %d arcs %d effort %.1fms calls %v works %v\n", r.value, r.bound, r.host.Target(), len(r.master.cuts), len(r.arcs), float64(r.effort)/1e6, Calls, Works)
	}
}
func traceNode(r *Relaxation, v verdict) {
	if tune("v", 0) >= 1 {
		var last any
		if len(r.branches) > 0 {
			last = r.branches[len(r.branches)-1]
		}
		fmt.Printf("node d%d %v v%d val %.3f bound %.3f target %.1f cuts %d arcs %d effort %.1fms calls %v works %v\n", len(r.branches), last, v, r.value, r.bound, r.host.Target(), len(r.master.cuts), len(r.arcs), float64(r.effort)/1e6, Calls, Works)
	}
}
func traceThin(r *Relaxation, arcs []pricing.Arc, e pricing.Ending, work int64) {
	if tune("v", 0) >= 1 {
		Calls[4]++
		Works[4] += work / 1000
	}
	if tune("v", 0) >= 2 {
		fmt.Printf("    thin end%d arcs %d work %.2fms\n", e, len(arcs), float64(work)/1e6)
	}
}
