package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"

	"github.com/topstmin/topstmin/cmd/topstmin/internal/mps"
	"github.com/topstmin/topstmin/simplex"
)

// benchLPCommand holds the flags of bench lp.
type benchLPCommand struct {
	json     bool
	limit    time.Duration
	profiles profiles
}

// lpOutcome is what bench lp prints. Seconds covers set-up and solving, but not reading.
type lpOutcome struct {
	Status     string   `json:"status"`
	Objective  *float64 `json:"objective"`
	Iterations int      `json:"iterations"`
	Seconds    float64  `json:"seconds"`
}

func newBenchLPCommand() *cobra.Command {
	b := &benchLPCommand{}
	cmd := &cobra.Command{
		Use:   "lp FILE",
		Short: "Solve a linear program with topstmin's simplex",
		Long: `Lp solves an MPS file, gzipped or not, and ignores any integrality. The time leaves
out reading. It exits 0 if the program is optimal or unbounded, 3 if it is
infeasible, and otherwise 4.`,
		Example: "  topstmin bench lp afiro.mps.gz --json",
		Args:    arguments(1, "MPS"),
		RunE: func(cmd *cobra.Command, args []string) error {
			return b.profiles.during(func() error { return b.run(cmd, args[0]) })
		},
	}
	cmd.Flags().BoolVar(&b.json, "json", false, "print the outcome as JSON")
	cmd.Flags().Var((*secondsFlag)(&b.limit), "time-limit", "stop after this long")
	b.profiles.add(cmd)
	return cmd
}

func (b *benchLPCommand) run(cmd *cobra.Command, path string) error {
	model, err := await(cmd.Context(), path, func() (*mps.Model, error) {
		file, err := openInput(cmd, path)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		return mps.Read(file)
	})
	if errors.As(err, new(*mps.Error)) {
		return usagef("%s: %w", inputName(path), err)
	} else if err != nil {
		return err
	}
	for _, warning := range model.Warnings {
		warnf(cmd, "%s: %s", inputName(path), warning)
	}
	if model.Integers > 0 {
		warnf(cmd, "integer columns are taken as continuous: %d of %d", model.Integers, len(model.Problem.Cost))
	}
	ctx := cmd.Context()
	if b.limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, b.limit)
		defer cancel()
	}
	begun := time.Now()
	solver, err := simplex.New(model.Problem)
	if err != nil {
		return usagef("%s: %w", inputName(path), err)
	}
	model.Problem = simplex.Problem{} // the solver has its own copy
	solved := solver.Solve(ctx, simplex.Settings{})
	outcome := lpOutcome{Status: solved.Status.String(), Iterations: solved.Iterations, Seconds: time.Since(begun).Seconds()}
	if solved.Status == simplex.Optimal {
		objective := model.Objective(solved.Objective)
		outcome.Objective = &objective
	}
	if err := writeOutput(cmd, "", func(w io.Writer) error { return outcome.write(w, b.json) }); err != nil {
		return err
	}
	switch solved.Status {
	case simplex.Optimal, simplex.Unbounded:
		return nil
	case simplex.Infeasible:
		return verdict(exitInfeasible)
	}
	return verdict(exitUnknown)
}

func (o lpOutcome) write(w io.Writer, asJSON bool) error {
	if asJSON {
		return json.NewEncoder(w).Encode(o)
	}
	status := o.Status
	if o.Objective != nil {
		status += fmt.Sprintf(" at %.10g", *o.Objective)
	}
	_, err := fmt.Fprintf(w, "%s after %d iterations in %.3f s\n", status, o.Iterations, o.Seconds)
	return err
}
