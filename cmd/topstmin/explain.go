package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/bnc/result"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/plain"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/clock"
	"github.com/topstmin/topstmin/internal/scan"
)

func init() { register(newExplainCommand) }

// explainCommand is a solve from a stored plan, with one more customer mandatory.
type explainCommand struct {
	solveCommand
	stop string
}

func newExplainCommand() *cobra.Command {
	e := new(explainCommand)
	cmd := &cobra.Command{
		Use:   "explain INSTANCE RESULT --stop ID",
		Short: "Say what it would cost to visit a customer that was left out",
		Long: `Explain finds the best plan that visits the customer, changed as little as
possible, and says what it costs and whom it displaces. In a result of solve --now,
done visits stay done, and vehicles that are off stay off.

It exits 0 with such a plan, 3 if there is none, and 4 if it stopped with no plan
and no proof.`,
		Example: `  topstmin explain day.json plan.json --stop "Mrs Ekberg"
  topstmin explain day.json plan.json --stop 17 --time-limit 10s -o with-17.json`,
		Args: arguments(2, "INSTANCE", "RESULT"),
		RunE: func(cmd *cobra.Command, args []string) error {
			e.initial = args[1]
			return e.run(cmd, args[0])
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&e.stop, "stop", "", "the `id` of the customer")
	completeWords(cmd, "stop")
	flags.BoolVar(&e.keep.keep, "keep", false, "leave on their vehicles the visits that it need not displace")
	flags.BoolVar(&e.json, "json", false, "print the plan that visits it, as a result")
	flags.VarP(&e.paths, "output", "o", "save that plan to this `file`, as solve does; repeatable")
	flags.BoolVarP(&e.quiet, "quiet", "q", false, "show no progress")
	addSearchFlags(cmd, &e.settings)
	e.source.add(cmd)
	return cmd
}

func (e *explainCommand) run(cmd *cobra.Command, path string) error {
	if e.stop == "" {
		return usagef("explain needs a customer: add --stop ID, with the id of one that the plan leaves out")
	}
	if err := e.checkOutputs(path); err != nil {
		return err
	}
	in, stored, err := e.read(cmd, path)
	if errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		return e.reportUnread(cmd, err)
	}
	if err != nil {
		return err
	}
	id := instance.TextID(e.stop)
	if i, known := in.Indices()[e.stop]; !known || !in.IsCustomer(i) {
		return usagef("%s has no customer %s: %s", inputName(path), id.Quote(), suggestStop(in, stored, e.stop))
	}
	if visit := visitOf(in, stored, id); visit != "" && !e.json && len(e.outputs) == 0 {
		return printText(cmd, fmt.Sprintf("%s is in the plan already: %s.\n", plain.Line(e.stop), visit))
	}
	if e.replan, err = stored.Explain(in, id, result.ExplainOptions{Keep: e.keep.keep}); err != nil {
		return err
	}
	found, err := e.search(cmd, in)
	if err != nil {
		return err
	}
	if !e.json {
		if err := printText(cmd, explanation(in, stored, e.file(in, found))); err != nil {
			return err
		}
	}
	switch {
	case e.json || len(e.outputs) > 0 && found.Status.HasPlan():
		e.quiet = true
		return e.report(cmd, in, found)
	case found.Status == bnc.Infeasible:
		return verdict(exitInfeasible)
	case found.Status == bnc.Unknown:
		return verdict(exitUnknown)
	}
	return nil
}

func printText(cmd *cobra.Command, text string) error {
	return writeOutput(cmd, standardStream, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}

// suggestStop says what to type for a customer that is not known.
func suggestStop(in *instance.Instance, stored *result.File, typed string) string {
	left := []instance.ID{}
	for _, u := range stored.Unvisited {
		left = append(left, u.ID)
	}
	near := slices.IndexFunc(left, func(id instance.ID) bool {
		return id.String() != typed && strings.Contains(scan.Fold(id.String()), scan.Fold(typed))
	})
	if len(left) == 0 {
		return "expected --stop and the id of a customer, such as " + in.ID(len(in.Nodes)-1).Quote()
	}
	return "expected one that the plan leaves out, as in --stop " + left[max(near, 0)].Quote()
}

// visitOf says who visits a customer and when, or is empty.
func visitOf(in *instance.Instance, f *result.File, id instance.ID) string {
	var crew []string
	when := ""
	for k, route := range f.Routes {
		for _, stop := range route.Stops {
			if stop.ID.String() != id.String() {
				continue
			}
			vehicle := route.Vehicle
			if vehicle.String() == "" {
				vehicle = in.VehicleID(k)
			}
			crew = append(crew, "vehicle "+plain.Line(vehicle.String()))
			if begin := stop.Arrival + stop.Wait; in.ClockTimes && stop.Departure > 0 {
				when = " at " + clock.Format(begin)
			} else if stop.Departure > 0 {
				when = " at " + about(begin)
			}
		}
	}
	return strings.Join(crew, " and ") + when
}

// about writes a time without the digits that mean nothing.
func about(t float64) string { return plain.Number(math.Round(100*t) / 100) }

// explanation words the plan that visits f.Explains, or why there is none.
func explanation(in *instance.Instance, stored, f *result.File) string {
	var text strings.Builder
	say := func(format string, args ...any) { text.WriteString(plain.Line(fmt.Sprintf(format, args...)) + "\n") }
	name := f.Explains.String()
	switch f.Status {
	case bnc.Unknown:
		say("The search stopped before it found a plan that visits %s, or proved that there is none. Give it a higher limit.", name)
		return text.String()
	case bnc.Infeasible:
		say("No plan can visit %s.", name)
		k := slices.IndexFunc(f.Unvisited, func(u result.Unvisited) bool { return u.ID == f.Explains && u.Detail != "" })
		if k >= 0 {
			say("%s", f.Unvisited[k].Detail)
			return text.String()
		}
		say("With it as a mandatory customer: %s", f.Infeasibility.Reason)
		for _, id := range f.Infeasibility.Customers {
			say("  %s", id)
		}
		return text.String()
	}
	c := f.Changes
	if c == nil { // The stored result has no plan to compare with.
		say("A plan that visits %s earns %s: %s.", name, plain.Number(*f.Profit), visitOf(in, f, f.Explains))
		return text.String()
	}
	cost, figures := c.Profit.Before-c.Profit.After, fmt.Sprintf("%s in place of %s", plain.Number(c.Profit.After), plain.Number(c.Profit.Before))
	switch {
	case cost > instance.Tolerance && f.Status == bnc.Optimal:
		say("Visiting %s costs %s: the best plan that does earns %s.", name, plain.Number(cost), figures)
	case cost > instance.Tolerance:
		say("Visiting %s costs at most %s: a plan that does earns %s.", name, plain.Number(cost), figures)
		if least := c.Profit.Before - *f.Bound; least > instance.Tolerance {
			say("The search was stopped, but has proven a cost of at least %s.", plain.Number(least))
		}
	case cost < -instance.Tolerance:
		say("Visiting %s costs nothing: a plan that does earns more, %s.", name, figures)
	default:
		say("Visiting %s costs nothing: a plan that does earns %s too.", name, plain.Number(c.Profit.After))
	}
	if f.Keep {
		say("That is among the plans that leave visits on their vehicles.")
	} else if stored.Keep {
		say("The given plan was made with --keep. Add that here to leave the other visits on their vehicles.")
	}
	say("The visit goes to %s. Total travel is %s in place of %s.", visitOf(in, f, f.Explains), about(c.Travel.After), about(c.Travel.Before))
	indices := in.Indices()
	list := func(heading string, ids []instance.ID) {
		if len(ids) > 0 {
			text.WriteString("\n")
			say("%s (%d):", heading, len(ids))
		}
		for _, id := range ids {
			if i, known := indices[id.String()]; known {
				say("  %s (profit %s)", id, plain.Number(in.Nodes[i].Profit))
			} else {
				say("  %s (no longer in the instance)", id)
			}
		}
	}
	list("It displaces", c.Dropped)
	list("Added with it", slices.DeleteFunc(slices.Clone(c.Added), func(id instance.ID) bool { return id == f.Explains }))
	if len(c.Moved) > 0 {
		text.WriteString("\n")
		say("Moved (%d):", len(c.Moved))
	}
	for _, move := range c.Moved {
		say("  %s, from vehicle %s to vehicle %s", move.ID, move.From, move.To)
	}
	return text.String()
}
