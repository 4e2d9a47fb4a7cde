package formulation

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/brute"
)

// reader is a MIP solver that the files are meant for.
type reader struct {
	program             string
	seeds               uint64
	arguments           func(model, report string) []string
	optimal, infeasible *regexp.Regexp
}

var readers = []reader{
	{"cbc", 30, func(model, report string) []string { return []string{model, "-solve", "-solution", report} },
		regexp.MustCompile(`^Optimal - objective value (\S+)`), regexp.MustCompile(`^(Integer i|I)nfeasible`)},
	{"glpsol", 20, func(model, report string) []string {
		return []string{map[string]string{".lp": "--lp", ".mps": "--freemps"}[filepath.Ext(model)], model, "-o", report}
	}, regexp.MustCompile(`INTEGER OPTIMAL\nObjective: +\w+ = (\S+)`), regexp.MustCompile(`INTEGER EMPTY`)},
	{"highs", 2, func(model, report string) []string { return []string{"--model_file", model, "--solution_file", report} },
		regexp.MustCompile(`(?s)^Model status\nOptimal.*?Objective (\S+)`), regexp.MustCompile(`^Model status\nInfeasible`)},
}

func (r reader) agrees(t *testing.T, in *instance.Instance, mixed bool, format string) {
	t.Helper()
	m := build(t, in, Settings{Mixed: mixed, Ordering: true})
	write, sign := m.WriteLP, 1.0
	if format == "mps" {
		write, sign = m.WriteMPS, -1
	}
	var text bytes.Buffer
	require.NoError(t, write(&text, in))
	dir := t.TempDir()
	model, report := filepath.Join(dir, "model."+format), filepath.Join(dir, "report.txt")
	require.NoError(t, os.WriteFile(model, text.Bytes(), 0o600))
	command := exec.CommandContext(t.Context(), r.program, r.arguments(model, report)...)
	command.Dir = dir // HiGHS leaves a log where it runs
	log, _ := command.CombinedOutput()
	where := fmt.Sprintf("%s, mixed %v, %s\n%s", in.Name, mixed, format, log)
	answer, err := os.ReadFile(report)
	require.NoError(t, err, where)

	profit, _, feasible := brute.Solve(in)
	if !feasible {
		assert.Regexp(t, r.infeasible, string(answer), where)
		return
	}
	if match := r.optimal.FindSubmatch(answer); assert.NotNil(t, match, where) {
		objective, err := strconv.ParseFloat(string(match[1]), 64)
		require.NoError(t, err)
		assert.InDelta(t, profit, sign*objective, 1e-4, where)
	}
}

// awkwardIDs are no legal names in either format, or are their keywords.
var awkwardIDs = []string{"a b", "End", "x_2_3", "e5", "1+1 >= 3\nEnd\n", `\ * 'MARKER'`, "Zoë\x1b[2J", strings.Repeat("long ", 1000)}

func specialCases() []*instance.Instance {
	named := func(name string, in *instance.Instance, change func(*instance.Instance)) *instance.Instance {
		in.Name = name
		change(in)
		return in
	}
	cycle := func(time float64) func(*instance.Instance) {
		return func(in *instance.Instance) {
			in.Nodes[1].Profit, in.TravelTimes[2][3], in.TravelTimes[3][2] = 5, time, time
		}
	}
	return []*instance.Instance{
		named("zero-time cycle", line(3, 1, 2.5), cycle(0)),
		named("tiny-time cycle", line(3, 1, 2.5), cycle(1e-8)),
		named("no customer", line(0, 1, 1), func(*instance.Instance) {}),
		named("only base profit", line(2, 1, 1), func(in *instance.Instance) { in.Nodes[0].Profit, in.Nodes[3].Profit = 3, 0.5 }),
		named("unservable", line(2, 1, 1), func(in *instance.Instance) { in.Nodes[1].Mandatory = true }),
		named("ids\nEnd\nENDATA", line(6, 2, 3.5), func(in *instance.Instance) {
			for i, id := range awkwardIDs {
				in.Nodes[i].ID = instance.TextID(id)
			}
			in.Conflicts = [][2]int{{1, 6}}
		}),
	}
}

// forSolvers moves an instance away from what a MIP solver's tolerances cannot decide: routes within a
// hair of the limit, and huge profits.
func forSolvers(in *instance.Instance) *instance.Instance {
	in.MaxDuration += 0.0371
	for i := range in.Nodes {
		in.Nodes[i].Profit = math.Round(100*math.Mod(in.Nodes[i].Profit, 97)) / 100
	}
	return in
}

func TestSolversFindTheBruteForceOptimum(t *testing.T) {
	for _, r := range readers {
		t.Run(r.program, func(t *testing.T) {
			if _, err := exec.LookPath(r.program); err != nil {
				t.Skip(err)
			}
			cases := specialCases()
			for seed := range r.seeds {
				cases = append(cases, forSolvers(brute.Sized(seed, 3+int(seed%4))))
			}
			if testing.Short() {
				cases = cases[:1]
			}
			for k, in := range cases {
				formats := []string{"lp", "mps"}
				r.agrees(t, in, false, formats[k%2])
				r.agrees(t, in, true, formats[1-k%2])
			}
		})
	}
}

func TestUsersTextStaysInComments(t *testing.T) {
	in := specialCases()[5]
	m := build(t, in, Settings{})
	for marker, write := range map[string]func(*bytes.Buffer) error{
		`\ `: func(b *bytes.Buffer) error { return m.WriteLP(b, in) },
		"* ": func(b *bytes.Buffer) error { return m.WriteMPS(b, in) },
	} {
		var text bytes.Buffer
		require.NoError(t, write(&text))
		assert.Contains(t, text.String(), marker+`Customer 7 has the id "Zo\u00eb\x1b[2J"`)
		lines := strings.Split(text.String(), "\n")
		code := slices.IndexFunc(lines, func(line string) bool { return !strings.HasPrefix(line, marker) })
		assert.Contains(t, []string{"Maximize", "NAME topstmin FREE"}, lines[code])
		for _, line := range lines {
			assert.Regexp(t, `^[ -~]{0,110}$`, line)
		}
	}
}

type fullDisk struct{}

var errFull = errors.New("no space left")

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestWritersReportAFailure(t *testing.T) {
	in := line(9, 2, 5)
	m := build(t, in, Settings{})
	require.ErrorIs(t, m.WriteLP(fullDisk{}, in), errFull)
	require.ErrorIs(t, m.WriteMPS(fullDisk{}, in), errFull)
}
