package instance_test

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/topstmin/topstmin/instance"
)

var samples = []string{sampleJSON, sampleChao, sampleOPLib, sampleStops, sampleTOPTW}

func TestEncodingsAndLineEnds(t *testing.T) {
	for name, e := range map[string]encoding.Encoding{
		"UTF-8":             unicode.UTF8,
		"UTF-8, marked":     unicode.UTF8BOM,
		"UTF-16LE":          unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16BE":          unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"UTF-16LE, marked":  unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE, marked":  unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-32LE, marked":  utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		"Windows code page": charmap.Windows1252,
	} {
		for _, sample := range samples {
			want := mustRead(t, sample, fleet())
			for _, end := range []string{"\n", "\r\n", "\r"} {
				saved, err := e.NewEncoder().String(strings.ReplaceAll(sample, "\n", end) + "\x1a")
				require.NoError(t, err)
				in, err := instance.Read(iotest.OneByteReader(strings.NewReader(saved)), fleet())
				require.NoError(t, err, name)
				require.Equal(t, want, in, name)
			}
		}
	}
}

func TestCodePageEarnsAWarning(t *testing.T) {
	in, warnings, err := read("id,x,y,profit\n\x80 caf\xe9,0,0,0\n", fleet())
	require.NoError(t, err)
	assert.Equal(t, "€ café", in.ID(0).String())
	require.Len(t, warnings, 1)
	assert.Contains(t, warnings[0], "Windows-1252")
}

func TestBinaryFilesAreNamed(t *testing.T) {
	assertRefused(t, fleet(), [][2]string{
		{"PK\x03\x04\x14\x00\x06\x00\x08\x01", "save the sheet as CSV"},
		{"\x1f\x8b\x08\x00", "gzip"},
		{"\x7fELF\x02\x01\x01\x00\x00\x00\x00\x00", "binary data"},
	})
}

func TestOptionsOverrideTheFile(t *testing.T) {
	in := mustRead(t, sampleChao, instance.ReadOptions{Vehicles: 7, MaxDuration: new(0.0), Start: "2", End: "open"})
	assert.Equal(t, []any{7, 0.0, 1, instance.OpenEnd}, []any{in.Vehicles, in.MaxDuration, in.Start, in.End})
	assert.Equal(t, 2, mustRead(t, sampleChao, instance.ReadOptions{Start: "2"}).End)

	in, warnings, err := read(sampleOPLib, instance.ReadOptions{Start: "3"})
	require.NoError(t, err)
	assert.Equal(t, []int{2, 2}, []int{in.Start, in.End})
	assert.Equal(t, []string{"in: routes return to the start, 3: use --end for another end"}, warnings)

	for want, options := range map[string]instance.ReadOptions{
		"in: vehicles: found -1":              {Vehicles: -1},
		"in: max_duration: found +Inf":        {MaxDuration: &inf},
		"in: speed: found -5":                 {Speed: -5},
		`in: --start: found the unknown id "`: {Start: "open"},
		`in: --end: found the unknown id "9"`: {End: "9"},
	} {
		_, _, err := read(sampleChao, options)
		assertFault(t, err, want)
	}
}

func TestReadFile(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "p1.2.a.txt")
	_, err := instance.ReadFile(path, instance.ReadOptions{})
	require.ErrorIs(t, err, fs.ErrNotExist)

	require.NoError(t, os.WriteFile(path, []byte(sampleChao), 0o600))
	in, err := instance.ReadFile(path, instance.ReadOptions{})
	require.NoError(t, err)
	assert.Equal(t, "p1.2.a", in.Name)

	require.NoError(t, os.Truncate(path, 512<<20+1))
	_, err = instance.ReadFile(path, instance.ReadOptions{})
	assertFault(t, err, path+": the file is larger than the limit of 512 MiB")

	_, err = instance.ReadFile(dir, instance.ReadOptions{})
	assertFault(t, err, "found a directory")
}

func TestFailureToReadIsNotBadInput(t *testing.T) {
	broken := errors.New("device unplugged")
	for _, sample := range samples {
		for _, n := range []int{0, len(sample) / 2, len(sample)} {
			_, err := instance.Read(io.MultiReader(strings.NewReader(sample[:n]), iotest.ErrReader(broken)), fleet())
			assert.Equal(t, broken, err)
		}
	}
}

func TestFileNameStaysText(t *testing.T) {
	_, err := instance.Read(strings.NewReader(""), instance.ReadOptions{File: "a\x1b[2J"})
	assertFault(t, err, `"a\x1b[2J": the file is empty`)
}

// endless yields a prefix and then items for ever, and counts the bytes.
type endless struct {
	pending string
	item    func(k int) string
	k, size int
}

func (e *endless) Read(p []byte) (int, error) {
	if e.pending == "" {
		e.pending = e.item(e.k)
		e.k++
	}
	n := copy(p, e.pending)
	e.pending, e.size = e.pending[n:], e.size+n
	return n, nil
}

func TestInputPastALimitIsRefusedEarly(t *testing.T) {
	const nodes, nesting, length = "limit of 5000 nodes", "limit of 100 levels", "limit of 4 MiB"
	again := func(s string) func(int) string {
		s = strings.Repeat(s, 100)
		return func(int) string { return s }
	}
	for _, c := range []struct {
		prefix string
		item   func(int) string
		want   string
		matrix bool
	}{
		{prefix: `{"nodes": [`, item: again("{},"), want: nodes},
		{prefix: `{"travel_times": [[`, item: again("0,"), want: nodes},
		{prefix: `{"travel_times": [`, item: again("[],"), want: nodes},
		{prefix: `{"conflicts": [`, item: func(k int) string { return fmt.Sprintf("[%d,%d],", k, -k) }, want: nodes},
		{prefix: `{"fleet": [`, item: again("{},"), want: "limit of 5000 vehicles"},
		{prefix: `{"fleet": [{"skills": [`, item: again("1,"), want: "limit of 5000 skills"},
		{prefix: "4 10 5000 1\n0 200\n", item: again("0 0 0 0 0 0 0 0 9\n"), want: nodes},
		{prefix: `{"sources_to_targets": [[`, item: again(`{"time": 0},`), want: nodes, matrix: true},
		{prefix: `{"sources": [`, item: again("null,"), want: nodes, matrix: true},
		{prefix: `{"metadata": `, item: again(`[{"a":`), want: nesting},
		{prefix: `{"name": "`, item: again("long"), want: length},
		{prefix: `{"vehicles": `, item: again("1111"), want: length},
		{prefix: "n 4000000000000\n", item: again("0 0 0\n"), want: "n: found 4000000000000, more than the " + nodes},
		{prefix: "n 5\n", item: again("0000"), want: length},
		{prefix: "DIMENSION: 5001\n", item: again("1 0 0\n"), want: nodes},
		{prefix: "x,y\n", item: again("0,0\n"), want: nodes},
		{prefix: "x,y\n\"", item: again("0,0\n"), want: length},
		{item: again(strings.Repeat("0,", 5001) + "0\n"), want: nodes, matrix: true},
		{prefix: sampleMatrix, item: again("gone,1,1,1\n"), want: nodes, matrix: true},
		{prefix: `{"sources": `, item: again("["), want: nesting, matrix: true},
	} {
		source := &endless{pending: c.prefix, item: c.item}
		input, options := io.Reader(source), fleet()
		if c.matrix {
			input, options.Matrix = strings.NewReader(namedStops), source
		}
		_, err := instance.Read(input, options)
		assertFault(t, err, c.want)
		assert.Less(t, source.size, 5<<20, c.prefix)
	}
}
