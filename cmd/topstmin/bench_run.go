package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"regexp"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/topstmin/topstmin/bench"
	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/cuts"
)

// benchRunCommand holds the flags of bench run.
type benchRunCommand struct {
	campaign                 bench.Campaign
	contender                bench.Contender
	families                 cuts.Family
	experiment, match, shard string
	quiet                    bool
}

func newBenchRunCommand() *cobra.Command {
	b := &benchRunCommand{families: cuts.All, contender: bench.Contender{Solver: "topstmin", Settings: bnc.Settings{Method: bnc.Auto, Prefer: bnc.PreferNone}}}
	cmd := &cobra.Command{
		Use:   "run PATH...",
		Short: "Solve a suite of instances, and log a line of JSON for each run",
		Long: `Run solves the given files, and the .json, .txt and .oplib files under the given
folders. It checks every plan against its instance, and every result against the
--known tables. It exits 1 if any is faulty, once all runs are made.

With -o, runs that the log already holds are not made again, so the same command
resumes a campaign. Commands that run at the same time each need their own log.`,
		Example: `  topstmin bench run suite --threads 1 --time-limit 60 --known best.csv -o runs.jsonl
  topstmin bench run suite --threads 1 --time-limit 60 --solver highs -o runs.jsonl
  topstmin bench run family/small --experiment cuts --time-limit 60 --sample 24 -o cuts.jsonl
  topstmin bench run toptw --vehicles 1,2,3,4 --time-limit 10 --known toptw.csv -o toptw.jsonl`,
		Args: atLeastOne("file or folder of instances"),
		RunE: b.run,
	}
	flags, settings, suite := cmd.Flags(), &b.contender.Settings, &b.campaign.Suite
	flags.SortFlags = false
	flags.StringVarP(&b.campaign.Log, "output", "o", "", "append to this log `file`, not to standard output")
	addKnown(cmd, &b.campaign.Known)
	flags.BoolVarP(&b.quiet, "quiet", "q", false, "show no progress")
	addChoice(cmd, &b.experiment, "experiment", "run one of the paper's experiments and print its table", "formulations", "cuts", "results", "mip", "chao")
	flags.StringVar(&b.contender.Label, "label", "", "the `name` of these settings in reports (default from the solver, method and cuts)")
	addChoice(cmd, &b.contender.Solver, "solver", "the solver", "topstmin", "highs", "cbc")
	flags.Var(parsedFlag[bnc.Method]{&settings.Method, "name", bnc.ParseMethod}, "method", "as for solve; compact or mixed for another solver")
	flags.Var(parsedFlag[cuts.Family]{&b.families, "list", cuts.ParseFamily}, "cuts", "as for solve")
	flags.Var(parsedFlag[bnc.Preference]{&settings.Prefer, "name", bnc.ParsePreference}, "prefer", "as for solve")
	flags.Var(wholeFlag(&settings.Threads, 0, 1024), "threads", "threads for each run (default all cores)")
	flags.Var(wholeFlag(&settings.Seed, 0, math.MaxUint64), "seed", "the solver's seed")
	flags.Var((*secondsFlag)(&settings.TimeLimit), "time-limit", "stop each run after this long")
	flags.Var(wholeFlag(&settings.WorkLimit, 0, math.MaxInt64), "work-limit", "stop each run after this much work")
	flags.Var((*bytesFlag)(&settings.MemoryLimit), "memory-limit", "keep each search within this much memory")
	flags.BoolVar(&settings.Certify, "certify", false, "write and check a certificate of each run, and log its size and times")
	flags.IntSliceVar(&suite.Vehicles, "vehicles", nil, "run each file with each of these `numbers` of vehicles, as in 1,2,3,4")
	flags.StringVar(&b.match, "match", "", "keep the instances whose name holds a match of this `regexp`")
	flags.Var(wholeFlag(&suite.Sample, 0, math.MaxInt32), "sample", "keep a random sample of this many instances")
	flags.Var(wholeFlag(&suite.SampleSeed, 0, math.MaxUint64), "sample-seed", "vary the sample")
	flags.StringVar(&b.shard, "shard", "", "run part `i/n` of the suite, with i from 1 to n")
	completeWords(cmd, "method", "auto", "compact", "mixed", "arcs", "routes", "heuristic")
	completeWords(cmd, "prefer", "driving", "vehicles", "balance", "none")
	return cmd
}

func (b *benchRunCommand) run(cmd *cobra.Command, paths []string) error {
	if err := b.chooseSuite(cmd, paths); err != nil {
		return err
	}
	if err := b.chooseContenders(cmd); err != nil {
		return err
	}
	limitMemory(cmd)
	c := b.campaign
	if c.Output = cmd.OutOrStdout(); isStandardOutput(c.Log) {
		c.Log = ""
	}
	if !b.quiet {
		c.Progress = cmd.ErrOrStderr()
	}
	err := bench.Run(cmd.Context(), c)
	switch {
	case errors.Is(err, context.Canceled) && isRegular(c.Log):
		return errors.New("interrupted: the same command resumes")
	case err != nil && !errors.Is(err, bench.ErrFaults):
		return err
	case b.experiment != "" && isRegular(c.Log) && c.Suite.Shards <= 1:
		return errors.Join(err, b.printTable(cmd))
	}
	return err
}

// isRegular reports whether a log can be read again, as a pipe cannot.
func isRegular(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

func (b *benchRunCommand) chooseSuite(cmd *cobra.Command, paths []string) (err error) {
	suite := &b.campaign.Suite
	suite.Paths = paths
	if suite.Match, err = regexp.Compile(b.match); err != nil {
		return usagef("--match: %w", err)
	}
	if !cmd.Flags().Changed("shard") {
		return nil
	}
	part, whole, _ := strings.Cut(b.shard, "/")
	i, partErr := strconv.Atoi(part)
	n, wholeErr := strconv.Atoi(whole)
	if partErr != nil || wholeErr != nil || i < 1 || i > n {
		return usagef("--shard is %q, expected i/n with i from 1 to n", b.shard)
	}
	suite.Shard, suite.Shards = i, n
	return nil
}

func (b *benchRunCommand) chooseContenders(cmd *cobra.Command) (err error) {
	if b.experiment != "" {
		if err := refuseFlags(cmd, "--experiment", "label", "method", "cuts"); err != nil {
			return err
		}
		b.campaign.Contenders, err = bench.Experiment(b.experiment, b.contender)
		return err
	}
	b.contender.Settings.WithoutCuts = cuts.All &^ b.families
	b.campaign.Contenders = []bench.Contender{b.contender}
	if b.contender.Solver != "topstmin" {
		return refuseFlags(cmd, "--solver "+b.contender.Solver, "cuts")
	}
	return nil
}

func (b *benchRunCommand) printTable(cmd *cobra.Command) error {
	report, err := bench.Load([]string{b.campaign.Log}, nil)
	if err != nil {
		return err
	}
	if err := writeOutput(cmd, "", func(w io.Writer) error { return report.Write(w, "text", b.experiment) }); err != nil {
		return fmt.Errorf("the runs are logged, but: %w", err)
	}
	return faultsOf(report)
}
