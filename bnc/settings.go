package bnc

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/topstmin/topstmin/cuts"
	"github.com/topstmin/topstmin/instance"
)

// Method is a way to solve an instance. The empty Method means Auto.
type Method string

// All methods but Heuristic prove their result, given the time.
const (
	Auto      Method = "auto"      // races Arcs and Routes, and favours the one that is ahead
	Compact   Method = "compact"   // branch-and-cut on the paper's flow model
	Mixed     Method = "mixed"     // branch-and-cut on the paper's vehicle-indexed model
	Arcs      Method = "arcs"      // branch-and-cut on a small model of arcs and visits, best for long routes
	Routes    Method = "routes"    // branch-cut-and-price over whole routes, best for short ones
	Heuristic Method = "heuristic" // local search alone
)

// ParseMethod returns the method of that name, in any letter case.
func ParseMethod(name string) (Method, error) {
	switch method := Method(strings.ToLower(strings.TrimSpace(name))); method {
	case Auto, Compact, Mixed, Arcs, Routes, Heuristic:
		return method, nil
	}
	return "", fmt.Errorf("unknown method %q: expected auto, compact, mixed, arcs, routes or heuristic", name)
}

// Preference says which of the equally profitable plans is sought. The empty Preference means PreferInitial if there is
// an initial plan, and otherwise PreferDriving.
type Preference string

// A preference never costs profit. It is a best effort within counted work, and no part of any proof. All but
// PreferNone seek the most visits by their usual vehicle before the least travel time, and last of all the earliest ends.
const (
	PreferDriving  Preference = "driving"  // the least travel time, then the fewest vehicles
	PreferVehicles Preference = "vehicles" // the fewest vehicles, then the least travel time
	PreferBalance  Preference = "balance"  // the shortest longest route, then even work, then the least travel time
	// PreferInitial seeks the fewest stops of Settings.Initial that are moved to another vehicle, then the fewest that
	// are dropped, then the fewest out of their order, then the least travel time.
	PreferInitial Preference = "initial"
	PreferNone    Preference = "none" // the first such plan found
)

// ParsePreference returns the preference of that name, in any letter case.
func ParsePreference(name string) (Preference, error) {
	switch preference := Preference(strings.ToLower(strings.TrimSpace(name))); preference {
	case PreferDriving, PreferVehicles, PreferBalance, PreferInitial, PreferNone:
		return preference, nil
	}
	return "", fmt.Errorf("unknown preference %q: expected driving, vehicles, balance, initial or none", name)
}

// maxThreads keeps a mistyped thread count from exhausting memory: each thread has its own copy of the relaxation.
const maxThreads = 1024

// Settings steer Solve. The zero value solves to proven optimality on all cores.
//
// The same instance, method, cuts, threads, seed, initial plan and preference give the same search, so every stop but that by the
// time limit or the context is repeatable.
type Settings struct {
	Method Method
	// WithoutCuts holds the families of cuts that are not to be separated.
	WithoutCuts cuts.Family
	// Threads is the number of goroutines that work at a time; 0 means GOMAXPROCS.
	Threads int
	Seed    uint64

	// TimeLimit ends the search after that long; 0 means never.
	TimeLimit time.Duration
	// WorkLimit ends the search after that much work, summed over all threads; 0 means never. Work is counted from
	// operations, not read from a clock. A unit takes about a microsecond on a desktop processor.
	WorkLimit int64
	// MemoryLimit caps, in bytes, what open nodes, cuts, columns and labels may hold; 0 means no cap. Near it the
	// search goes depth first and sheds what it can, and at it the search ends. It leaves room for garbage, but a
	// program that must stay under the limit should also pass it to runtime/debug.SetMemoryLimit.
	MemoryLimit int64
	// Gap ends the search once (bound - profit) / bound is at most this.
	Gap float64

	// Initial is a plan to start from. It is repaired if it breaks a rule. Its route r is that of vehicle r, also where
	// there is no Fleet, so it may hold empty routes.
	Initial instance.Plan
	// Prefer chooses among the plans of equal profit. It has a small share of TimeLimit and of WorkLimit.
	Prefer Preference
	// PreferWork, if not 0, is the work that Prefer is to do, within the limits and in the unit of WorkLimit. By default
	// it does what the size of the plan and its early gains suggest.
	PreferWork int64
	// Certify asks for Result.Certificate. The search then keeps to the steps that a certificate can state, so it may take
	// longer, and find another plan or, at a limit, another bound.
	Certify bool
	// Progress, if set, is called for each better plan and a few times a second in between, on the goroutine that
	// called Solve. The search waits for it.
	Progress func(Progress)
}

// ErrSettings is wrapped by the error that Solve returns for settings that make no sense.
var ErrSettings = errors.New("invalid settings")

func (s Settings) validate(in *instance.Instance) error {
	if s.Method != "" {
		if _, err := ParseMethod(string(s.Method)); err != nil {
			return fmt.Errorf("%w: %w", ErrSettings, err)
		}
	}
	if s.Prefer != "" {
		if _, err := ParsePreference(string(s.Prefer)); err != nil {
			return fmt.Errorf("%w: %w", ErrSettings, err)
		}
	}
	switch {
	case s.Threads < 0 || s.Threads > maxThreads:
		return fmt.Errorf("%w: threads is %d, expected 0 (all cores) to %d", ErrSettings, s.Threads, maxThreads)
	case s.TimeLimit < 0:
		return fmt.Errorf("%w: the time limit is %v, expected 0 (none) or more", ErrSettings, s.TimeLimit)
	case s.WorkLimit < 0:
		return fmt.Errorf("%w: the work limit is %d, expected 0 (none) or more", ErrSettings, s.WorkLimit)
	case s.PreferWork < 0:
		return fmt.Errorf("%w: the work of the preference is %d, expected 0 (its own choice) or more", ErrSettings, s.PreferWork)
	case s.MemoryLimit < 0:
		return fmt.Errorf("%w: the memory limit is %d, expected 0 (none) or more", ErrSettings, s.MemoryLimit)
	case !(s.Gap >= 0 && s.Gap <= 1):
		return fmt.Errorf("%w: the gap is %v, expected a fraction from 0 to 1", ErrSettings, s.Gap)
	}
	if s.Certify {
		if err := checkCertifiable(in); err != nil {
			return err
		}
	}
	for r, route := range s.Initial {
		for _, node := range route {
			if node < 0 || node >= len(in.Nodes) {
				return fmt.Errorf("%w: route %d of the initial plan holds node %d, expected 0 to %d",
					ErrSettings, r+1, node, len(in.Nodes)-1)
			}
		}
	}
	return nil
}
