package main

import (
	"github.com/spf13/cobra"
)

func init() { register(newConvertCommand) }

func newConvertCommand() *cobra.Command {
	var (
		source instanceFlags
		output string
	)
	cmd := &cobra.Command{
		Use:   "convert INSTANCE",
		Short: "Write an instance of any format as JSON",
		Long: `Convert reads JSON, a sheet of stops (CSV or .xlsx), a problem of VROOM's, OPLib,
or Chao's or TOPTW's text, applies the flags, and writes one JSON file that needs
no flags. It shows how a file was understood.`,
		Example: "  topstmin convert stops.csv --matrix road-times.csv --vehicles 3 --max-duration 240 -o day.json",
		Args:    arguments(1, "INSTANCE"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if extension := extensionOf(output); extension != ".json" && namesFormat(extension) {
				return usagef("cannot write %s: convert writes JSON, expected a name that ends in .json", output)
			}
			if err := checkOutput(output, source.files(args[0])...); err != nil {
				return err
			}
			in, err := source.load(cmd, args[0])
			if err != nil {
				return err
			}
			if len(in.Nodes[0].Notes) > 0 {
				notef(cmd, "JSON does not keep the other columns: solve the sheet itself to have them in an itinerary")
			}
			return writeOutput(cmd, output, in.WriteJSON)
		},
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", "write to this `file`, not to standard output")
	source.add(cmd)
	return cmd
}
