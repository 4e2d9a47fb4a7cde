package sheets

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// format is what a cell's type and number format say of its meaning. How many decimals it shows, and in which
// currency, is no part of that.
type format uint8

const (
	asText format = iota
	asTruth
	asNumber
	asTime
	asDate
	// asPadded plus n is a whole number that shows n digits, as ids and postcodes do.
	asPadded
)

var (
	elapsed  = regexp.MustCompile(`\[(h+|m+|s+)\]`)
	literals = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]`)
	padding  = regexp.MustCompile(`^0{2,20}$`)
)

// formatOf classifies the number format of a style.
func (b *Book) formatOf(index string) format {
	i, _ := strconv.Atoi(index)
	style, err := b.file.GetStyle(i)
	if err != nil {
		return asNumber
	}
	if style.CustomNumFmt != nil {
		return formatOfCode(*style.CustomNumFmt)
	}
	// These are built in (ECMA-376, part 1, 18.8.30).
	switch id := style.NumFmt; {
	case id >= 18 && id <= 21, id >= 45 && id <= 47, id == 32, id == 33:
		return asTime
	case id >= 14 && id <= 22, id >= 27 && id <= 36, id >= 50 && id <= 58:
		return asDate
	}
	return asNumber
}

func formatOfCode(code string) format {
	code = strings.ToLower(code)
	letters, _, _ := strings.Cut(literals.ReplaceAllString(code, ""), ";")
	switch {
	case padding.MatchString(code):
		return asPadded + format(len(code))
	case elapsed.MatchString(code):
		return asTime
	case strings.ContainsAny(letters, "#?") || strings.Contains(letters, "0") && !strings.Contains(letters, "s.0"):
		return asNumber
	case strings.ContainsAny(letters, "yd"):
		return asDate
	case strings.ContainsAny(letters, "hs"):
		return asTime
	case strings.Contains(letters, "m"):
		return asDate
	}
	return asNumber
}

// text returns a cell's stored value as it would be typed. Times and dates are stored as days.
func (f format) text(stored string, in1904 bool) string {
	const week = 7 // days: the longest that is a time, and not a date
	v, err := strconv.ParseFloat(stored, 64)
	switch {
	case f == asText || err != nil || math.IsNaN(v) || math.Abs(v) > 1e20:
		return stored
	case f == asTruth:
		return strings.ToUpper(strconv.FormatBool(v != 0))
	case (f == asTime || f == asDate) && math.Abs(v) <= week:
		return clockText(v)
	case f == asTime && v > 366:
		return clockText(v - math.Floor(v)) // The date does not show.
	case f == asTime:
		return clockText(v)
	case f == asDate:
		if date, err := excelize.ExcelDateToTime(v, in1904); err == nil {
			return strings.TrimSuffix(date.Format("2006-01-02 15:04"), " 00:00")
		}
	case f > asPadded && v >= 0 && v == math.Trunc(v):
		return fmt.Sprintf("%0*.0f", int(f-asPadded), v)
	}
	return strconv.FormatFloat(v, 'f', -1, 64)
}

// clockText writes days as 8:30:00, to the millisecond, which is all that a spreadsheet keeps.
func clockText(days float64) string {
	if days < 0 {
		return "-" + clockText(-days)
	}
	ms := int64(math.Round(min(days, 1e6) * 86_400_000))
	text := fmt.Sprintf("%d:%02d:%02d.%03d", ms/3_600_000, ms/60_000%60, ms/1000%60, ms%1000)
	return strings.TrimSuffix(text, ".000")
}
