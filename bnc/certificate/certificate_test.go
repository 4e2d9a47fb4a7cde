package certificate_test

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/bnc/certificate"
	"github.com/topstmin/topstmin/instance"
)

// conflicting has three customers in mutual conflict, and two vehicles.
func conflicting() *instance.Instance {
	return &instance.Instance{
		Vehicles: 2, MaxDuration: 30, Conflicts: [][2]int{{1, 2}, {1, 3}, {2, 3}},
		Nodes: []instance.Node{{}, {X: 3, Y: 4, Profit: 10}, {X: 6, Y: 8, Profit: 20}, {X: 9, Y: 1, Profit: 30}},
	}
}

func ExampleCheck() {
	in := conflicting()
	found, err := bnc.Solve(context.Background(), in, bnc.Settings{Certify: true})
	if err != nil {
		log.Fatal(err)
	}
	var proof bytes.Buffer
	if _, err := found.Certificate.WriteTo(&proof); err != nil {
		log.Fatal(err)
	}
	bound, err := certificate.Check(context.Background(), in, &proof, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("the plan earns %v, and none earns more than %v\n", found.Profit, bound)
	// Output: the plan earns 50, and none earns more than 50
}

func TestARefusalProvesNothingAndSaysWhy(t *testing.T) {
	const header = "topstmin certificate 1\nbound 50\ngrid 10\nclock 5\nby routes\n"
	for text, malformed := range map[string]bool{header + "end\n": false, header + "qed\n": true} {
		bound, err := certificate.Check(t.Context(), conflicting(), strings.NewReader(text), nil)
		var fault *certificate.Error
		require.ErrorAs(t, err, &fault)
		assert.Equal(t, malformed, fault.Malformed)
		assert.EqualValues(t, 6, fault.Line)
		assert.True(t, math.IsInf(bound, 1))
	}
	_, err := certificate.Check(t.Context(), nil, strings.NewReader(header), nil)
	assert.ErrorAs(t, err, new(*instance.InputError))
}

// Between them, the stored certificates hold every word of the format.
func TestStoredCertificatesKeepChecking(t *testing.T) {
	paths, err := filepath.Glob("../../testdata/compat/certificates*/*.cert")
	require.NoError(t, err)
	words := map[string]bool{}
	for _, path := range paths {
		in, err := instance.ReadFile(strings.TrimSuffix(path, ".cert")+".json", instance.ReadOptions{})
		require.NoError(t, err, path)
		text, err := os.ReadFile(path)
		require.NoError(t, err)
		bound, err := certificate.Check(t.Context(), in, bytes.NewReader(text), nil)
		require.NoError(t, err, path)

		claim := "\nbound " + strconv.FormatFloat(bound, 'g', -1, 64)
		if math.IsInf(bound, -1) {
			claim = "\ninfeasible"
		}
		assert.Contains(t, string(text), claim, path)
		for line := range strings.Lines(string(text)) {
			words[strings.Fields(line)[0]] = true
		}
	}
	for word := range strings.FieldsSeq(`infeasible type visits drives entries together reach clique cycle blossom tour path
		duration time pairs rank region arcs routes list pool`) {
		assert.True(t, words[word], word)
	}
}
