package main

import (
	"github.com/spf13/cobra"
)

func init() { register(newBenchCommand) }

func newBenchCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "bench",
		Short: "Measure solvers on suites of instances",
	}
	cmd.AddCommand(newBenchRunCommand(), newBenchReportCommand(), newBenchLPCommand())
	return cmd
}

// atLeastOne accepts one or more arguments.
func atLeastOne(what string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		if len(args) == 0 {
			return usagef("expected at least one %s", what)
		}
		return nil
	}
}

func addKnown(cmd *cobra.Command, paths *[]string) {
	cmd.Flags().StringArrayVar(paths, "known", nil, "compare with this CSV `file` of instance and best_known; may be repeated")
}
