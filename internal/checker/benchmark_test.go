package checker_test

import (
	"bytes"
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/checker"
)

var samples = flag.String("samples", "../../testdata/compat/certificates/*.cert", "the certificates of BenchmarkCheck, each beside its instance in JSON")

func BenchmarkCheck(b *testing.B) {
	paths, err := filepath.Glob(*samples)
	require.NoError(b, err)
	for _, path := range paths {
		b.Run(filepath.Base(path), func(b *testing.B) {
			in, err := instance.ReadFile(strings.TrimSuffix(path, ".cert")+".json", instance.ReadOptions{})
			require.NoError(b, err)
			text, err := os.ReadFile(path)
			require.NoError(b, err)
			for b.Loop() {
				_, err := checker.Check(b.Context(), in, bytes.NewReader(text), nil)
				require.NoError(b, err)
			}
		})
	}
}
