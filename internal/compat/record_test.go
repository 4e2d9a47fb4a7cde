package compat

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestOnlyAdditionsPass(t *testing.T) {
	path := filepath.Join(t.TempDir(), "record.txt")
	t.Setenv("TOPSTMIN_RECORD", "1")
	require.NoError(t, Check(path, []string{"func B(int)", "func A()"}))
	t.Setenv("TOPSTMIN_RECORD", "")
	assert.NoError(t, Check(path, []string{"func A()", "func B(int)", "func C()"}))
	assert.ErrorContains(t, Check(path, []string{"func A()", "func B(int64)"}), "func B(int)")
	assert.ErrorContains(t, Check(path, []string{"func B(int)"}), "func A()")
}
