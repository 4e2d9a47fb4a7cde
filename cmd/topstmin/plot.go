package main

import (
	"io"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/bnc/result"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/agenda"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/page"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/picture"
	"github.com/topstmin/topstmin/instance"
)

func init() { register(newPlotCommand) }

func newPlotCommand() *cobra.Command {
	var (
		source instanceFlags
		output string
	)
	cmd := &cobra.Command{
		Use:   "plot INSTANCE [RESULT] -o FILE",
		Short: "Draw an instance, or a plan for it",
		Long: `Plot draws a map of the stops and, given a result, its routes and a timeline for
each vehicle. An instance with no coordinates gets the timeline alone. A name that
ends in .html gets the page that solve -o writes.`,
		Example: `  topstmin plot day.json -o stops.png
  topstmin plot day.json plan.json -o plan.pdf`,
		Args: arguments(1, "INSTANCE", "RESULT"),
		RunE: func(cmd *cobra.Command, args []string) error {
			path, resultPath := args[0], ""
			if len(args) > 1 {
				resultPath = args[1]
			}
			if err := checkPicture(output, source.files(path, resultPath)...); err != nil {
				return err
			}
			in, file, err := source.loadWithResult(cmd, path, resultPath)
			if err != nil {
				return err
			}
			if file != nil {
				return drawResult(cmd, output, in, file, inputName(resultPath))
			}
			if pictureFormat(output) == ".html" {
				return usagef("a page shows a plan: name a RESULT after %s, or draw the stops as .svg, .png or .pdf", inputName(path))
			}
			if in.Coordinates == instance.NoCoordinates {
				return usagef("%s has no coordinates to map: name a RESULT to draw its timeline", inputName(path))
			}
			stops := agenda.New(in, &result.File{Instance: in.Name})
			stops.Verdict = ""
			return drawDay(cmd, output, stops)
		},
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", "the `file` to draw in: .svg, .png, .pdf or .html; - prints SVG")
	source.add(cmd)
	return cmd
}

// pictureFormat returns the extension that chooses the format. Standard output has none, and gets SVG.
func pictureFormat(path string) string {
	if isStandardOutput(path) {
		return ".svg"
	}
	return extensionOf(path)
}

func checkPicture(path string, inputs ...string) error {
	if path == "" {
		return usagef("the picture needs a name: expected -o and a file that ends in .svg, .png or .pdf")
	}
	if format := pictureFormat(path); format != ".html" && !picture.Supports(format) {
		return usagef("cannot draw %s: expected a name that ends in .svg, .png or .pdf, or in .html for a page", path)
	}
	return checkOutput(path, inputs...)
}

// drawResult draws a stored plan. Seeing a broken rule helps to mend it, so only a plan that cannot be placed or timed
// is refused.
func drawResult(cmd *cobra.Command, path string, in *instance.Instance, file *result.File, name string) error {
	plan, mismatches := file.Plan(in)
	faults := file.Verify(in)
	if len(faults) > 0 && len(mismatches) > 0 {
		return usagef("%s is not a plan for this instance: %s", name, mismatches[0])
	}
	for _, fault := range faults {
		warnf(cmd, "%s", fault)
	}
	shown := result.New(in, &bnc.Result{Status: bnc.Feasible, Plan: plan}, bnc.Settings{})
	whole := file.Travel != nil && !slices.ContainsFunc(file.Routes, func(r result.Route) bool { return len(r.Stops) == 0 })
	if whole && len(faults) == 0 && len(file.Stale(in)) == 0 {
		// Its own times hold, and with them what it says is done and has changed.
		shown.Routes, shown.Unvisited, shown.Now, shown.Changes = file.Routes, file.Unvisited, file.Now, file.Changes
		shown.Travel, shown.Off, shown.Keep = file.Travel, file.Off, file.Keep
	}
	for _, route := range shown.Routes {
		if math.IsInf(route.Duration, 1) {
			return usagef("%s: route %s takes an arc that has no travel time, which verify will name", name, route.Vehicle.Quote())
		}
	}
	day := agenda.New(in, shown)
	day.Verdict = describePlan(in, plan)
	if len(faults) > 0 {
		day.Verdict = "not a valid plan"
	}
	return drawDay(cmd, path, day)
}

func drawDay(cmd *cobra.Command, path string, day *agenda.Day) error {
	return writeOutput(cmd, path, func(w io.Writer) error {
		if pictureFormat(path) == ".html" {
			return page.Write(w, day)
		}
		return picture.Draw(w, pictureFormat(path), day)
	})
}

// drawFile draws a result that solve has just made.
func drawFile(cmd *cobra.Command, path string, in *instance.Instance, file *result.File) error {
	return drawDay(cmd, path, agenda.New(in, file))
}
