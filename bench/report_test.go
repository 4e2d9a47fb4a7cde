package bench

import (
	"bytes"
	"compress/zlib"
	"encoding/csv"
	"encoding/xml"
	"fmt"
	"image/png"
	"io"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
)

// logLine is a run with a time limit of 15 s on a P instance of 30 nodes and 2 vehicles.
func logLine(label, name, fields string) string {
	return fmt.Sprintf(`{"label":%q,"instance":%q,"size":30,"vehicles":2,"variant":"P","time_limit":15,%s}`+"\n", label, name, fields)
}

// reportOf loads the lines as one log.
func reportOf(t *testing.T, known string, lines ...string) *Report {
	t.Helper()
	dir := t.TempDir()
	report, err := Load([]string{save(t, filepath.Join(dir, "log.jsonl"), strings.Join(lines, ""))},
		[]string{save(t, filepath.Join(dir, "known.csv"), "instance,best_known\n"+known)})
	require.NoError(t, err)
	return report
}

func written(t *testing.T, r *Report, format string, tables ...string) string {
	t.Helper()
	var text strings.Builder
	require.NoError(t, r.Write(&text, format, tables...))
	return text.String()
}

// rowsOf returns a table's rows as CSV, without the header and the title.
func rowsOf(t *testing.T, r *Report, table string) (rows []string) {
	t.Helper()
	records, err := csv.NewReader(strings.NewReader(written(t, r, "csv", table))).ReadAll()
	require.NoError(t, err)
	for _, cells := range records[1:] {
		rows = append(rows, strings.Join(cells[1:], ","))
	}
	return rows
}

const (
	own   = `"solver":"topstmin","method":"compact","cuts":"none",`
	other = `"solver":"highs","method":"compact","cuts":"none",`
)

func TestFigures(t *testing.T) {
	pair := func(second string) *Report {
		return reportOf(t, "a-CM,100\nb-SM,50\n",
			logLine("ours", "a-CM", own+`"status":"optimal","profit":100,"bound":100,"seconds":1,"nodes":10`),
			logLine("ours", "b-SM", own+`"status":"optimal","profit":51,"bound":51,"seconds":7,"nodes":70`),
			logLine("theirs", "a-CM", second+`"status":"optimal","profit":100,"bound":100,"seconds":3,"nodes":30`),
			logLine("theirs", "b-SM", second+`"status":"feasible","profit":45,"bound":60,"seconds":17,"nodes":150`))
	}
	r := pair(other)
	// √(2·8) − 1 = 3 and √(4·16) − 1 = 7, where 17 s counts as the limit of 15.
	assert.Equal(t, []string{
		"ours,small,2,2,0,0,0,0,3.000,7.000,30,,-1.000,0.000,1",
		"theirs,small,2,1,0,1,0,0,7.000,3.000,70,25.00,5.000,10.000,0",
	}, rowsOf(t, r, "summary"))
	// √(3·15 / (1·7)) = 2.535
	assert.Equal(t, []string{"ours,theirs,2,2,1,2.54,2.33"}, rowsOf(t, r, "speed"))
	assert.Equal(t, []string{
		"small,all,2,1,-200.00,-200.00,-1,,,0,,,0,",
		"small,CM,1,0,-200.00,-200.00,0,,,0,,,0,",
		"small,SM,1,1,,,-1,,,0,,,0,",
	}, rowsOf(t, r, "mip"))
	assert.Contains(t, rowsOf(t, r, "results"), "small,all,2,1,3.00,30,1,150,25.00,0,,,0,")
	require.ErrorContains(t, r.Write(new(bytes.Buffer), "", "cuts"), "the table cuts needs")
	require.ErrorContains(t, r.Write(new(bytes.Buffer), "", "totals"), `unknown table "totals"`)

	assert.Equal(t, []string{"P,2,2,1,9.00,90,2,4.00,40,-125.00,-125.00"},
		rowsOf(t, pair(strings.Replace(own, "compact", "mixed", 1)), "formulations"))
	assert.Equal(t, []string{"P,none,2,2,4.00,40,", "P,set,2,1,9.00,90,25.00"},
		rowsOf(t, pair(strings.Replace(own, "none", "set", 1)), "cuts"))
}

func TestAProofThatAnotherPlanRefutesIsFaulty(t *testing.T) {
	r := reportOf(t, "",
		logLine("ours", "a", own+`"status":"feasible","profit":100,"bound":120`),
		logLine("theirs", "a", other+`"status":"optimal","profit":90,"bound":90`),
		`{"campaign":{"labels":["ours"],"instances":["a","b"]}}`+"\n")
	assert.Equal(t, 1, r.Faulty())
	text := written(t, r, "text")
	assert.Contains(t, text, "theirs  a         claims the optimum 90, but a plan of 100 is known")
	assert.Contains(t, text, "Missing runs\n\nlabel  instance\nours   b\n")
}

func TestLabelsStayText(t *testing.T) {
	run := own + `"status":"infeasible","seconds":0.5`
	r := reportOf(t, "", logLine(`=1+1|<b>&_%`, "a", run), strings.Replace(logLine("ESC[2J", "a", run), "ESC", `\u001b`, 1))
	for format, want := range map[string]string{
		"text": `"\x1b[2J"`, "markdown": `| =1+1\|&lt;b>&amp;\_% |`, "csv": `,'=1+1|<b>&_%,`,
		"latex": `=1+1\textbar{}\textless{}b\textgreater{}\&\_\% &`,
	} {
		text := written(t, r, format)
		assert.Contains(t, text, want)
		assert.NotContains(t, text, "\x1b")
	}

	var picture bytes.Buffer
	require.NoError(t, r.Plot(&picture, "svg"))
	var svg struct {
		Texts []string `xml:"g>text"`
	}
	require.NoError(t, xml.Unmarshal(picture.Bytes(), &svg))
	assert.Contains(t, svg.Texts, "=1+1|<b>&_% (1 of 1)")
}

func TestAPlotWithNothingProven(t *testing.T) {
	for _, line := range []string{logLine("ours", "a", `"status":"unknown"`), `{"campaign":{"labels":["ours"],"instances":["a"]}}`} {
		var picture bytes.Buffer
		require.NoError(t, reportOf(t, "", line).Plot(&picture, "png"))
		_, err := png.Decode(&picture)
		require.NoError(t, err)
	}
}

func FuzzLoad(f *testing.F) {
	f.Add(logLine("ours", "p1.2.a", own+`"status":"optimal","profit":5,"bound":5`)+logLine("theirs", "p1.2.a", other+`"status":"unknown"`),
		"instance,best_known,proved\np1.2.a,5,yes\n")
	f.Add(`{"campaign":{"labels":["a"],"instances":["b"]}}`+"\n"+`{"label":"a","ins`, "instance,status,profit\nb,infeasible,\n")
	f.Fuzz(func(t *testing.T, log, known string) {
		dir := t.TempDir()
		report, err := Load([]string{save(t, filepath.Join(dir, "log"), log)}, []string{save(t, filepath.Join(dir, "known"), known)})
		if err != nil {
			require.ErrorAs(t, err, new(*instance.InputError))
			return
		}
		var text strings.Builder
		for _, table := range []string{"summary", "speed", "span", "machines", "runs", "paper"} {
			if err := report.Write(&text, "text", table); err != nil {
				require.ErrorContains(t, err, " needs ")
			}
		}
		assert.NotContains(t, text.String(), "\x1b")
	})
}

func TestALabelIsShownAsItIs(t *testing.T) {
	r := reportOf(t, "", logLine("Müller-α $x$", "a", own+`"status":"optimal","profit":1,"bound":1,"seconds":1`))
	assert.Contains(t, written(t, r, "markdown"), `| Müller-α \$x\$ |`)

	var picture bytes.Buffer
	require.NoError(t, r.Plot(&picture, "pdf"))
	var drawn []byte
	for _, stream := range bytes.Split(picture.Bytes(), []byte("\nstream\n"))[1:] {
		if z, err := zlib.NewReader(bytes.NewReader(stream)); err == nil {
			content, _ := io.ReadAll(z)
			drawn = append(drawn, content...)
		}
	}
	assert.True(t, bytes.Contains(drawn, []byte("(Seconds)")))
	assert.False(t, bytes.Contains(drawn, []byte("ller-")), "UTF-8 went to a font that reads single bytes")
}

func TestSpan(t *testing.T) {
	line := func(label, name, status string, threads, work, span int) string {
		return logLine(label, name, own+fmt.Sprintf(`"status":%q,"threads":%d,"work":%d,"span":%d`, status, threads, work, span))
	}
	six := line("six", "a", "infeasible", 6, 100, 50) + line("six", "b", "infeasible", 6, 80, 20) + line("six", "c", "unknown", 6, 60, 60)
	assert.Equal(t, []string{"six,,6,3,2.00,0,,"}, rowsOf(t, reportOf(t, "", six), "span"))

	r := reportOf(t, "", six,
		line("one", "a", "infeasible", 1, 50, 50), line("one", "b", "infeasible", 1, 180, 0), line("one", "c", "infeasible", 1, 9, 9),
		strings.Replace(line("arcs", "a", "infeasible", 1, 7, 7), "compact", "arcs", 1))
	// √(50/50 · 180/20) = 3
	assert.Equal(t, []string{"six,one,6,3,2.00,2,3.00,1.00"}, rowsOf(t, r, "span"))
	assert.Equal(t, "six,a,infeasible,,,,,,0.000,0,0,100,50", rowsOf(t, r, "runs")[0])
	assert.Contains(t, written(t, r, "text"), "Span\n")
	assert.NotContains(t, written(t, r, "text"), "machines", "no run names its own")
}
