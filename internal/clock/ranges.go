package clock

import (
	"errors"
	"regexp"
	"strings"
)

var (
	dash     = regexp.MustCompile(` ?- ?| to `)
	trailing = regexp.MustCompile(`(?i)([ap])\.? ?m\.?$|(h|uhr)$`)
	amount   = regexp.MustCompile(`^\d[\d.,' ]*$`)
)

// SplitRange returns the two ends of a text such as 9:00-11:00 or 20 to 40. One end may lean on the other for its half
// of the day, as in 2-4 pm, or for its date. A text that is no range is both its ends.
func SplitRange(text string) (from, to string) {
	if _, _, isMoment := CutDate(text); isMoment {
		return text, text
	}
	const most = 8 // Two dates with their zones have no more dashes.
	for _, at := range dash.FindAllStringIndex(text, most) {
		from, to := text[:at[0]], text[at[1]:]
		date, from := cutDateText(from)
		laterDate, to := cutDateText(to)
		if laterDate == "" {
			laterDate = date
		}
		from = lean(from, to)
		if amount.MatchString(from) && amount.MatchString(to) && laterDate == "" || isClock(date+from) && isClock(laterDate+to) {
			return date + from, laterDate + to
		}
	}
	return text, text
}

// isClock reports whether a text is meant for a clock time, even if it is a wrong one.
func isClock(text string) bool {
	_, text, _ = CutDate(text)
	_, err := Parse(text)
	return !errors.Is(err, ErrNotClock)
}

// lean gives the first time of a range the suffix of the second, or the other half of the day if it would be the later.
func lean(from, to string) string {
	suffix := trailing.FindStringSubmatch(to)
	if suffix == nil || trailing.MatchString(from) {
		return from
	}
	end, _ := Parse(to)
	for _, own := range []string{from + " " + suffix[0], from + " am"} {
		if start, err := Parse(own); err == nil && (start <= end || suffix[1] == "") {
			return own
		}
	}
	return from
}

// ErrNotBreak is the error for a text that does not have the parts of a break.
var ErrNotBreak = errors.New("expected its length and the times between which it begins, such as 30@11:30-13:30")

// SplitBreak returns the duration, the earliest and the latest beginning of a break such as 30@11:30-13:30.
func SplitBreak(text string) (parts [3]string, ok bool) {
	duration, window, ok := strings.Cut(text, "@")
	earliest, latest := SplitRange(strings.TrimSpace(window))
	return [3]string{strings.TrimSpace(duration), earliest, latest}, ok
}
