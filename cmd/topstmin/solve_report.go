package main

import (
	"context"
	"errors"
	"io"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/bnc/result"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/render"
	"github.com/topstmin/topstmin/instance"
)

// An output is a file that is to hold the result.
type output struct {
	path   string
	format resultFormat
}

// checkOutputs refuses, before any work is spent, what cannot be written. It sorts the paths into s.outputs and,
// for standard output, s.json.
func (s *solveCommand) checkOutputs(input string) error {
	for _, path := range s.paths {
		if isStandardOutput(path) {
			s.json = true
			continue
		}
		format, err := resultFormatOf(path)
		if err != nil {
			return err
		}
		if err := checkOutput(path, s.source.files(input)...); err != nil {
			return err
		}
		s.outputs = append(s.outputs, output{path, format})
	}
	if s.plot == "" {
		return nil
	}
	if isStandardOutput(s.plot) && s.json {
		return usagef("the picture and the result cannot both go to standard output: expected a file for --plot or for -o")
	}
	return checkPicture(s.plot, s.source.files(input, s.initial)...)
}

// file returns a result as it is written, with what it changes in the initial plan.
func (s *solveCommand) file(in *instance.Instance, r *bnc.Result) *result.File {
	if s.replan != nil {
		return s.replan.File(r, s.settings)
	}
	return result.New(in, r, s.settings)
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
func (s *solveCommand) report(cmd *cobra.Command, in *instance.Instance, found *bnc.Result) error {
	file := s.file(in, found)
	write := func(path string, format resultFormat) error {
		return writeOutput(cmd, path, func(w io.Writer) error { return format(w, in, file) })
	}
	var saveErr, printErr, plotErr error
	for _, o := range s.outputs {
		if !found.Status.HasPlan() && sameFile(o.path, s.initial) {
			notef(cmd, "%s keeps the initial plan, as there is no new one", o.path)
		} else {
			saveErr = errors.Join(saveErr, write(o.path, o.format))
		}
	}
	switch {
	case s.json:
		printErr = write(standardStream, resultJSON)
	case len(s.outputs) == 0 || saveErr != nil:
		printErr = write(standardStream, render.Text)
	case !found.Status.HasPlan():
		// An itinerary or a map has no room for the reason.
		printErr = render.Text(cmd.ErrOrStderr(), in, file)
	case !s.quiet:
		cmd.PrintErrln(render.Brief(file))
	}
	if s.plot != "" {
		plotErr = drawFile(cmd, s.plot, in, file)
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
	s.outputs, s.plot = nil, ""
	return s.report(cmd, new(instance.Instance), &nothing)
}
