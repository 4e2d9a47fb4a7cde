// Package clock reads times as a clock shows them. They count minutes, so 8:30 is 510.
package clock

import (
	"errors"
	"regexp"
	"strconv"
	"strings"
)

var (
	// ErrNotClock is the error for a text that does not look like a clock time at all.
	ErrNotClock = errors.New("expected a number, or a clock time such as 8:30")

	errMinutes  = errors.New("expected two digits from 00 to 59 after each colon, as in 8:05")
	errHalfDay  = errors.New("expected an hour from 1 to 12 before am or pm")
	errNegative = errors.New("expected a time that is not negative")

	spelling = regexp.MustCompile(`^(-?)(\d{1,9})(?:[:h](\d+)(?::(\d+)(?:[.,](\d{1,9}))?)?)? ?(?:([ap])\.? ?m\.?|(h|uhr))?$`)
)

// Parse returns the minutes of 8:30, 08:30:00, 8:30 pm, 8pm or 8h30. Hours may go past 24. An error says what was
// expected.
func Parse(text string) (float64, error) {
	match := spelling.FindStringSubmatch(strings.Join(strings.Fields(strings.ToLower(text)), " "))
	if match == nil {
		return 0, ErrNotClock
	}
	sign, hours, minutes, seconds, fraction, half, suffix := match[1], number(match[2]), match[3], match[4], match[5], match[6], match[7]
	switch {
	case minutes == "" && half == "" && suffix == "":
		return 0, ErrNotClock
	case sign != "":
		return 0, errNegative
	case !isSixtieths(minutes) || !isSixtieths(seconds):
		return 0, errMinutes
	case half != "" && (hours < 1 || hours > 12):
		return 0, errHalfDay
	case half == "a" && hours == 12:
		hours = 0
	case half == "p" && hours < 12:
		hours += 12
	}
	return float64(60*hours) + number(minutes) + number(seconds+"."+fraction)/60, nil
}

// isSixtieths reports whether minutes or seconds are absent, or are two digits below 60.
func isSixtieths(digits string) bool { return digits == "" || len(digits) == 2 && digits[0] < '6' }

// number returns the value of some digits, or 0 if there are none.
func number(digits string) float64 {
	v, _ := strconv.ParseFloat(digits, 64)
	return v
}
