package instance_test

import (
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
)

var inf = math.Inf(1)

func seeds(n uint64) uint64 {
	if testing.Short() {
		return n / 10
	}
	return n
}

// fleet supplies what a CSV file cannot hold.
func fleet() instance.ReadOptions {
	return instance.ReadOptions{Vehicles: 2, MaxDuration: new(100.0)}
}

// read reads a text as the file "in", and collects the warnings.
func read(text string, options instance.ReadOptions) (in *instance.Instance, warnings []string, err error) {
	options.File, options.Warn = "in", func(w string) { warnings = append(warnings, w) }
	in, err = instance.Read(strings.NewReader(text), options)
	return in, warnings, err
}

func mustRead(t testing.TB, text string, options instance.ReadOptions) *instance.Instance {
	t.Helper()
	in, _, err := read(text, options)
	require.NoError(t, err)
	return in
}

func written(t testing.TB, in *instance.Instance) string {
	t.Helper()
	var text strings.Builder
	require.NoError(t, in.WriteJSON(&text))
	return text.String()
}

func assertFault(t *testing.T, err error, want string) {
	t.Helper()
	var fault *instance.InputError
	if assert.ErrorAs(t, err, &fault, want) {
		assert.Contains(t, fault.Error(), want)
	}
}

// assertRefused reads each text, and expects a fault that holds the message.
func assertRefused(t *testing.T, options instance.ReadOptions, cases [][2]string) {
	t.Helper()
	for _, c := range cases {
		_, _, err := read(c[0], options)
		assertFault(t, err, c[1])
	}
}
