package clock

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestParse(t *testing.T) {
	for text, want := range map[string]float64{
		"8:30": 510, "08:30:00": 510, "0:20": 20, "30:00": 1800, "0:00:30": 0.5, "0:00:07.5": 0.125, " 8:30 ": 510,
		"8:30 AM": 510, "08:30:00\u202fPM": 1230, "12:15 am": 15, "12:15 p.m.": 735, "9am": 540,
		"8h30": 510, "8h": 480, "8:30 Uhr": 510,
	} {
		got, err := Parse(text)
		require.NoError(t, err, text)
		assert.Equal(t, want, got, text)
	}
	for want, texts := range map[error][]string{
		ErrNotClock: {"", "510", "8.30", "noon", "8:", ":30", "8:30-9:00", "2026-01-05 8:30", "8:30:00:00", "1.5h"},
		errMinutes:  {"8:75", "8:5", "8:300", "8:30:60"},
		errHalfDay:  {"13:00 pm", "0:30 am"},
		errNegative: {"-0:30"},
	} {
		for _, text := range texts {
			_, err := Parse(text)
			assert.ErrorIs(t, err, want, text)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add("08:30:00.5 p.m.")
	f.Add("999999999h59")
	f.Fuzz(func(t *testing.T, text string) {
		minutes, _ := Parse(text)
		require.True(t, minutes >= 0 && !math.IsInf(minutes, 0), minutes)
	})
}
