package main

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/instance/generate"
)

func init() { register(newGenerateCommand) }

// generateCommand holds the flags of generate.
type generateCommand struct {
	source         instanceFlags
	scheme, output string
	random         int
	seed           uint64
	percent        generate.Percentages
	day            generate.DaySettings
	suite          string
}

var errSeveral = usagef("there are several instances to write: name a folder with -o")

func newGenerateCommand() *cobra.Command {
	g := &generateCommand{percent: generate.PaperPercentages()}
	cmd := &cobra.Command{
		Use:   "generate [BASE]",
		Short: "Make working days, and instances by the schemes of the paper",
		Long: `Generate makes instances to measure on. The same seed gives the same bytes.

--day makes a working day, with towns and road times. Unless --vehicles says
otherwise, its fleet can make most of the visits but not all. --suite writes the
standard ones to the folder -o, under days, fleets and rounds.

--scheme adds service times, mandatory customers, forbidden arcs and conflicts to
a base instance, or to --random points, as the paper does.

A scheme is CM or SM (clustered or scattered mandatory customers), then CPI or
DPI (arcs forbidden between clusters, or evenly), then optionally FLI or NLI
(conflicts with the farthest or the nearest customers).

If BASE is a folder of Chao's files, it writes the paper's family of 1,188
instances to the folder -o, under small, medium and large.`,
		Example: `  topstmin generate --suite all -o work
  topstmin generate --day agency --customers 1000 --vehicles 80 -o round.json
  topstmin generate p4.2.t.txt --scheme CM-CPI-FLI -o p4.json
  topstmin generate chao -o family
  topstmin generate --random 1000 --vehicles 10 --scheme SM-DPI-NLI --mandatory-percent 1 -o big.json`,
		Args: arguments(0, "BASE"),
		RunE: g.run,
	}
	flags := cmd.Flags()
	g.addDayFlags(cmd)
	flags.StringVar(&g.scheme, "scheme", "", "a `name` such as CM-CPI or SM-DPI-NLI; all writes the twelve to the folder -o")
	flags.StringVarP(&g.output, "output", "o", "", "write to this `file` or folder, not to standard output")
	flags.Var(wholeFlag(&g.seed, 0, math.MaxUint64), "seed", "vary the random choices")
	flags.Var(wholeFlag(&g.random, 2, instance.MaxNodes), "random", "in place of BASE, this many random nodes, for 2 vehicles unless --vehicles says otherwise")
	percent := func(value *float64, name string, most float64, usage string) {
		flags.Var(numberFlag(value, 0, most, fmt.Sprintf("a percentage from 0 to %.0f", most)), name+"-percent", usage)
	}
	percent(&g.percent.Mandatory, "mandatory", 100, "the share of the customers that are mandatory")
	percent(&g.percent.Forbidden, "forbidden", 100, "the share of all arcs that are forbidden")
	percent(&g.percent.Conflicts, "conflicts", 100, "the share of the customers that each picks to be in conflict with")
	percent(&g.percent.Service, "service", 1e6, "all service times together, as a share of vehicles times max duration")
	percent(&g.percent.ExtraTime, "extra-time", 1e6, "the growth of the max duration")
	g.source.add(cmd)
	words := []string{"all"}
	for _, scheme := range generate.Schemes() {
		words = append(words, string(scheme))
	}
	completeWords(cmd, "scheme", words...)
	return cmd
}

func (g *generateCommand) run(cmd *cobra.Command, args []string) error {
	ofDays := g.suite != "" || g.day.Kind != ""
	switch {
	case (len(args) > 0) == (ofDays || g.random > 0):
		return usagef("expected either a BASE or --random, --day or --suite, and only one")
	case g.suite != "":
		return g.writeSuites(cmd)
	case g.day.Kind != "":
		return g.writeDay(cmd)
	case g.day.Customers > 0:
		return usagef("--customers needs --day")
	}
	return g.writeSchemes(cmd, strings.Join(args, ""))
}

func (g *generateCommand) writeSchemes(cmd *cobra.Command, path string) error {
	info, err := os.Stat(path)
	family := err == nil && info.IsDir()
	schemes, err := g.schemes(family)
	if err != nil {
		return err
	}
	several := family || len(schemes) > 1
	if several && isStandardOutput(g.output) {
		return errSeveral
	}
	if !several {
		if err := checkOutput(g.output, g.source.files(path)...); err != nil {
			return err
		}
	}
	bases, err := g.bases(cmd, path, family)
	if err != nil {
		return err
	}
	for _, base := range bases {
		for _, scheme := range schemes {
			in, err := generate.From(cmd.Context(), base, scheme, generate.Settings{Seed: g.seed, Percentages: &g.percent})
			if err != nil {
				return err
			}
			target := g.output
			if several {
				if target, err = g.place(path, in, scheme, family); err != nil {
					return err
				}
			}
			if err := writeOutput(cmd, target, inertJSON(in.WriteJSON)); err != nil {
				return err
			}
		}
	}
	if several {
		cmd.PrintErrf("wrote %d instances\n", len(bases)*len(schemes))
	}
	return nil
}

func (g *generateCommand) schemes(family bool) ([]generate.Scheme, error) {
	if strings.EqualFold(g.scheme, "all") || g.scheme == "" && family {
		return generate.Schemes(), nil
	}
	if g.scheme == "" {
		return nil, usagef("--scheme is missing: expected a name such as CM-CPI or SM-DPI-NLI, or all")
	}
	scheme, err := generate.ParseScheme(g.scheme)
	return []generate.Scheme{scheme}, badInput(err)
}

// refuseFlags returns an error if one of the flags is set, since it would have no effect.
func refuseFlags(cmd *cobra.Command, with string, names ...string) error {
	for _, name := range names {
		if cmd.Flags().Changed(name) {
			return usagef("--%s does not go with %s", name, with)
		}
	}
	return nil
}

func (g *generateCommand) bases(cmd *cobra.Command, path string, family bool) ([]*instance.Instance, error) {
	switch {
	case family:
		if err := refuseFlags(cmd, "a folder", append([]string{"vehicles", "max-duration"}, fileFlags...)...); err != nil {
			return nil, err
		}
		const inPaper = 99
		bases, err := generate.Bases(path)
		if err == nil && len(bases) != inPaper {
			warnf(cmd, "%s gives %d of the paper's %d bases", path, len(bases), inPaper)
		}
		return bases, err
	case g.random > 0:
		if err := refuseFlags(cmd, "--random", fileFlags...); err != nil {
			return nil, err
		}
		base, err := generate.Random(g.random, cmp.Or(g.source.options.Vehicles, 2), g.seed)
		if err == nil && cmd.Flags().Changed("max-duration") {
			base.MaxDuration = *g.source.options.MaxDuration
		}
		return []*instance.Instance{base}, err
	}
	base, err := g.source.load(cmd, path)
	if err == nil && base.Name == "" && path != standardStream {
		base.Name = stem(path)
	}
	return []*instance.Instance{base}, err
}

// place returns the path of one of several instances, and makes its folder.
func (g *generateCommand) place(base string, in *instance.Instance, scheme generate.Scheme, family bool) (string, error) {
	folder, name := g.output, in.Name
	switch {
	case family:
		folder = filepath.Join(folder, generate.Size(len(in.Nodes)))
	case base != "": // the name inside a user's file need not be fit for a path
		name = stem(inputName(base)) + "-" + string(scheme)
	}
	return filepath.Join(folder, name+".json"), os.MkdirAll(folder, 0o777)
}

func stem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }
