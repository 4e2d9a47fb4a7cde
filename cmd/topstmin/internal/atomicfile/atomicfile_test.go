package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func text(s string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, s)
		return err
	}
}

func assertOnlyFile(t *testing.T, path, want string) {
	t.Helper()
	got, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, want, string(got))
	entries, err := os.ReadDir(filepath.Dir(path))
	require.NoError(t, err)
	assert.Len(t, entries, 1, "a temporary file is left")
}

func TestFailureLeavesTheOldFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "plan.json")
	require.NoError(t, Write(path, text("old")))
	full := errors.New("no space left on device")
	err := Write(path, func(w io.Writer) error {
		require.NoError(t, text(strings.Repeat("new", 10000))(w))
		return full
	})
	require.ErrorIs(t, err, full)
	assert.ErrorContains(t, err, "cannot write "+path)
	assertOnlyFile(t, path, "old")
}

func TestLinksAndPermissionsSurvive(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs symbolic links and Unix permissions")
	}
	path := filepath.Join(t.TempDir(), "plan.json")
	link := filepath.Join(t.TempDir(), "latest.json")
	require.NoError(t, os.Symlink(path, link))
	require.NoError(t, Write(link, text("first")))
	require.NoError(t, os.Chmod(path, 0o600))
	require.NoError(t, Write(link, text("second")))
	assertOnlyFile(t, path, "second")
	info, err := os.Stat(path)
	require.NoError(t, err)
	assert.Equal(t, os.FileMode(0o600), info.Mode().Perm())
}

func TestCheck(t *testing.T) {
	folder := t.TempDir()
	locked := filepath.Join(folder, "locked.json")
	require.NoError(t, os.WriteFile(locked, []byte("kept"), 0o400))
	assert.NoError(t, Check(filepath.Join(folder, "new.json")))
	assert.ErrorContains(t, Check(folder), "it is a folder")
	assert.ErrorContains(t, Check(locked), "it is read-only")
	assert.ErrorContains(t, Check(filepath.Join(folder, "absent", "plan.json")), "its folder does not exist")
	assertOnlyFile(t, locked, "kept")
}

func TestAPanicLeavesNothingBehind(t *testing.T) {
	folder := t.TempDir()
	assert.Panics(t, func() { _ = Write(filepath.Join(folder, "plan"), func(io.Writer) error { panic("while writing") }) })
	left, err := os.ReadDir(folder)
	require.NoError(t, err)
	assert.Empty(t, left)
}
