package main

import (
	"slices"

	"github.com/spf13/cobra"

	"github.com/topstmin/topstmin/internal/version"
)

// commands make the subcommands.
var commands []func() *cobra.Command

func register(command func() *cobra.Command) { commands = append(commands, command) }

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "topstmin",
		Short: "Plan the most profitable routes for a fleet, and prove the plan best",
		Long: `topstmin chooses which customers a fleet visits, and in what order, for the most
profit within a time limit. It handles service times, time windows, loads, skills,
mandatory customers, forbidden arcs, customers who may not share a vehicle, and
vehicles with their own homes and shifts.

Exit codes: 0 success, 1 internal or I/O failure, 2 bad usage or input,
3 proven infeasible (verify: a rule is broken), 4 no plan and no proof.`,
		Example: `  topstmin solve day.json
  topstmin solve stops.csv --vehicles 3 --max-duration 240 --speed 30 --plot map.png`,
		Version:       version.String(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	for _, command := range commands {
		root.AddCommand(command())
	}
	root.InitDefaultCompletionCmd()
	return root
}

// arguments accepts the named arguments, of which the first so many are required.
func arguments(required int, names ...string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		if len(args) < required {
			return usagef("the %s file is missing", names[len(args)])
		}
		if len(args) > len(names) {
			return usagef("unexpected argument %q after the %s file", args[len(names)], names[len(names)-1])
		}
		if k := slices.Index(args, ""); k >= 0 {
			return usagef("the name of the %s file is empty", names[k])
		}
		return nil
	}
}
