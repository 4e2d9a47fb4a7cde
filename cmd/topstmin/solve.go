package main

import (
	"context"
	"errors"
	"io"
	"math"
	"os"
	"runtime/debug"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/bnc/result"
	"github.com/topstmin/topstmin/cuts"
	"github.com/topstmin/topstmin/instance"
)

func init() { register(newSolveCommand) }

const (
	// Even the shortest time limit should give a bound. So reading may run past it by readingGrace, and files of up
	// to smallInput bytes are always read to the end.
	readingGrace = 300 * time.Millisecond
	smallInput   = 32 << 10
	// leastSoftLimit keeps the garbage collector from running without pause under a tiny memory limit.
	leastSoftLimit = 16 << 20
)

// solveCommand holds the flags of solve.
type solveCommand struct {
	source   instanceFlags
	settings bnc.Settings
	families cuts.Family
	profiles profiles

	output, plot, initial string
	json, quiet           bool

	earlier *result.Earlier // the plan of --initial
}

func newSolveCommand() *cobra.Command {
	s := &solveCommand{settings: bnc.Settings{Method: bnc.Auto}, families: cuts.All}
	cmd := &cobra.Command{
		Use:   "solve INSTANCE",
		Short: "Find the best plan, and prove it",
		Long: `Solve searches until it has proven a plan best, or proven that there is none, or
reached a limit. At a limit, and on Ctrl-C or SIGTERM, it writes the best plan so
far and a proven bound on any better one.

INSTANCE is JSON, a sheet of stops as CSV or .xlsx, or a benchmark file; - is
standard input. It exits 0 with a plan, 3 if there is none, and 4 if it stopped
with no plan and no proof.`,
		Example: `  topstmin solve day.json
  topstmin solve day.json --time-limit 90s -o plan.json --plot plan.png
  topstmin solve stops.csv --vehicles 3 --max-duration 240 --speed 30 -o itinerary.csv
  topstmin solve stops.xlsx --fleet carers.csv --speed 30 --prefer balance -o rounds.xlsx
  topstmin solve noon.json --initial plan.json --json`,
		Args: arguments(1, "INSTANCE"),
		RunE: func(cmd *cobra.Command, args []string) error {
			return s.profiles.during(func() error { return s.run(cmd, args[0]) })
		},
	}
	s.addFlags(cmd)
	s.source.add(cmd)
	s.profiles.add(cmd)
	return cmd
}

func (s *solveCommand) addFlags(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.BoolVar(&s.json, "json", false, "print the result as JSON")
	flags.StringVarP(&s.output, "output", "o", "", "save each better plan to this `file`: .json, .csv, .xlsx, .geojson or .txt")
	flags.StringVar(&s.plot, "plot", "", "draw the plan in this `file`: .svg, .png or .pdf")
	flags.BoolVarP(&s.quiet, "quiet", "q", false, "show no progress")
	flags.StringVar(&s.initial, "initial", "", "start from the plan in this result `file`")
	flags.Var(parsedFlag[bnc.Preference]{&s.settings.Prefer, "name", bnc.ParsePreference}, "prefer",
		"among plans of equal profit: driving, vehicles, balance, initial or none (default driving, or initial with --initial)")
	flags.Var((*secondsFlag)(&s.settings.TimeLimit), "time-limit", "stop after this long, such as 90s or 5m; a bare number is seconds")
	flags.Var(numberFlag(&s.settings.Gap, 0, 1, "a fraction from 0 to 1, such as 0.01 for 1%"), "gap", "stop once the plan is proven within this fraction of the best")
	flags.Var(wholeFlag(&s.settings.WorkLimit, 0, math.MaxInt64), "work-limit", "stop, repeatably, after this much work; a million is about a second")
	flags.Var((*bytesFlag)(&s.settings.MemoryLimit), "memory-limit", "keep the search within this much memory, such as 256MiB")
	flags.Var(wholeFlag(&s.settings.Threads, 0, 1024), "threads", "search on this many threads (default all cores)")
	flags.Var(wholeFlag(&s.settings.Seed, 0, math.MaxUint64), "seed", "vary the search's random choices")
	flags.Var(parsedFlag[bnc.Method]{&s.settings.Method, "name", bnc.ParseMethod}, "method", "auto, compact, mixed, arcs, routes or heuristic")
	flags.Var(parsedFlag[cuts.Family]{&s.families, "list", cuts.ParseFamily}, "cuts", "all, none, or families such as route,set,subpath,subtour,logical")

	for _, name := range []string{"time-limit", "gap", "work-limit", "memory-limit", "threads", "seed"} {
		completeWords(cmd, name)
	}
	completeWords(cmd, "method", "auto", "compact", "mixed", "arcs", "routes", "heuristic")
	completeWords(cmd, "prefer", "driving", "vehicles", "balance", "initial", "none")
	families := []string{"all", "none"}
	for _, family := range cuts.All.Split() {
		families = append(families, family.String())
	}
	completeWords(cmd, "cuts", families...)
}

func (s *solveCommand) run(cmd *cobra.Command, path string) error {
	if s.settings.Prefer == bnc.PreferInitial && s.initial == "" {
		return usagef("--prefer initial needs a plan to keep to: expected --initial and a result file")
	}
	format, err := s.checkOutputs(path)
	if err != nil {
		return err
	}
	if limit := s.settings.MemoryLimit; limit > 0 {
		// The runtime does not count the program's own code, and lets the heap overshoot a little.
		debug.SetMemoryLimit(max(limit-limit/16, leastSoftLimit))
	}
	in, stored, err := s.read(cmd, path)
	if errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		return s.reportUnread(cmd, err)
	}
	if err != nil {
		return err
	}
	if err := checkPositions(cmd, s.output, in); err != nil {
		return err
	}
	if stored != nil {
		if s.earlier = carryOver(cmd, in, stored); s.earlier != nil {
			s.settings.Initial = s.earlier.Plan
		}
	}
	found, err := s.search(cmd, in, format)
	if err != nil {
		return err
	}
	noteLeftOut(cmd, in, s.settings.Initial, found)
	if printsText := s.output == "" && !s.json; !s.quiet || !printsText { // The text lists them anyway.
		noteWorthless(cmd, in, found)
	}
	return s.report(cmd, in, found, format)
}

func (s *solveCommand) checkOutputs(path string) (resultFormat, error) {
	format, err := resultFormatOf(s.output)
	if err != nil {
		return nil, err
	}
	if s.plot != "" {
		if isStandardOutput(s.plot) && (s.json || isStandardOutput(s.output)) {
			return nil, usagef("the picture and the result cannot both go to standard output: expected a file for --plot or for -o")
		}
		if err := checkPicture(s.plot, s.source.files(path, s.initial)...); err != nil {
			return nil, err
		}
	}
	return format, checkOutput(s.output, s.source.files(path)...)
}

// read reads the instance and any initial plan, within the time limit.
func (s *solveCommand) read(cmd *cobra.Command, path string) (*instance.Instance, *result.File, error) {
	if limit := s.settings.TimeLimit; limit > 0 && !allSmall(s.source.files(path, s.initial)...) {
		outer := cmd.Context()
		ctx, cancel := context.WithDeadline(outer, started.Add(limit).Add(readingGrace))
		defer cancel()
		cmd.SetContext(ctx)
		defer cmd.SetContext(outer)
	}
	return s.source.loadWithResult(cmd, path, s.initial)
}

func allSmall(paths ...string) bool {
	return !slices.ContainsFunc(paths, func(path string) bool {
		info, err := os.Stat(path)
		return path == standardStream || err == nil && (!info.Mode().IsRegular() || info.Size() > smallInput)
	})
}

// search solves, and meanwhile shows progress and saves each better plan.
func (s *solveCommand) search(cmd *cobra.Command, in *instance.Instance, format resultFormat) (*bnc.Result, error) {
	settings := s.settings
	settings.WithoutCuts = cuts.All &^ s.families
	if settings.TimeLimit > 0 {
		settings.TimeLimit = max(settings.TimeLimit-time.Since(started), time.Nanosecond)
	}
	table := progressTable{out: cmd.ErrOrStderr()}
	if s.quiet {
		table.out = io.Discard
	}
	saver := startSaver(cmd, s.output, func(w io.Writer, r *bnc.Result) error { return format(w, in, s.file(in, r)) })
	defer saver.stop()
	settings.Progress = func(p bnc.Progress) {
		table.update(p, time.Since(started))
		if p.Improved {
			saver.offer(&p.Result)
		}
	}
	found, err := bnc.Solve(cmd.Context(), in, settings)
	if err != nil {
		return nil, err
	}
	table.finish(&found, time.Since(started))
	return &found, nil
}
