package plain

import (
	"encoding/json"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestLineAndCell(t *testing.T) {
	for _, c := range []struct{ text, line, cell string }{
		{"Zoë 007 <b>&", "Zoë 007 <b>&", "Zoë 007 <b>&"},
		{"\x1b[2J", `\x1b[2J`, `\x1b[2J`},
		{"a\nb\u009b\u202e\xff", `a\nb\u009b\u202e\xff`, `a\nb\u009b\u202e\xff`},
		{"=1+1", "=1+1", "'=1+1"},
		{" @SUM(A1)", " @SUM(A1)", "' @SUM(A1)"},
		{"-1+1", "-1+1", "'-1+1"},
		{"-12", "-12", "-12"},
		{"", "", ""},
	} {
		assert.Equal(t, c.line, Line(c.text))
		assert.Equal(t, c.cell, Cell(c.text))
	}
	assert.Equal(t, "a\n  b\\r", Lines("a\n\tb\r"))
}

func TestJSONKeepsTheValue(t *testing.T) {
	const id = "é\u009b\x7f\u202e\U0010ffff"
	document, err := json.Marshal(id)
	require.NoError(t, err)
	document = JSON(document)
	assert.Equal(t, `"é\u009b\u007f\u202e\udbff\udfff"`, string(document))
	var back string
	require.NoError(t, json.Unmarshal(document, &back))
	assert.Equal(t, id, back)
}

func TestNumber(t *testing.T) {
	for x, want := range map[float64]string{0: "0", 100: "100", 0.30000000000000004: "0.3", 3e12: "3000000000000", 2e-7: "2e-07"} {
		assert.Equal(t, want, Number(x))
	}
}
