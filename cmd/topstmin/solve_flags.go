package main

import (
	"math"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/cuts"
)

// addSearchFlags adds the flags that limit and steer a search.
func addSearchFlags(cmd *cobra.Command, settings *bnc.Settings) {
	settings.Method = bnc.Auto
	flags := cmd.Flags()
	flags.Var((*secondsFlag)(&settings.TimeLimit), "time-limit", "stop after this long, such as 90s or 5m; a bare number is seconds")
	flags.Var(numberFlag(&settings.Gap, 0, 1, "a fraction from 0 to 1, such as 0.01 for 1%"), "gap", "stop once the plan is proven within this fraction of the best")
	flags.Var(wholeFlag(&settings.WorkLimit, 0, math.MaxInt64), "work-limit", "stop, repeatably, after this much work; a million is about a second")
	flags.Var((*bytesFlag)(&settings.MemoryLimit), "memory-limit", "keep the search within this much memory, such as 256MiB")
	flags.Var(wholeFlag(&settings.Threads, 0, 1024), "threads", "search on this many threads (default all cores)")
	flags.Var(wholeFlag(&settings.Seed, 0, math.MaxUint64), "seed", "vary the search's random choices")
	flags.Var(parsedFlag[bnc.Method]{&settings.Method, "name", bnc.ParseMethod}, "method", "auto, compact, mixed, arcs, routes or heuristic")
	flags.Var(cutsFlag{&settings.WithoutCuts}, "cuts", "all, none, or families such as route,set,subpath,subtour,logical")

	for _, name := range []string{"time-limit", "gap", "work-limit", "memory-limit", "threads", "seed"} {
		completeWords(cmd, name)
	}
	completeWords(cmd, "method", "auto", "compact", "mixed", "arcs", "routes", "heuristic")
	families := []string{"all", "none"}
	for _, family := range cuts.All.Split() {
		families = append(families, family.String())
	}
	completeWords(cmd, "cuts", families...)
}

// fromNow returns the settings with what is left of their time limit, which counts from the start of the process.
func fromNow(settings bnc.Settings) bnc.Settings {
	if settings.TimeLimit > 0 {
		settings.TimeLimit = max(settings.TimeLimit-time.Since(started), time.Nanosecond)
	}
	return settings
}

// cutsFlag names the families of cuts to use, and holds the others.
type cutsFlag struct{ without *cuts.Family }

func (cutsFlag) Type() string { return "list" }

func (f cutsFlag) String() string { return (cuts.All &^ *f.without).String() }

func (f cutsFlag) Set(text string) error {
	families, err := cuts.ParseFamily(text)
	if err == nil {
		*f.without = cuts.All &^ families
	}
	return err
}

// pathsFlag collects the different paths that a repeated flag names.
type pathsFlag []string

func (*pathsFlag) Type() string { return "string" }

func (f *pathsFlag) String() string { return strings.Join(*f, ", ") }

func (f *pathsFlag) Set(path string) error {
	if path != "" && !slices.Contains(*f, path) {
		*f = append(*f, path)
	}
	return nil
}
