package main

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/topstmin/topstmin/bench"
)

// benchReportCommand holds the flags of bench report.
type benchReportCommand struct {
	tables, known        []string
	format, output, plot string
}

func newBenchReportCommand() *cobra.Command {
	b := &benchReportCommand{}
	cmd := &cobra.Command{
		Use:   "report LOG...",
		Short: "Merge logs into tables and a plot",
		Long: `Report merges the logs of bench run, checks their runs against each other, and
lists the runs that are faulty or missing. It exits 1 if any is faulty.

The tables are summary, speed, span, travel, certificates and machines (the
default), runs, and those of the paper: formulations, cuts, results, mip and chao,
or paper for all that have data.`,
		Example: `  topstmin bench report runs.jsonl --plot proven.svg
  topstmin bench report shard-*.jsonl --table paper -o tables.tex`,
		Args: atLeastOne("log file"),
		RunE: b.run,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringSliceVar(&b.tables, "table", nil, "the `names` of the tables, separated by commas")
	completeWords(cmd, "table", "summary", "speed", "span", "travel", "certificates", "machines",
		"runs", "formulations", "cuts", "results", "mip", "chao", "paper")
	addChoice(cmd, &b.format, "format", "the format, in place of the extension's", "text", "markdown", "csv", "latex")
	flags.StringVarP(&b.output, "output", "o", "", "write to this `file`: .txt, .md, .csv or .tex")
	flags.StringVar(&b.plot, "plot", "", "draw the instances proven against time in this `file`: .svg, .png or .pdf")
	addKnown(cmd, &b.known)
	return cmd
}

func (b *benchReportCommand) run(cmd *cobra.Command, logs []string) error {
	byExtension := map[string]string{".txt": "text", ".md": "markdown", ".csv": "csv", ".tex": "latex"}
	format := cmp.Or(b.format, byExtension[extensionOf(b.output)])
	if format == "" && !isStandardOutput(b.output) {
		return usagef("cannot tell the format of %s: expected a name that ends in .txt, .md, .csv or .tex, or --format", b.output)
	}
	if err := checkOutput(b.output, append(b.known, logs...)...); err != nil {
		return err
	}
	if b.plot != "" {
		if err := checkPicture(b.plot, logs...); err != nil {
			return err
		}
	}
	report, err := bench.Load(logs, b.known)
	if err != nil {
		return err
	}
	if err := writeOutput(cmd, b.output, func(w io.Writer) error { return report.Write(w, format, b.tables...) }); err != nil {
		return err
	}
	if b.plot != "" {
		kind := strings.TrimPrefix(extensionOf(b.plot), ".")
		if err := writeOutput(cmd, b.plot, func(w io.Writer) error { return report.Plot(w, kind) }); err != nil {
			return err
		}
	}
	if missing := report.Missing(); missing > 0 {
		warnf(cmd, "runs missing: %d", missing)
	}
	return faultsOf(report)
}

func faultsOf(report *bench.Report) error {
	if faulty := report.Faulty(); faulty > 0 {
		return fmt.Errorf("%w: %d", bench.ErrFaults, faulty)
	}
	return nil
}
