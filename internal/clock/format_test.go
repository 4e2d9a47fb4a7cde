package clock

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestFormat(t *testing.T) {
	for minutes, want := range map[float64][2]string{
		0: {"00:00", "00:00"}, 510: {"08:30", "08:30"}, 539.75: {"09:00", "08:59:45"}, 599.9999: {"10:00", "10:00"},
		1800: {"30:00", "30:00"}, 1e30: {"1e+30", "1e+30"},
	} {
		assert.Equal(t, want, [2]string{Format(minutes), Exact(minutes)})
	}
}
