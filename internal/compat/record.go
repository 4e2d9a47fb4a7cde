package compat

import (
	"fmt"
	"os"
	"slices"
	"strings"
)

// updateCommand rewrites the records.
const updateCommand = "TOPSTMIN_RECORD=1 go test -count=1 -run TestRecord ./internal/compat ./cmd/topstmin"

// Check returns an error that lists the lines of the record at path that today's lines lack. New lines break
// nothing. If TOPSTMIN_RECORD is set, it rewrites the record instead.
func Check(path string, today []string) error {
	today = slices.Compact(slices.Sorted(slices.Values(today)))
	if os.Getenv("TOPSTMIN_RECORD") != "" {
		return os.WriteFile(path, []byte(strings.Join(today, "\n")+"\n"), 0o666)
	}
	record, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	var broken []string
	for line := range strings.Lines(string(record)) {
		if line = strings.TrimSpace(line); !slices.Contains(today, line) {
			broken = append(broken, line)
		}
	}
	if len(broken) == 0 {
		return nil
	}
	return fmt.Errorf("removed or changed since %s was recorded:\n\t%s\nIf that is meant, run\n\t%s",
		path, strings.Join(broken, "\n\t"), updateCommand)
}
