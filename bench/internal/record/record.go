// Package record defines the lines of a benchmark log, reads and appends them, and judges a run
// against what is known of its instance.
package record

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/topstmin/topstmin/bnc"
)

// Own is the Solver of the runs that topstmin makes itself.
const Own = "topstmin"

// The variants of the problem, as the paper names them.
const (
	TOP = "TOP" // plain team orienteering
	P   = "P"   // with service times, mandatory customers or forbidden arcs
	PL  = "PL"  // with conflicts
	// Extended is ours: with any rule that the paper lacks.
	Extended = "extended"
)

// Setup is what a label stands for. Runs under one label must agree on it.
type Setup struct {
	Solver      string  `json:"solver"`
	Method      string  `json:"method"`
	Cuts        string  `json:"cuts"`
	Threads     int     `json:"threads"`
	Seed        uint64  `json:"seed"`
	TimeLimit   float64 `json:"time_limit"` // seconds
	WorkLimit   int64   `json:"work_limit,omitempty"`
	MemoryLimit int64   `json:"memory_limit,omitempty"`
	Prefer      string  `json:"prefer,omitempty"` // empty for none
	Certify     bool    `json:"certify,omitempty"`
}

// Run is one solve of one instance.
type Run struct {
	Label    string `json:"label"`
	Instance string `json:"instance"`
	// Digest tells instances of the same name apart. It is the start of the file's SHA-256.
	Digest   string `json:"digest,omitempty"`
	Size     int    `json:"size"` // nodes of the instance
	Vehicles int    `json:"vehicles"`
	Variant  string `json:"variant"`
	Setup
	Origin

	Status     bnc.Status       `json:"status"`
	StopReason bnc.StopReason   `json:"stop_reason,omitempty"`
	Profit     *float64         `json:"profit"`
	Bound      *float64         `json:"bound"`
	RootBound  *float64         `json:"root_bound,omitempty"`
	Seconds    float64          `json:"seconds"`
	Nodes      int64            `json:"nodes"`
	Iterations int64            `json:"simplex_iterations"`
	Work       int64            `json:"work,omitempty"`
	Span       int64            `json:"span,omitempty"`
	CutCounts  map[string]int64 `json:"cuts_added,omitempty"`
	// Routes holds the ids of each route's customers. With a fleet, route r is that of vehicle r.
	Routes    [][]string `json:"routes,omitempty"`
	Travel    *float64   `json:"travel,omitempty"`
	BestKnown *float64   `json:"best_known,omitempty"`
	// KnownTravel is that of the best known plan.
	KnownTravel *float64 `json:"known_travel,omitempty"`
	// Certificate is set if the run wrote one, and that was checked.
	Certificate *Certificate `json:"certificate,omitempty"`
	// Faults says how the result is wrong. A run with faults proves nothing.
	Faults []string `json:"faults,omitempty"`
	// Error is why the solver gave no result. Such a run is made again on resuming.
	Error string `json:"error,omitempty"`
}

// Sound reports whether nothing is known to be wrong with the run.
func (r *Run) Sound() bool { return len(r.Faults) == 0 && r.Error == "" }

// Proven reports whether the run soundly proved optimality or infeasibility.
func (r *Run) Proven() bool {
	return r.Sound() && (r.Status == bnc.Optimal || r.Status == bnc.Infeasible)
}

// Charged returns the seconds that comparisons count: the time limit for a run without a proof, and
// never more than the limit.
func (r *Run) Charged() float64 {
	if r.TimeLimit > 0 && (!r.Proven() || r.Seconds > r.TimeLimit) {
		return r.TimeLimit
	}
	return r.Seconds
}

// Gap returns (bound − profit) / bound, and false if the run lacks either.
func (r *Run) Gap() (float64, bool) {
	if r.Profit == nil || r.Bound == nil {
		return 0, false
	}
	if *r.Bound <= *r.Profit || *r.Bound == 0 {
		return 0, true
	}
	return (*r.Bound - *r.Profit) / *r.Bound, true
}

func (r *Run) validate() error {
	switch {
	case r.Label == "" || r.Instance == "":
		return fmt.Errorf("found no %q or no %q, expected both in every run", "label", "instance")
	case !r.Status.HasPlan() && r.Status != bnc.Infeasible && r.Status != bnc.Unknown:
		return fmt.Errorf("found the status %q, expected optimal, feasible, infeasible or unknown", r.Status)
	case r.Status.HasPlan() != (r.Profit != nil):
		return fmt.Errorf("the status is %s, but a profit goes with optimal and feasible and with no other", r.Status)
	case r.Seconds < 0 || r.Nodes < 0 || r.TimeLimit < 0:
		return fmt.Errorf("found a negative %q, %q or %q, expected 0 or more", "seconds", "nodes", "time_limit")
	}
	return nil
}

// Campaign lists the runs that were asked for, over all shards: each label on each instance.
type Campaign struct {
	Labels    []string `json:"labels"`
	Instances []string `json:"instances"`
}

// Printable returns text as it is if a terminal would only show it, and quoted otherwise.
func Printable(text string) string {
	if strings.ContainsFunc(text, func(r rune) bool { return !strconv.IsGraphic(r) || r == '\uFFFD' }) {
		return strconv.Quote(text)
	}
	return text
}

// Certificate is the size of a run's certificate, and the time that it took beyond that of the search.
type Certificate struct {
	Bytes        int64   `json:"bytes"`
	WriteSeconds float64 `json:"write_seconds"`
	CheckSeconds float64 `json:"check_seconds"`
}
