package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io"
	"io/fs"
	"testing"
	"testing/fstest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// packed is the archive of a small checkout whose files have the given time and mode.
func packed(t *testing.T, write func(io.Writer, string, []entry) error, changed time.Time, mode fs.FileMode) []byte {
	t.Helper()
	manual, err := collect(fstest.MapFS{
		"docs/a.md":      {Data: []byte("page"), ModTime: changed, Mode: mode},
		"docs/.DS_Store": {Data: []byte(changed.String())},
	}, []string{"docs"})
	require.NoError(t, err)
	var archive bytes.Buffer
	require.NoError(t, write(&archive, "top", append([]entry{{"topstmin", 0o755, []byte("binary")}}, manual...)))
	return archive.Bytes()
}

func TestTarballRepeats(t *testing.T) {
	data := packed(t, writeTarball, time.Unix(1e9, 0), 0o600)
	assert.Equal(t, data, packed(t, writeTarball, time.Unix(2e9, 0), 0o664))
	unpacked, err := gzip.NewReader(bytes.NewReader(data))
	require.NoError(t, err)
	header, err := tar.NewReader(unpacked).Next()
	require.NoError(t, err)
	assert.Equal(t, "top/topstmin", header.Name)
	assert.EqualValues(t, 0o755, header.Mode)
}

func TestZipRepeats(t *testing.T) {
	data := packed(t, writeZip, time.Unix(1e9, 0), 0o600)
	assert.Equal(t, data, packed(t, writeZip, time.Unix(2e9, 0), 0o664))
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	require.NoError(t, err)
	page, err := fs.ReadFile(archive, "top/docs/a.md")
	require.NoError(t, err)
	assert.Equal(t, "page", string(page))
}

func TestChoose(t *testing.T) {
	chosen, err := choose("linux-armv7")
	require.NoError(t, err)
	assert.Equal(t, []target{{"linux-armv7", "linux", "arm"}}, chosen)
	_, err = choose("linux-amd64,plan9")
	assert.ErrorContains(t, err, `unknown target "plan9"`)
}
