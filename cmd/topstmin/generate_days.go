package main

import (
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/instance/generate"
)

var daySuites = []string{"days", "fleets", "rounds"}

// schemeFlags are those that only the paper's schemes heed.
var schemeFlags = slices.Concat(fileFlags, []string{"scheme", "random", "max-duration",
	"mandatory-percent", "forbidden-percent", "conflicts-percent", "service-percent", "extra-time-percent"})

func (g *generateCommand) addDayFlags(cmd *cobra.Command) {
	addChoice(cmd, &g.day.Kind, "day", "in place of BASE, a working day of this kind", generate.DayKinds()...)
	cmd.Flags().Var(wholeFlag(&g.day.Customers, 1, instance.MaxNodes-1), "customers", "the size of that day (default by its kind)")
	addChoice(cmd, &g.suite, "suite", "in place of BASE, a standard suite of working days, for the folder -o", append(daySuites, "all")...)
}

func (g *generateCommand) writeDay(cmd *cobra.Command) error {
	if err := refuseFlags(cmd, "--day", schemeFlags...); err != nil {
		return err
	}
	if err := checkOutput(g.output); err != nil {
		return err
	}
	g.day.Vehicles, g.day.Seed = g.source.options.Vehicles, g.seed
	in, err := generate.Day(cmd.Context(), g.day)
	if err != nil {
		return err
	}
	return writeOutput(cmd, g.output, inertJSON(in.WriteJSON))
}

// writeSuites puts each suite into a folder of its name.
func (g *generateCommand) writeSuites(cmd *cobra.Command) error {
	if err := refuseFlags(cmd, "--suite", append([]string{"day", "customers", "vehicles"}, schemeFlags...)...); err != nil {
		return err
	}
	if isStandardOutput(g.output) {
		return errSeveral
	}
	names, count := []string{g.suite}, 0
	if g.suite == "all" {
		names = daySuites
	}
	for _, name := range names {
		suite, err := generate.DaySuite(name, g.seed)
		if err != nil {
			return err
		}
		folder := filepath.Join(g.output, name)
		if err := os.MkdirAll(folder, 0o777); err != nil {
			return err
		}
		for _, settings := range suite {
			in, err := generate.Day(cmd.Context(), settings)
			if err != nil {
				return err
			}
			if err := writeOutput(cmd, filepath.Join(folder, in.Name+".json"), inertJSON(in.WriteJSON)); err != nil {
				return err
			}
		}
		count += len(suite)
	}
	cmd.PrintErrf("wrote %d instances\n", count)
	return nil
}
