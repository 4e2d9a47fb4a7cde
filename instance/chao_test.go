package instance_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/topstmin/topstmin/instance"
)

const sampleChao = "n 3\nm 2\ntmax 7.5\n10.500\t14.400\t0\n18\t-15.9\t10\n11.2\t14.1\t0\n"

func TestChaoVariants(t *testing.T) {
	want := &instance.Instance{Vehicles: 2, MaxDuration: 7.5, End: 2, Nodes: []instance.Node{
		{ID: instance.NumberID(1), X: 10.5, Y: 14.4},
		{ID: instance.NumberID(2), X: 18, Y: -15.9, Profit: 10},
		{ID: instance.NumberID(3), X: 11.2, Y: 14.1},
	}}
	_, body, _ := strings.Cut(sampleChao, "7.5\n")
	for name, text := range map[string]string{
		"plain":           sampleChao,
		"no last newline": strings.TrimSpace(sampleChao),
		"semicolons":      strings.NewReplacer(" ", ";", "\t", ";").Replace(sampleChao),
		"commas":          strings.NewReplacer(" ", ",", "\t", ",").Replace(sampleChao),
		"decimal commas":  strings.NewReplacer(" ", ";", "\t", ";", ".", ",", "\n", ";\n").Replace(sampleChao),
		"bare lines":      "3\n2\n7.5\n" + body,
		"bare on a line":  "\n3 2 7.5\n" + body,
		"labels":          "M = 2\nN: 3\nTMAX\t7.5\n\n" + body + "\n\n",
		"title":           "Set 1\n# from the paper\n" + sampleChao,
	} {
		assert.Equal(t, want, mustRead(t, text, instance.ReadOptions{}), name)
	}
}

func TestChaoFaults(t *testing.T) {
	with := func(old, changed string) string { return strings.Replace(sampleChao, old, changed, 1) }
	assertRefused(t, instance.ReadOptions{}, [][2]string{
		{with("n 3", "n 4"), "in:6: n: found the end of the file after 3 nodes, expected 4"},
		{with("n 3", "n 2"), `in:6: n: found "11.2\t14.1\t0" after the last node`},
		{with("n 3", "n 2.5"), "in:1: n: found 2.5, expected a whole number"},
		{with("m 2", "m -2"), "in:2: m: found -2"},
		{with("m 2\n", ""), `in:3: m: found "10.500\t14.400\t0", expected m and its value`},
		{with("7.5", "NaN"), `in:3: tmax: found "NaN", expected a finite number`},
		{with("7.5", "-1"), "in:3: max_duration: found -1"},
		{with("7.5", "7.5 1"), "after the header"},
		{with("\t10\n", "\n"), "in:5: found \"18\\t-15.9\", expected three numbers"},
		{with("\t10\n", "\t-10\n"), "in:5: profit: found -10"},
		{with("18", "0x12"), `in:5: x: found "0x12"`},
		{"n 3\n", "m: found the end of the file"},
	})
}
