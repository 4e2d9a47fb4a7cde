package main

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"math"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/topstmin/topstmin/cmd/topstmin/internal/plain"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/vroom"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/version"
)

func init() { register(newVROOMCommand) }

// vroomCommand holds the flags of vroom.
type vroomCommand struct {
	input, output      string
	effort             vroom.Effort
	geometry, checking bool
}

func newVROOMCommand() *cobra.Command {
	v := &vroomCommand{effort: vroom.Effort{Threads: 4, Explore: vroom.MostExplore}}
	cmd := &cobra.Command{
		Use:   "vroom [JSON]",
		Short: "Stand in for VROOM's command",
		Long: `Vroom reads a problem in the format of VROOM 1.15 and writes its solution, with
VROOM's flags, error objects and exit codes. It seeks the most priority, then the
most jobs, then the least travel. The problem needs a matrix of durations. A key
that it cannot take, such as shipments, is refused by name.

The problem is the file of -i, or else the argument, or else standard input. Under
the name vroom, as through a link, the program is this command.`,
		Example: `  topstmin vroom -i problem.json
  topstmin vroom -i problem.json -o solution.json -t 2 -l 5`,
		Version: version.String(),
		RunE:    func(cmd *cobra.Command, args []string) error { return v.fail(cmd, v.run(cmd, args)) },
	}
	cmd.SetVersionTemplate("vroom 1.15.0 (topstmin {{.Version}})\n")
	cmd.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error { return v.fail(cmd, badInput(err)) })

	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVarP(&v.input, "input", "i", "", "read the problem from this `file`")
	flags.StringVarP(&v.output, "output", "o", "", "write the solution, or the error, to this `file`")
	flags.VarP(wholeFlag(&v.effort.Threads, 0, math.MaxInt32), "threads", "t", "search on up to this many threads")
	flags.VarP(wholeFlag(&v.effort.Explore, 0, math.MaxInt32), "explore", "x", "the effort, from 0 to 5")
	flags.VarP(deadlineFlag{&v.effort.Deadline}, "limit", "l", "answer within this many seconds")
	flags.BoolVarP(&v.geometry, "geometry", "g", false, "not supported")
	flags.BoolVarP(&v.checking, "choose-eta", "c", false, "not supported")
	flags.VarP(wordFlag[string]{new(string), routers, routers}, "router", "r", "the `name` of the routing server, which a matrix makes needless")
	flags.StringArrayP("host", "a", nil, "its `host`, also unused")
	flags.StringArrayP("port", "p", nil, "its `port`, also unused")
	flags.BoolP("apply-tsp-fix", "f", false, "unused")
	return cmd
}

var routers = []string{"osrm", "libosrm", "ors", "valhalla"}

// answerTime is kept back from a limit, for the search to wind down and for the solution to be written.
const answerTime = 300 * time.Millisecond

// deadlineFlag is a time limit, from the start of the process. As in VROOM, 0 too is a limit.
type deadlineFlag struct{ deadline *time.Time }

func (deadlineFlag) Type() string { return "seconds" }

func (deadlineFlag) String() string { return "" }

func (f deadlineFlag) Set(text string) error {
	var limit secondsFlag
	err := limit.Set(text)
	*f.deadline = started.Add(time.Duration(limit) - min(time.Duration(limit)/20, answerTime))
	return err
}

func (v *vroomCommand) run(cmd *cobra.Command, args []string) error {
	if err := checkOutput(v.output, v.input); err != nil {
		return badInput(err)
	}
	switch {
	case v.geometry:
		return usagef("-g (--geometry): topstmin does not support route geometry, which needs a routing server")
	case v.checking:
		return usagef("-c (--choose-eta): topstmin does not support choosing the times of given routes")
	case len(args) > 1:
		return usagef("unexpected argument %q after the problem", args[1])
	}
	problem, err := v.read(cmd, args)
	if err != nil {
		return err
	}
	loading := time.Since(started)
	found, err := problem.Solve(cmd.Context(), v.effort)
	if err != nil {
		return err
	}
	solving := time.Since(started) - loading
	return writeOutput(cmd, v.output, inertJSON(func(w io.Writer) error { return problem.WriteSolution(w, &found, loading, solving) }))
}

// read names no file in a fault of the problem, since a web service passes the message on to its clients.
func (v *vroomCommand) read(cmd *cobra.Command, args []string) (*vroom.Problem, error) {
	if v.input == "" && len(args) > 0 && args[0] != "" {
		return vroom.Read(strings.NewReader(args[0]))
	}
	path := cmp.Or(v.input, standardStream)
	return await(cmd.Context(), path, func() (*vroom.Problem, error) {
		file, err := openInput(cmd, path)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		return vroom.Read(file)
	})
}

// fail reports an error as VROOM does, whose codes 1 and 2 mean what ours do: as an object in place of the solution,
// and as a line on standard error.
func (v *vroomCommand) fail(cmd *cobra.Command, err error) error {
	if err == nil {
		return nil
	}
	object := struct {
		Code  int    `json:"code"`
		Error string `json:"error"`
	}{exitCodeOf(err), plain.Line(err.Error())}
	cmd.PrintErrln("[Error]", object.Error)
	write := func(w io.Writer) error { return json.NewEncoder(w).Encode(object) }
	if checkOutput(v.output, v.input) != nil || writeOutput(cmd, v.output, write) != nil {
		_ = writeOutput(cmd, standardStream, write) // Standard error has the message.
	}
	return verdict(object.Code)
}

// vroomHead is how much of a file is looked at to tell a problem of VROOM's from an instance.
const vroomHead = 64 << 10

// translateVROOM returns the text of a file or, if that is a problem of VROOM's, of its instance in JSON. The flags then
// apply to it as to any other.
func translateVROOM(cmd *cobra.Command, text io.Reader, name string) (io.Reader, error) {
	buffered := bufio.NewReaderSize(text, vroomHead)
	head, err := buffered.Peek(vroomHead)
	switch whole, isFile := text.(peeked); {
	case errors.Is(err, io.EOF):
		text = bytes.NewReader(head) // A terminal would wait for a second end of file.
	case err != nil:
		return nil, err
	case isFile:
		text = peeked{buffered, whole.file}
	default:
		text = buffered
	}
	if !vroom.Recognise(head) {
		return text, nil
	}
	problem, err := vroom.Read(text)
	if fault, ok := errors.AsType[*instance.InputError](err); ok {
		fault.File = name
	}
	if err != nil {
		return nil, err
	}
	notef(cmd, "%s is a problem of VROOM's: times are seconds, and a job earns priority × (jobs + 1) + 1", name)
	var translated bytes.Buffer
	return &translated, problem.Instance.WriteJSON(&translated)
}
