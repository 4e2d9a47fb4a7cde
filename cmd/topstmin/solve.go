package main

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/bnc/result"
	"github.com/topstmin/topstmin/instance"
)

func init() { register(newSolveCommand) }

const (
	// Even the shortest time limit should give a bound. So reading may run past it by readingGrace, and files of up
	// to smallInput bytes are always read to the end.
	readingGrace = 300 * time.Millisecond
	smallInput   = 32 << 10
)

// solveCommand holds the flags of solve.
type solveCommand struct {
	source   instanceFlags
	settings bnc.Settings
	keep     keepFlags
	profiles profiles

	paths         pathsFlag
	plot, initial string
	certificate   string
	json, quiet   bool

	outputs []output       // the files among the paths
	replan  *result.Replan // nil unless there is a plan to start from, or something to keep
}

func newSolveCommand() *cobra.Command {
	s := new(solveCommand)
	cmd := &cobra.Command{
		Use:   "solve INSTANCE",
		Short: "Find the best plan, and prove it",
		Long: `Solve searches until it has proven a plan best, or proven that there is none, or
reached a limit. At a limit, and on Ctrl-C or SIGTERM, it writes the best plan so
far and a proven bound on any better one.

INSTANCE is JSON, a sheet of stops as CSV or .xlsx, a problem of VROOM's or a
benchmark file; - is standard input. It exits 0 with a plan, 3 if there is none,
and 4 if it stopped with no plan and no proof.`,
		Example: `  topstmin solve day.json
  topstmin solve day.json --time-limit 90s -o plan.json -o plan.html
  topstmin solve stops.csv --vehicles 3 --max-duration 240 --speed 30 -o itinerary.csv
  topstmin solve stops.xlsx --fleet carers.csv --speed 30 --prefer balance -o rounds.xlsx
  topstmin solve noon.json --initial plan.json --json
  topstmin solve day.json --initial plan.json --now 10:30 --off Ben --keep -o later.json`,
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
	flags.VarP(&s.paths, "output", "o", "save each better plan to this `file`: .json, .csv, .xlsx, .html, .geojson or .txt; repeatable")
	flags.StringVar(&s.plot, "plot", "", "draw the plan in this `file`: .svg, .png or .pdf")
	flags.StringVar(&s.certificate, "certificate", "", "also write a proof of the bound to this `file`, for verify to check")
	flags.BoolVarP(&s.quiet, "quiet", "q", false, "show no progress")
	// runProcess has acted on this flag already.
	addWordFlag(cmd, new(bool), "progress", "the `style` of standard error: text, or json for an event a line", []string{"text", "json"}, []bool{false, true})
	flags.StringVar(&s.initial, "initial", "", "start from the plan in this result `file`")
	s.keep.add(cmd, &s.source.options.ClockTimes)
	flags.Var(parsedFlag[bnc.Preference]{&s.settings.Prefer, "name", bnc.ParsePreference}, "prefer",
		"among plans of equal profit: driving, vehicles, balance, initial or none (default driving, or initial with --initial)")
	completeWords(cmd, "prefer", "driving", "vehicles", "balance", "initial", "none")
	addSearchFlags(cmd, &s.settings)
}

func (s *solveCommand) run(cmd *cobra.Command, path string) error {
	if s.settings.Prefer == bnc.PreferInitial && s.initial == "" {
		return usagef("--prefer initial needs a plan to keep to: expected --initial and a result file")
	}
	if err := s.keep.check(s.initial); err != nil {
		return err
	}
	if err := s.checkOutputs(path); err != nil {
		return err
	}
	if err := s.askForCertificate(cmd, s.certificate, path); err != nil {
		return err
	}
	in, stored, err := s.read(cmd, path)
	if errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		return s.reportUnread(cmd, err)
	}
	if err != nil {
		return err
	}
	if !s.quiet {
		notef(cmd, "%s", understood(in))
	}
	for _, o := range s.outputs {
		if err := checkPositions(cmd, o.path, in); err != nil {
			return err
		}
	}
	if s.replan, err = s.keep.replan(cmd, in, stored); err != nil {
		return err
	}
	found, err := s.search(cmd, in)
	if err != nil {
		return err
	}
	if s.replan != nil {
		noteDropped(cmd, in, s.file(in, found))
	}
	if printsText := len(s.outputs) == 0 && !s.json; !s.quiet || !printsText { // The text lists them anyway.
		noteWorthless(cmd, in, found)
	}
	reported := s.report(cmd, in, found)
	return cmp.Or(writeCertificate(cmd, s.certificate, found), reported)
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
func (s *solveCommand) search(cmd *cobra.Command, in *instance.Instance) (*bnc.Result, error) {
	fileOf := func(r *bnc.Result) *result.File { return s.file(in, r) }
	progress := &progressReport{out: cmd.ErrOrStderr(), quiet: s.quiet, fileOf: fileOf}
	var savers []*saver
	for _, o := range s.outputs {
		savers = append(savers, startSaver(cmd, o.path, func(w io.Writer, r *bnc.Result) error { return o.format(w, in, fileOf(r)) }))
	}
	defer func() {
		for _, saver := range savers {
			saver.stop()
		}
	}()
	settings := fromNow(s.settings)
	settings.Progress = func(p bnc.Progress) {
		progress.update(p)
		if p.Improved {
			for _, saver := range savers {
				saver.offer(&p.Result)
			}
		}
	}
	found, err := s.solve(cmd.Context(), in, settings)
	if err != nil {
		return nil, err
	}
	progress.finish(&found)
	return &found, nil
}

// solve is the search itself.
func (s *solveCommand) solve(ctx context.Context, in *instance.Instance, settings bnc.Settings) (bnc.Result, error) {
	if s.replan != nil {
		return s.replan.Solve(ctx, settings)
	}
	return bnc.Solve(ctx, in, settings)
}
