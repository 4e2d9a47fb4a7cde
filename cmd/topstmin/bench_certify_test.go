package main

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestBenchCertifiesAndChecksEachRun(t *testing.T) {
	t.Parallel()
	day, log := tempFile(t, "day.json", swabs), filepath.Join(t.TempDir(), "runs.jsonl")
	got := succeed(t, "bench", "run", day, "--certify", "--threads", "1", "-o", log)
	assert.Regexp(t, `auto:certified +optimal .* certificate \d+ bytes, checked in `, got.stderr)
	assert.Regexp(t, `"certify":true.*"certificate":\{"bytes":\d+,"write_seconds":.*,"check_seconds":`, contentOf(t, log))
	assert.Regexp(t, `Certificates[^$]*auto:certified +\S+ +1 +1 `, succeed(t, "bench", "report", log).stdout)
}
