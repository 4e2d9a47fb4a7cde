package main

import (
	"slices"
	"strings"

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
breaks, mandatory customers, forbidden arcs, customers who may not share a vehicle,
visits that need two vehicles or must follow another, and vehicles with their own
homes, shifts and speeds.

Exit codes: 0 success, 1 internal or I/O failure, 2 bad usage or input,
3 proven infeasible (verify: a fault is found), 4 no plan and no proof.`,
		Example: `  topstmin solve day.json
  topstmin solve stops.csv --vehicles 3 --max-duration 240 --speed 30 -o plan.html
  topstmin vroom -i problem.json`,
		Version:       version.String(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	for _, command := range commands {
		root.AddCommand(command())
	}
	root.InitDefaultCompletionCmd()
	root.SetUsageTemplate(strings.Replace(root.UsageTemplate(), ".LocalFlags.FlagUsages", ".LocalFlags.FlagUsages | withHeadings", 1))
	return root
}

func init() { cobra.AddTemplateFunc("withHeadings", withHeadings) }

// headings part a long list of flags. Each stands before the first flag of its kind.
var headings = map[string]string{"--initial": "Re-planning", "--prefer": "The search", "--time-limit": "The search", "--vehicles": "The instance"}

func withHeadings(usages string) string {
	if !strings.Contains(usages, " --fleet ") { // Only the flags of an instance make a list long.
		return usages
	}
	var parted strings.Builder
	last := ""
	for line := range strings.Lines(usages) {
		name, _, _ := strings.Cut(strings.TrimSpace(line), " ")
		if heading := headings[name]; heading != "" && heading != last && parted.Len() > 0 {
			parted.WriteString("\n" + heading + ":\n")
			last = heading
		}
		parted.WriteString(line)
	}
	return parted.String()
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
