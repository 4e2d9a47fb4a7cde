package main

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/formulation"
)

func init() { register(newExportCommand) }

// takenForInfinite is the size from which general solvers treat a number as infinite.
const takenForInfinite = 1e20

// exportCommand holds the flags of export.
type exportCommand struct {
	source                 instanceFlags
	method, format, output string
}

func newExportCommand() *cobra.Command {
	e := &exportCommand{method: string(bnc.Compact)}
	cmd := &cobra.Command{
		Use:   "export INSTANCE",
		Short: "Write the instance as a model for a general MIP solver",
		Long: `Export writes the compact or the mixed model of the paper, with its corrections.
HiGHS, CBC and GLPK read both formats. Only the mixed model states time windows,
capacities, skills, named vehicles and a fleet of unlike vehicles. Neither states
breaks, crews, visits after others, several windows or kinds of load, max_stops or
vehicles of different speeds: an instance with one of these is refused.

An LP file maximises the profit. An MPS file is in free format (glpsol --freemps)
and minimises minus the profit. Customers appear by their position in the
instance, and a comment at the top gives their ids.`,
		Example: `  topstmin export day.json -o day.lp
  topstmin export day.json --method mixed -o day.mps`,
		Args: arguments(1, "INSTANCE"),
		RunE: func(cmd *cobra.Command, args []string) error { return e.run(cmd, args[0]) },
	}
	addChoice(cmd, &e.method, "method", "the model", string(bnc.Compact), string(bnc.Mixed))
	cmd.Flags().StringVarP(&e.output, "output", "o", "", "write to this `file`, .lp or .mps, not to standard output")
	addChoice(cmd, &e.format, "format", "the format where no extension gives it", "lp", "mps")
	e.source.add(cmd)
	return cmd
}

// addChoice declares a flag that takes one of some words, in any letter case.
func addChoice(cmd *cobra.Command, value *string, name, usage string, words ...string) {
	list := strings.Join(words[:len(words)-1], ", ") + " or " + words[len(words)-1]
	cmd.Flags().Var(parsedFlag[string]{value, "name", func(text string) (string, error) {
		for _, word := range words {
			if strings.EqualFold(text, word) {
				return word, nil
			}
		}
		return "", errors.New("expected " + list)
	}}, name, usage+": "+list)
	completeWords(cmd, name, words...)
}

func (e *exportCommand) run(cmd *cobra.Command, path string) error {
	format := e.format
	switch extension := strings.TrimPrefix(extensionOf(e.output), "."); {
	case extension == "lp" || extension == "mps":
		if format != "" && format != extension {
			return usagef("--format %s does not agree with the name %s", format, e.output)
		}
		format = extension
	case format == "" && !isStandardOutput(e.output):
		return usagef("cannot tell the format of %s: expected a name that ends in .lp or .mps, or --format", e.output)
	}
	if err := checkOutput(e.output, e.source.files(path)...); err != nil {
		return err
	}
	in, err := e.source.load(cmd, path)
	if err != nil {
		return err
	}
	net, err := instance.Preprocess(cmd.Context(), in)
	if err != nil {
		return err
	}
	model, err := formulation.Build(cmd.Context(), net, formulation.Settings{Mixed: e.method == string(bnc.Mixed), Ordering: true})
	switch {
	case errors.Is(err, formulation.ErrTooLarge), errors.Is(err, formulation.ErrNoModel):
		return badInput(fmt.Errorf("%s: %w", inputName(path), err))
	case errors.Is(err, formulation.ErrRules):
		return usagef("%s: %w: use --method mixed", inputName(path), err)
	case err != nil:
		return err
	}
	if largest := model.Largest(); largest >= takenForInfinite {
		warnf(cmd, "%s: the model holds the number %g, and solvers such as HiGHS take %g or more for infinite: state profits, times and loads in larger units",
			inputName(path), largest, takenForInfinite)
	}
	return writeOutput(cmd, e.output, func(w io.Writer) error {
		if format == "mps" {
			return model.WriteMPS(w, in)
		}
		return model.WriteLP(w, in)
	})
}
