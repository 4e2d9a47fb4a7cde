package main

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// threeApart has three customers in mutual conflict, of which two vehicles serve the best two.
const threeApart = `{"vehicles": 2, "max_duration": 30, "start": "depot", "end": "depot",
 "nodes": [{"id": "depot", "x": 0, "y": 0}, {"id": "A", "x": 3, "y": 4, "profit": 10},
           {"id": "B", "x": 6, "y": 8, "profit": 20}, {"id": "C", "x": 9, "y": 1, "profit": 30}],
 "conflicts": [["A", "B"], ["A", "C"], ["B", "C"]]}`

// solveCertified returns the paths of a day's result and certificate.
func solveCertified(t *testing.T, day string, code int, flags ...string) (plan, proof string) {
	t.Helper()
	folder := t.TempDir()
	plan, proof = filepath.Join(folder, "plan.json"), filepath.Join(folder, "plan.cert")
	got := run(t, append([]string{"solve", day, "-q", "-o", plan, "--certificate", proof}, flags...)...)
	require.Equal(t, code, got.code, got.stderr)
	return plan, proof
}

func TestVerifySaysWhatACertificateProves(t *testing.T) {
	t.Parallel()
	day := tempFile(t, "day.json", threeApart)
	plan, proof := solveCertified(t, day, exitSuccess)
	assert.Equal(t, outcome{"valid: profit 50 from 2 customers on 2 routes; the certificate proves that no plan earns more\n", "", exitSuccess},
		run(t, "verify", day, plan, "--certificate", proof))

	early, weak := solveCertified(t, day, exitSuccess, "--method", "heuristic", "--work-limit", "100")
	assert.Contains(t, succeed(t, "verify", day, early, "--certificate", weak).stdout, "the certificate proves that no plan earns more than 60\n")
	assert.Equal(t, outcome{"invalid: 1 fault\n  the certificate proves a bound of 60, and not the result's 50\n", "", exitInfeasible},
		run(t, "verify", day, plan, "--certificate", weak))

	got := run(t, "verify", day, plan, "--certificate", proof, "--vehicles", "3")
	assert.Equal(t, exitInfeasible, got.code)
	assert.Contains(t, got.stdout, "the certificate fails at line ")

	impossible := tempFile(t, "all.json", strings.ReplaceAll(threeApart, `"profit"`, `"mandatory": true, "profit"`))
	none, refutation := solveCertified(t, impossible, exitInfeasible)
	assert.Equal(t, outcome{"valid: the certificate proves that no plan keeps all rules\n", "", exitSuccess},
		run(t, "verify", impossible, none, "--certificate", refutation))
	assert.Equal(t, exitInfeasible, run(t, "verify", day, none, "--certificate", refutation).code)
	assert.Equal(t, outcome{"invalid: 1 fault\n  the certificate proves a bound of 50, and not that there is no plan\n", "", exitInfeasible},
		run(t, "verify", day, none, "--certificate", proof))
}

func TestVerifyRefusesAFileThatIsNoCertificate(t *testing.T) {
	t.Parallel()
	day := tempFile(t, "day.json", threeApart)
	plan, proof := solveCertified(t, day, exitSuccess)
	for _, path := range []string{plan, tempFile(t, "cut.cert", strings.TrimSuffix(contentOf(t, proof), "end\n")), tempFile(t, "empty.cert", "")} {
		got := run(t, "verify", day, plan, "--certificate", path)
		assert.Equal(t, exitBadInput, got.code)
		assert.Contains(t, got.stderr, path+" is no certificate: line ")
	}
	assert.Equal(t, exitBadInput, run(t, "verify", day, plan, "--certificate", proof+".missing").code)
}

func TestSolveRefusesACertificateThatItCannotWrite(t *testing.T) {
	t.Parallel()
	day, folder := tempFile(t, "day.json", threeApart), t.TempDir()
	proof, limited := filepath.Join(folder, "plan.json"), tempFile(t, "limited.json", `{"max_stops": 1, `+threeApart[1:])
	for message, flags := range map[string][]string{
		"cannot cover max_stops":   {limited, "--certificate", proof},
		"cannot cover --off":       {day, "--certificate", proof, "--off", "1"},
		"would destroy the input":  {day, "--certificate", day},
		`plan.json": expected a f`: {day, "--certificate", proof, "-o", proof},
		`"-": expected a file`:     {day, "--certificate", "-"},
	} {
		got := run(t, append([]string{"solve"}, flags...)...)
		assert.Equal(t, exitBadInput, got.code, message)
		assert.Contains(t, got.stderr, message)
		assert.NoFileExists(t, proof)
	}
}
