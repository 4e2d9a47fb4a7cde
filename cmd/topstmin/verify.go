package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/topstmin/topstmin/bnc/result"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/plain"
	"github.com/topstmin/topstmin/instance"
)

func init() { register(newVerifyCommand) }

func newVerifyCommand() *cobra.Command {
	var source instanceFlags
	cmd := &cobra.Command{
		Use:   "verify INSTANCE RESULT",
		Short: "Check a plan against an instance",
		Long: `Verify recomputes a result's plan from its vehicles and stops, and lists every
rule that it breaks, with the route and the amount. It checks the claimed profit
too, but not the claim that the plan is best. It exits 0 if the plan is valid and
3 if not.`,
		Example: `  topstmin verify day.json plan.json
  topstmin verify day.json plan.json --max-duration 210`,
		Args: arguments(2, "INSTANCE", "RESULT"),
		RunE: func(cmd *cobra.Command, args []string) error {
			in, file, err := source.loadWithResult(cmd, args[0], args[1])
			if err != nil {
				return err
			}
			return verify(cmd, in, file)
		},
	}
	source.add(cmd)
	return cmd
}

func verify(cmd *cobra.Command, in *instance.Instance, file *result.File) error {
	faults := file.Verify(in)
	report := fmt.Sprintf("invalid: %s\n  %s\n", plain.Count(len(faults), "fault"), strings.Join(faults, "\n  "))
	if len(faults) == 0 {
		for _, note := range file.Stale(in) {
			warnf(cmd, "%s", note)
		}
		plan, _ := file.Plan(in)
		report = "valid: " + describePlan(in, plan) + "\n"
	}
	err := writeOutput(cmd, standardStream, func(w io.Writer) error {
		_, err := io.WriteString(w, report)
		return err
	})
	if err == nil && len(faults) > 0 {
		return verdict(exitInfeasible)
	}
	return err
}

func describePlan(in *instance.Instance, plan instance.Plan) string {
	routes, customers := 0, 0
	for _, route := range plan {
		routes += min(len(route), 1)
		customers += len(route)
	}
	return fmt.Sprintf("profit %s from %s on %s", plain.Number(in.Profit(plan)), plain.Count(customers, "customer"), plain.Count(routes, "route"))
}
