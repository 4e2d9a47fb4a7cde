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
	"github.com/topstmin/topstmin/cmd/topstmin/internal/render"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/result"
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

INSTANCE is JSON, a CSV of stops, Chao's text or OPLib; - is standard input.
It exits 0 with a plan, 3 if there is none, and 4 if it stopped with no plan and
no proof.`,
		Example: `  topstmin solve day.json
  topstmin solve day.json --time-limit 90s -o plan.json --plot plan.png
  topstmin solve stops.csv --vehicles 3 --max-duration 240 --speed 30 -o itinerary.csv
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

// file returns a result as it is written, with what it changes in the initial plan.
func (s *solveCommand) file(in *instance.Instance, r *bnc.Result) *result.File {
	file := result.New(in, r)
	if s.earlier != nil && r.Status.HasPlan() {
		file.Changes = s.earlier.Changes(in, file)
	}
	return file
}

// noteWorthless counts the stops that are left out for earning nothing, which is seldom what their planner meant.
func noteWorthless(cmd *cobra.Command, in *instance.Instance, found *bnc.Result) {
	settled := make([]bool, len(in.Nodes))
	for _, i := range slices.Concat(slices.Concat(found.Plan...), found.Unreachable) {
		settled[i] = true
	}
	count := 0
	for i, node := range in.Nodes {
		if !settled[i] && node.Profit == 0 && in.IsCustomer(i) {
			count++
		}
	}
	switch {
	case !found.Status.HasPlan():
	case count == 1:
		notef(cmd, "1 stop earns nothing and is left out: give it a profit, or make it mandatory, to have it visited")
	case count > 1:
		notef(cmd, "%d stops earn nothing and are left out: give them a profit, or make them mandatory, to have them visited", count)
	}
}

// report writes the result everywhere that was asked, even if one of the places fails.
func (s *solveCommand) report(cmd *cobra.Command, in *instance.Instance, found *bnc.Result, format resultFormat) error {
	file := s.file(in, found)
	write := func(path string, format resultFormat) error {
		return writeOutput(cmd, path, func(w io.Writer) error { return format(w, in, file) })
	}
	var saveErr, printErr, plotErr error
	switch {
	case isStandardOutput(s.output):
	case !found.Status.HasPlan() && sameFile(s.output, s.initial):
		notef(cmd, "%s keeps the initial plan, as there is no new one", s.output)
	default:
		saveErr = write(s.output, format)
	}
	switch {
	case s.json || s.output != "" && isStandardOutput(s.output):
		printErr = write(standardStream, resultJSON)
	case s.output == "" || saveErr != nil:
		printErr = write(standardStream, render.Text)
	case !found.Status.HasPlan():
		// An itinerary or a map has no room for the reason.
		printErr = render.Text(cmd.ErrOrStderr(), in, file)
	case !s.quiet:
		cmd.PrintErrln(render.Summary(file))
		cmd.PrintErrln(render.Travel(file))
		if file.Changes != nil {
			cmd.PrintErrln(render.ChangeCounts(file.Changes))
		}
	}
	if s.plot != "" {
		plan, _ := file.Plan(in)
		plotErr = drawPlan(cmd, s.plot, in, plan, render.Summary(file))
	}
	if err := errors.Join(saveErr, printErr, plotErr); err != nil {
		return err
	}
	switch found.Status {
	case bnc.Infeasible:
		return verdict(exitInfeasible)
	case bnc.Unknown:
		return verdict(exitUnknown)
	}
	return nil
}

// reportUnread ends a run that was stopped before it had an instance. It has learnt nothing, so it replaces no file.
func (s *solveCommand) reportUnread(cmd *cobra.Command, cause error) error {
	nothing := bnc.Result{Status: bnc.Unknown, StopReason: bnc.Interrupted, Bound: math.Inf(1), Stats: bnc.Stats{RootBound: math.Inf(1)}}
	if errors.Is(cause, context.DeadlineExceeded) {
		nothing.StopReason = bnc.TimeLimit
	}
	warnf(cmd, "stopped before the input was read")
	s.output, s.plot = "", ""
	return s.report(cmd, new(instance.Instance), &nothing, resultJSON)
}
