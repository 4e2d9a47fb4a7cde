package main

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/bnc/result"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/plain"
	"github.com/topstmin/topstmin/instance"
)

func init() { register(newVerifyCommand) }

// verifyCommand holds the flags of verify.
type verifyCommand struct {
	source      instanceFlags
	json        bool
	certificate string
}

// A finding is what verify has to say of a result.
type finding struct {
	Valid  bool     `json:"valid"`
	Profit *float64 `json:"profit"` // what the plan earns, if there is one
	Faults []string `json:"faults"`

	summary string // of a valid result
}

func newVerifyCommand() *cobra.Command {
	v := new(verifyCommand)
	cmd := &cobra.Command{
		Use:   "verify INSTANCE RESULT",
		Short: "Check a plan against an instance",
		Long: `Verify holds a result's plan against every rule of the instance, and lists each
one that it breaks, with the route and the amount. It also checks that the profit,
the bound, the gap and the totals agree with the plan and with each other. It exits
0 if the result is valid and 3 if not.`,
		Example: `  topstmin verify day.json plan.json
  topstmin verify day.json plan.json --certificate plan.cert
  topstmin verify day.json plan.json --max-duration 210 --json`,
		Args: arguments(2, "INSTANCE", "RESULT"),
		RunE: func(cmd *cobra.Command, args []string) error { return v.run(cmd, args[0], args[1]) },
	}
	cmd.Flags().BoolVar(&v.json, "json", false, "print the finding as JSON")
	cmd.Flags().StringVar(&v.certificate, "certificate", "", "also check that this `file` proves the result's bound")
	v.source.add(cmd)
	return cmd
}

func (v *verifyCommand) run(cmd *cobra.Command, instancePath, resultPath string) error {
	if err := oneStandardInput(v.source.files(instancePath, resultPath, v.certificate)...); err != nil {
		return err
	}
	in, file, err := v.source.loadWithResult(cmd, instancePath, resultPath)
	if err != nil {
		return err
	}
	found := checkPlan(cmd, in, file)
	if cmd.Flags().Changed("certificate") {
		if err := checkCertificate(cmd, v.certificate, in, file, &found); err != nil {
			return err
		}
	}
	return v.report(cmd, found)
}

func checkPlan(cmd *cobra.Command, in *instance.Instance, file *result.File) finding {
	found := finding{Faults: append([]string{}, file.Verify(in)...)}
	if len(file.Routes) == 0 && (file.Status == bnc.Infeasible || file.Status == bnc.Unknown) {
		return found
	}
	plan, _ := file.Plan(in)
	found.Profit, found.summary = new(in.Profit(plan)), describePlan(in, plan)
	if file.Now != nil && file.Profit != nil && len(found.Faults) == 0 {
		// The profit includes the done visits that the instance has lost.
		found.Profit, found.summary = file.Profit, "profit "+plain.Number(*file.Profit)+", with the done visits as they were"
	}
	if len(found.Faults) == 0 {
		for _, note := range file.Stale(in) {
			warnf(cmd, "%s", note)
		}
	}
	return found
}

func (v *verifyCommand) report(cmd *cobra.Command, found finding) error {
	found.Valid = len(found.Faults) == 0
	write := found.writeText
	if v.json {
		write = inertJSON(func(w io.Writer) error { return json.NewEncoder(w).Encode(found) })
	}
	err := writeOutput(cmd, standardStream, write)
	if err == nil && !found.Valid {
		return verdict(exitInfeasible)
	}
	return err
}

func (f finding) writeText(w io.Writer) error {
	text := "valid: " + f.summary
	if !f.Valid {
		text = fmt.Sprintf("invalid: %s\n  %s", plain.Count(len(f.Faults), "fault"), strings.Join(f.Faults, "\n  "))
	}
	_, err := fmt.Fprintln(w, text)
	return err
}

func describePlan(in *instance.Instance, plan instance.Plan) string {
	routes := 0
	for _, route := range plan {
		routes += min(len(route), 1)
	}
	customers := len(slices.Compact(slices.Sorted(slices.Values(slices.Concat(plan...))))) // A crew's is on several routes.
	return fmt.Sprintf("profit %s from %s on %s", plain.Number(in.Profit(plan)), plain.Count(customers, "customer"), plain.Count(routes, "route"))
}
