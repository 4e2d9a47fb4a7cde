package clock

import (
	"regexp"
	"slices"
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
	months = strings.Fields("jan feb mar apr may jun jul aug sep oct nov dec")
	month  = `(?:` + strings.Join(months, "|") + `)[a-z]*`
	dated  = regexp.MustCompile(`(?i)^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?` +
		`(\d{4}|\d\d?|` + month + `)[-/. ](\d\d?|` + month + `)(?:[-/.]|,? )(\d{4}|\d\d?)(T|,? +)`)
	zoned = regexp.MustCompile(` ?(Z|UTC|[-+]\d\d(:?\d\d)?)$`)
)

func cutDateText(text string) (date, rest string) {
	date = dated.FindString(text)
	return date, text[len(date):]
}

// CutDate takes apart a text such as 2026-03-17T09:00:00Z, 17/03/2026 9:00 or 17 Mar 2026 9 am. If it is none, the rest is all of it.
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
	a, aIsNamed := datePart(match[1])
	b, bIsNamed := datePart(match[2])
	c, _ := datePart(match[3])
	year := c
	if len(match[3]) < 4 {
		year += 2000
	}
	switch date.Days = [2]int32{dayOf(year, b, a), dayOf(year, a, b)}; {
	case aIsNamed:
		date.Days[0] = date.Days[1]
	case len(match[1]) == 4:
		date.Days = [2]int32{dayOf(a, b, c), dayOf(a, b, c)}
	case bIsNamed:
		date.Days[1] = date.Days[0]
	}
	return date, rest, true
}

// datePart returns the number of a year, a day or a month, and whether that was a month's name.
func datePart(text string) (n int, named bool) {
	if k := slices.Index(months, strings.ToLower(text[:min(len(text), 3)])); k >= 0 {
		return k + 1, true
	}
	return int(number(text)), false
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
