package clock

import (
	"regexp"
	"strings"
	"time"
)

// Date is the date in front of a clock time.
type Date struct {
	// Days counts from 1970, with the day read first and with the month read first. Either may be NoDay.
	Days [2]int32
	// Zone is such as +01:00, or empty.
	Zone string
}

// NoDay is the number of a date that the calendar does not have.
const NoDay = -1 << 31

var (
	dated = regexp.MustCompile(`^(\d{4}|\d\d?)[-/.](\d\d?)[-/.](\d{4}|\d\d?)(T|,? +)`)
	zoned = regexp.MustCompile(` ?(Z|UTC|[-+]\d\d(:?\d\d)?)$`)
)

func cutDateText(text string) (date, rest string) {
	date = dated.FindString(text)
	return date, text[len(date):]
}

// CutDate takes apart a text such as 2026-03-17T09:00:00Z or 17/03/2026 9:00. If it is none, the rest is all of it.
func CutDate(text string) (date Date, rest string, found bool) {
	match := dated.FindStringSubmatch(text)
	if match == nil {
		return date, text, false
	}
	rest = text[len(match[0]):]
	// After hours and minutes alone, -11:00 is the end of a range.
	if zone := zoned.FindStringSubmatch(rest); zone != nil {
		if bare := strings.TrimSuffix(rest, zone[0]); zone[1][0] != '-' || match[4] == "T" || strings.Count(bare, ":") == 2 {
			date.Zone, rest = zone[1], bare
		}
	}
	if !spelling.MatchString(strings.Join(strings.Fields(strings.ToLower(rest)), " ")) || amount.MatchString(rest) {
		return Date{}, text, false
	}
	a, b, c := int(number(match[1])), int(number(match[2])), int(number(match[3]))
	switch {
	case len(match[1]) == 4:
		date.Days = [2]int32{dayOf(a, b, c), dayOf(a, b, c)}
	case len(match[3]) < 4:
		c += 2000
		fallthrough
	default:
		date.Days = [2]int32{dayOf(c, b, a), dayOf(c, a, b)}
	}
	return date, rest, true
}

const secondsPerDay = 24 * 60 * 60

func dayOf(year, month, day int) int32 {
	midnight := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	if int(midnight.Month()) != month || midnight.Day() != day {
		return NoDay
	}
	return int32(midnight.Unix() / secondsPerDay)
}

// FormatDay writes one of a Date's Days as 2026-03-17.
func FormatDay(day int32) string {
	return time.Unix(int64(day)*secondsPerDay, 0).UTC().Format(time.DateOnly)
}
