package mps

import (
	"bytes"
	"compress/gzip"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/topstmin/topstmin/simplex"
)

const free = `* Every section and every kind of row and bound.
NAME everything
OBJSENSE
    MAX
ROWS
 N profit
 L at_most
 G at_least
 E upward
 E downward
 N note
COLUMNS
 a profit 2 at_most 1
 m 'MARKER' 'INTORG'
 b at_least 1.5D0
 m 'MARKER' 'INTEND'
 c upward 1 profit 1
 d downward 1
 e note 3
 f note 1
 g note 1
RHS
 rhs profit -10 at_most 4
 rhs at_least 3 upward 1
 rhs downward -1
RANGES
 at_most 3 at_least -2
 upward 2
 downward -2
BOUNDS
 UP bnd a 1e30
 LO bnd b 1
 FR bnd c
 UP bnd d -1
 FX bnd e 2
 BV bnd f
 MI bnd g
ENDATA
`

const fixed = `NAME          BLANKS
ROWS
 N  COST
 G  ROW 1
COLUMNS
    COL 1     COST                2.   ROW 1               1.
RHS
              ROW 1               3.
BOUNDS
 UP BND 1     COL 1               5.
ENDATA
`

func solve(t *testing.T, m *Model) float64 {
	s, err := simplex.New(m.Problem)
	require.NoError(t, err)
	result := s.Solve(t.Context(), simplex.Settings{})
	require.Equal(t, simplex.Optimal, result.Status)
	return m.Objective(result.Objective)
}

func TestFreeFormat(t *testing.T) {
	m, err := Read(strings.NewReader(free))
	require.NoError(t, err)
	inf, p := math.Inf(1), m.Problem
	assert.Equal(t, "everything", m.Name)
	assert.Equal(t, 2, m.Integers)
	assert.Equal(t, []float64{-2, 0, -1, 0, 0, 0, 0}, p.Cost)
	assert.Equal(t, []float64{0, 1, -inf, -inf, 2, 0, -inf}, p.Lower)
	assert.Equal(t, []float64{inf, inf, inf, -1, 2, 1, inf}, p.Upper)
	assert.Equal(t, []float64{1, 3, 1, -3, -inf}, p.RowLower)
	assert.Equal(t, []float64{4, 5, 3, -1, inf}, p.RowUpper)
	assert.Equal(t, 1.5, p.A.At(1, 1))
	assert.Equal(t, 9.5, mat.Sum(p.A))
	assert.InDelta(t, 21, solve(t, m), 1e-9)
}

func TestFixedFormatGzippedWithCRLF(t *testing.T) {
	var zipped bytes.Buffer
	w := gzip.NewWriter(&zipped)
	_, err := w.Write([]byte(strings.ReplaceAll(fixed, "\n", "\r\n")))
	require.NoError(t, err)
	require.NoError(t, w.Close())

	m, err := Read(bytes.NewReader(zipped.Bytes()))
	require.NoError(t, err)
	assert.Equal(t, []float64{5}, m.Problem.Upper)
	assert.InDelta(t, 6, solve(t, m), 1e-9)

	_, err = Read(bytes.NewReader(zipped.Bytes()[:zipped.Len()-9]))
	assert.ErrorAs(t, err, new(*Error))
	assert.ErrorContains(t, err, "unexpected EOF")
}

// The bounds are those of CLP and HiGHS, where no warning says otherwise.
func TestBoundsOfAnIntegerColumn(t *testing.T) {
	inf := math.Inf(1)
	for _, c := range []struct {
		bounds       string
		lower, upper float64
		warning      string
	}{
		{"", 0, 1, ""},
		{" UP b x 5\n", 0, 5, ""},
		{" LO b x 2\n", 2, inf, ""},
		{" PL b x\n", 0, inf, ""},
		{" UP b x -5\n LO b x -7\n", -7, -5, ""},
		{" UP b x -5\n", -inf, -5, "only a negative upper bound"},
		{" UP b x 5\n UP b x 7\n", 0, 7, "stated again"},
	} {
		m, err := Read(strings.NewReader("ROWS\n N cost\nCOLUMNS\n m 'MARKER' 'INTORG'\n x cost 1\nBOUNDS\n" + c.bounds + "ENDATA\n"))
		require.NoError(t, err)
		assert.Equal(t, []float64{c.lower, c.upper}, []float64{m.Problem.Lower[0], m.Problem.Upper[0]}, c.bounds)
		assert.Equal(t, c.warning == "", len(m.Warnings) == 0, c.bounds)
		assert.Contains(t, strings.Join(m.Warnings, ""), c.warning)
	}
}

func TestADollarOpensACommentUnlessItOpensAName(t *testing.T) {
	for _, c := range []struct{ text, old, new string }{
		{free, " d downward 1", " d downward 1 $ empty column"},
		{free, " L at_most", " L at_most $why"},
		{free, " BV bnd f", " BV bnd f $ yes or no"},
		{free, "profit", "$profit"},
		{free, " f", " $f"},
		{fixed, "3.\n", "3.   $ a remark that runs past the last field\n"},
	} {
		want, err := Read(strings.NewReader(c.text))
		require.NoError(t, err)
		got, err := Read(strings.NewReader(strings.ReplaceAll(c.text, c.old, c.new)))
		require.NoError(t, err, c.new)
		assert.Equal(t, want, got)
	}
}

func TestLimitsEndTheReading(t *testing.T) {
	exact := limits{bytes: int64(len(free)), names: 13, entries: 7}
	_, err := read(strings.NewReader(free), exact)
	require.NoError(t, err)
	for want, most := range map[string]limits{
		"larger than the limit":                               {exact.bytes - 1, 13, 7},
		"line 21: more rows and columns than the limit of 12": {exact.bytes, 12, 7},
		"line 21: more entries than the limit of 6":           {exact.bytes, 13, 6},
	} {
		_, err := read(strings.NewReader(free), most)
		assert.ErrorAs(t, err, new(*Error))
		assert.ErrorContains(t, err, want)
	}
	_, err = Read(strings.NewReader(free[:45] + strings.Repeat(" ", 2*maxLine)))
	assert.ErrorContains(t, err, "line 1: the line is longer")
}

func TestFaultsNameTheirLine(t *testing.T) {
	for _, c := range []struct{ text, old, new, want string }{
		{free, "    MAX", "    MOST", `line 4: unknown objective sense "MOST"`},
		{free, " L at_most", " X at_most", `line 7: unknown row type "X"`},
		{free, " E downward", " E upward", `line 10: row "upward" is declared twice`},
		{free, "profit 2 at_most", "profit 2 profit", `line 13: column "a" has two entries`},
		{free, "1.5D0", "1,5", `line 15: "1,5" is not a number`},
		{free, "1.5D0", "NaN", `line 15: "NaN" is not a number`},
		{free, "1.5D0", "1e31", `line 15: "1e31" is too large`},
		{free, " d downward 1", " d sideways 1", `line 18: row "sideways" is not declared`},
		{free, " d downward 1", " d downward", `line 18: 2 fields`},
		{free, " e note", " a note", `line 19: column "a" comes back`},
		{free, " rhs downward", " other downward", `line 25: RHS has a second set "other"`},
		{free, " rhs downward", " rhs upward", `line 25: row "upward" appears twice`},
		{free, "at_least 3", "at_least inf", `line 24: row "at_least" gets the impossible bounds`},
		{free, "RANGES", "QUADOBJ", `line 26: unknown section "QUADOBJ"`},
		{free, " LO bnd b", " SC bnd b", `line 32: unknown bound type "SC"`},
		{free, " LO bnd b", " LO bnd z", `line 32: column "z" is not declared`},
		{free, "ENDATA\n", "", `line 37: the file ends without ENDATA`},
		{fixed, "5.", "x.", `line 10: "x." is not a number`},
		{fixed, "     3.", "      3.", `line 8: "." lies outside the fields`},
		{"", "", "", `line 1: the file ends without ENDATA`},
	} {
		_, err := Read(strings.NewReader(strings.Replace(c.text, c.old, c.new, 1)))
		var fault *Error
		require.ErrorAs(t, err, &fault, c.want)
		assert.ErrorContains(t, err, c.want)
	}
}

// FuzzRead checks that whatever is read is a problem that the simplex takes and finishes.
func FuzzRead(f *testing.F) {
	f.Add([]byte(free))
	f.Add([]byte(fixed))
	f.Fuzz(func(t *testing.T, data []byte) {
		m, err := Read(bytes.NewReader(data))
		if err != nil {
			return
		}
		s, err := simplex.New(m.Problem)
		require.NoError(t, err)
		require.False(t, math.IsNaN(s.Solve(t.Context(), simplex.Settings{}).Bound))
	})
}
