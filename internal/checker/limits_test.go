package checker

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
)

// Each text is refused on its last line.
func TestWhatIsNoCertificate(t *testing.T) {
	in := parse(t, ward)
	for _, test := range [][2]string{
		{`{"status": "optimal"}`, `begins with "topstmin certificate"`},
		{"topstmin certificate 2", `version "2"`},
		{"topstmin certificate 1;grid 1", `expected "bound" or "infeasible"`},
		{"topstmin certificate 1;infeasible 3", "has 1 numbers, and needs 0"},
		{"topstmin certificate 1;bound NaN", "no finite decimal number"},
		{"topstmin certificate 1;bound 1e999", "no finite decimal number"},
		{"topstmin certificate 1;bound 0x1p4", "no finite decimal number"},
		{"topstmin certificate 1;bound 4;clock 5", `expected "grid"`},
		{"topstmin certificate 1;bound 4;grid -1", "negative"},
		{"topstmin certificate 1;bound 4;grid 1;clock 1031", "from -20 to 1030"},
		{opening + "end", `expected "type" or "by"`},
		{opening + "by faith", `not by "faith"`},
		{opening + "by arcs 1", "has 1 groups of numbers, and needs 2"},
		{byArcs, `"" is no step`},
		{byArcs + "\x1b[2J" + strings.Repeat("x", 99), `"\x1b[2Jxxxxxxxxxxxxxxxx" is no step`},
		{byArcs + "end 1", "needs 0"},
		{byArcs + "arcs 0 0 | | |", "has 4 groups of numbers, and needs 3"},
		{byArcs + "arcs 0 0 | | 2 1", "a multiple of 3"},
		{byArcs + "drives 0 0 | 2", "a multiple of 2"},
		{byArcs + "visits 0 0|2", `"0|2" is no whole number`},
		{byArcs + "visits 0 0.5 | 2", "no whole number"},
		{byArcs + "visits 0 +1 | 2", "no whole number"},
		{byArcs + "visits 0 1152921504606846977 | 2", "at most 2^60"},
		{byArcs + "clique 0 0 | 2", "the number of a cut is 0"},
		{byArcs + "clique 1000001 0 | 2", "the limit of 1000000"},
		{byArcs + "clique 1 0 | 2 3 4 5;arcs 0 -1 | 1 10 |;end;end", "goes on after the end"},
	} {
		_, err := check(in, lines(test[0]))
		var fault *FormatError
		if assert.ErrorAs(t, err, &fault, test[0]) {
			assert.Contains(t, fault.Message, test[1], test[0])
			assert.EqualValues(t, strings.Count(test[0], ";")+1, fault.Line, test[0])
		}
	}
}

func TestEveryTruncatedFileIsRefused(t *testing.T) {
	in, byRoutes, byArcs := example(t)
	for _, text := range []string{byRoutes, byArcs} {
		for length := range len(text) {
			_, err := check(in, text[:length])
			require.ErrorAs(t, err, new(*FormatError), "%q", text[:length])
		}
	}
}

// endless is a file that repeats a text for ever.
type endless struct {
	text string
	read int
}

func (e *endless) Read(p []byte) (int, error) {
	for k := range p {
		p[k] = e.text[(e.read+k)%len(e.text)]
	}
	e.read += len(p)
	return len(p), nil
}

func TestAnEndlessFileIsRefusedAtALimit(t *testing.T) {
	for _, test := range []struct {
		repeated, want string
		used           meter // brings a large limit near
		mostRead       int
	}{
		{"1 ", "line 6: the line is longer than the limit of 4 MiB", meter{}, maxLine},
		{"visits 0 1 | 2\n", "line 10006: a case has more than the limit of 10000 splits above it", meter{}, 200_000},
		{"clique 1 0 | 2\n", "the file is longer than the limit of 16 GiB", meter{bytes: maxFile - 1000}, 20_000},
		{"visits 0 1 | 2\n", "the limit of 768 MiB of memory", meter{kept: maxMemory - 100_000}, 20_000},
	} {
		rest := &endless{text: test.repeated}
		c := newChecker(t.Context(), io.MultiReader(strings.NewReader(lines(opening+"by routes")), rest), nil)
		c.bytes, c.kept = test.used.bytes, test.used.kept
		_, err := c.check(parse(t, ward))
		require.ErrorAs(t, err, new(*FormatError))
		assert.ErrorContains(t, err, test.want)
		assert.LessOrEqual(t, rest.read, test.mostRead, test.want)
	}
}

func TestMemoryIsGivenBack(t *testing.T) {
	in := parse(t, ward)
	kept := func(repeats int) int64 {
		body := strings.Repeat("clique 1 0 | 2 3 4;region 2 0 | 2 3 | 3;visits 0 0 | 2;list 0"+anyGap+"| |;pool 0 -1 | | 6 5;end;", repeats)
		c := newChecker(t.Context(), strings.NewReader(lines(byRoutes+body+"list 0"+anyGap+"| |;pool 0 -1 | | 6 5;end")), nil)
		_, err := c.check(in)
		require.NoError(t, err)
		return c.kept
	}
	assert.Equal(t, kept(1), kept(20))
}

// longStep returns a proof whose last step would label all the subsets of 40 customers.
func longStep() (*instance.Instance, string) {
	in := &instance.Instance{Vehicles: 1, MaxDuration: 30, Nodes: make([]instance.Node, 41)}
	var all, regions string
	for i := 2; i <= 41; i++ {
		in.Nodes[i-1] = instance.Node{Profit: 1, Service: 1}
		all += fmt.Sprint(i, " ")
	}
	for i := 2; i <= 41; i++ {
		regions += fmt.Sprintf("region %d %d | %s|;", i, i, all)
	}
	return in, lines(byRoutes + regions + "routes 0 -1 | | |")
}

func TestALongStepReportsProgressAndStops(t *testing.T) {
	in, text := longStep()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := Check(ctx, in, strings.NewReader(text), func(lines, bytes int64) {
		if lines == 46 && bytes == int64(len(text)) {
			cancel()
		}
	})
	assert.Equal(t, context.Canceled, err)
}

func TestLabelsCountAgainstTheMemory(t *testing.T) {
	in, text := longStep()
	c := newChecker(t.Context(), strings.NewReader(text), nil)
	c.kept = maxMemory - 2<<20
	_, err := c.check(in)
	assert.Equal(t, &FormatError{46, "the check needs more than the limit of 768 MiB of memory"}, err)
}

func TestFaultsOutsideTheFileArePassedOn(t *testing.T) {
	in, text, _ := example(t)
	broken := errors.New("the disk is gone")
	for _, length := range []int{0, 30, len(text)} {
		_, err := Check(t.Context(), in, io.MultiReader(strings.NewReader(text[:length]), iotest.ErrReader(broken)), nil)
		assert.Equal(t, broken, err)
	}
	in.Nodes[1].Service = -1
	_, err := check(in, text)
	assert.ErrorAs(t, err, new(*instance.InputError))
}
