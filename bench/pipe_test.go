//go:build unix

package bench

import (
	"context"
	"os"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestALogThatIsAPipeTakesTheLines(t *testing.T) {
	c := campaignOf(t, suiteOf(t, 1), exhaustive(nil))
	require.NoError(t, syscall.Mkfifo(c.Log, 0o600))
	read := make(chan []byte)
	go func() {
		lines, _ := os.ReadFile(c.Log)
		read <- lines
	}()
	require.NoError(t, Run(t.Context(), c))
	assert.Contains(t, string(<-read), `{"label":"brute","instance":"i0"`)

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	assert.ErrorIs(t, Run(ctx, c), context.Canceled, "with no reader, an interrupt ends the wait")
}
