package bench

import (
	"fmt"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/bench/internal/record"
)

func TestAnInstanceIsClassedByItsRules(t *testing.T) {
	for _, c := range []struct{ ofInstance, ofNode, want string }{
		{"", "", record.TOP},
		{"", `"service": 1,`, record.P},
		{"", `"crew": 1, "group": "a",`, record.PL},
		{"", `"latest": 5,`, record.Extended},
		{"", `"windows": [[0, 1], [3, 4]],`, record.Extended},
		{"", `"crew": 2,`, record.Extended},
		{"", `"after": {"id": 3},`, record.Extended},
		{`"capacity": {"kg": 5},`, `"demand": {"kg": 1},`, record.Extended},
		{`"max_stops": 1,`, "", record.Extended},
		{`"breaks": [{"duration": 1, "earliest": 2, "latest": 3}],`, "", record.Extended},
	} {
		text := fmt.Sprintf(`{%s "vehicles": 2, "max_duration": 9, "nodes": [
			{"x": 0, "y": 0}, {%s "x": 1, "y": 0, "profit": 1}, {"x": 2, "y": 0, "profit": 1}, {"x": 3, "y": 0}]}`, c.ofInstance, c.ofNode)
		_, run, err := member{path: save(t, filepath.Join(t.TempDir(), "day.json"), text)}.load()
		require.NoError(t, err)
		assert.Equal(t, c.want, run.Variant, text)
	}
}
