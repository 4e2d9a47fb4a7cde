package sheets

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/topstmin/topstmin/internal/scan"
)

// format is what a number format says of a cell's meaning. How many decimals it shows is no part of that.
type format struct {
	// date and time say what it shows. A time that is elapsed goes on past 24 hours.
	date, time              bool
	hours, seconds, elapsed bool
	// colon says that it shows the whole number 830 as 8:30.
	colon bool
	// digits is how many a whole number is padded to, as ids and postcodes are.
	digits int
	unit   string
}

// builtIn returns a code that means what a format does which files need not define (18.8.30). Those from 27 are East
// Asian, and those from 59 Thai.
func builtIn(id int) string {
	switch {
	case id == 18, id == 20, id == 32, id == 75:
		return "h:mm"
	case id == 19, id == 21, id == 33, id == 76:
		return "h:mm:ss"
	case id == 45, id == 47, id == 78, id == 80:
		return "mm:ss"
	case id == 46, id == 79:
		return "[h]:mm:ss"
	case id == 22, id == 77:
		return "d/m/y h:mm"
	case id >= 14 && id <= 17, id >= 27 && id <= 36, id >= 50 && id <= 58, id >= 71 && id <= 74, id == 81:
		return "d/m/y"
	}
	return ""
}

var (
	// codePart is a literal, a fill, something in brackets, or any one character.
	codePart = regexp.MustCompile(`(?s)"[^"]*"|[\\_*].|\[[^\]]*\]|general|.`)
	elapsed  = regexp.MustCompile(`^\[(h+|m+|s+)\]$`)
	padding  = regexp.MustCompile(`^0{2,20}$`)
	colon    = regexp.MustCompile(`^[#0]?0(\\?:|":"|\\h|"h")00$`)
	thai     = strings.NewReplacer("ว", "d", "ด", "m", "ป", "y", "ช", "h", "น", "m", "ท", "s")
)

// formatOf reads the first section of a format's code, which is that for positive numbers.
func formatOf(code string) (f format) {
	code = strings.ToLower(code)
	if padding.MatchString(code) {
		return format{digits: len(code)}
	}
	var letters, after strings.Builder // after is the words that follow the last digit
	for _, part := range codePart.FindAllString(code[:min(len(code), 1000)], -1) {
		if part == ";" {
			break
		}
		switch {
		case elapsed.MatchString(part):
			f.elapsed = true
			letters.WriteString(part[1:2])
		case part == "general", part == "0", part == "#", part == "?":
			letters.WriteString("0")
			after.Reset()
		case part[0] == '"', part[0] == '\\':
			after.WriteString(strings.Trim(part, `"\`))
		case !strings.ContainsRune("_*[", rune(part[0])):
			letters.WriteString(thai.Replace(part))
			after.WriteString(part)
		}
	}
	has := func(some string) bool { return strings.ContainsAny(letters.String(), some) }
	if !f.elapsed && has("0") && !strings.Contains(letters.String(), "s.0") {
		return format{unit: strings.Trim(after.String(), " ."), colon: colon.MatchString(code)}
	}
	f.hours, f.seconds = has("h"), has("s")
	f.time = f.hours || f.seconds || f.elapsed
	f.date = !f.elapsed && (has("yd") || has("m") && !f.time)
	return f
}

const msPerDay = 86_400_000

// epoch returns the date from which a workbook counts days.
func epoch(in1904 bool) time.Time {
	if in1904 {
		return time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	return time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
}

// cell returns what a number means under the format. Times and dates are stored as days.
func (f format) cell(v float64, in1904 bool) scan.Cell {
	const week, year, lastDate = 7, 366, 2_958_466 // days
	isWhole := v >= 0 && v < 1e20 && v == math.Trunc(v)
	switch {
	case f.colon && isWhole:
		return scan.Cell{Text: fmt.Sprintf("%.0f:%02.0f", math.Floor(v/100), math.Mod(v, 100))}
	case f.digits > 0 && isWhole:
		return scan.Cell{Text: fmt.Sprintf("%0*.0f", f.digits, v), Type: scan.NumberCell, Value: v}
	case math.Abs(v) > 1e20:
		return scan.Cell{Text: strconv.FormatFloat(v, 'G', -1, 64), Type: scan.NumberCell, Value: v}
	case !f.date && !f.time, math.Abs(v) >= lastDate, f.date && v < -week:
		return scan.Cell{Text: strconv.FormatFloat(v, 'f', -1, 64), Type: scan.NumberCell, Value: v, Unit: f.unit}
	}
	ms := int64(math.Round(math.Abs(v) * msPerDay)) // A spreadsheet keeps no more.
	switch {
	case v < 0:
		return scan.Cell{Text: "-" + f.clock(ms).Text}
	case v <= week, v <= year && !f.date:
		return f.clock(ms)
	}
	moment := epoch(in1904).AddDate(0, 0, int(ms/msPerDay))
	cell := f.clock(ms % msPerDay)
	cell.Type, cell.Day, cell.HidesDays = scan.DateTimeCell, int32(moment.Unix()/86400), !f.date
	if f.date {
		cell.Text = strings.TrimSuffix(moment.Add(time.Duration(ms%msPerDay)*time.Millisecond).Format("2006-01-02 15:04"), " 00:00")
	}
	if !f.time && ms%msPerDay == 0 {
		return scan.Cell{Text: cell.Text}
	}
	return cell
}

func (f format) clock(ms int64) scan.Cell {
	return scan.Cell{
		Text: strings.TrimSuffix(fmt.Sprintf("%d:%02d:%02d.%03d", ms/3_600_000, ms/60_000%60, ms/1000%60, ms%1000), ".000"),
		Type: scan.TimeCell, Value: float64(ms/60_000) + float64(ms%60_000)/1000/60,
		HidesDays: f.hours && !f.elapsed && !f.date, HidesSeconds: f.hours && !f.seconds,
	}
}

var isoSpan = regexp.MustCompile(`^P(?:([\d.]+)D)?(?:T(?:([\d.]+)H)?(?:([\d.]+)M)?(?:([\d.]+)S)?)?$`)

// daysOf returns the number that stands for a date, a time or a duration, which strict workbooks write in ISO 8601.
func daysOf(text string, in1904 bool) (days float64, ok bool) {
	if match := isoSpan.FindStringSubmatch(text); match != nil {
		for k, perDay := range []float64{1, 24, 1440, 86400} {
			v, _ := scan.Plain(match[k+1])
			days += v / perDay
		}
		return days, true
	}
	for _, layout := range []string{"2006-01-02T15:04:05", "2006-01-02T15:04", time.DateOnly, time.TimeOnly, "15:04"} {
		moment, err := time.Parse(layout, strings.TrimSuffix(strings.TrimPrefix(text, "T"), "Z"))
		if err != nil {
			continue
		}
		midnight := moment.Truncate(24 * time.Hour)
		days = float64((midnight.Unix() - epoch(in1904).Unix()) / 86400)
		if days <= 60 && !in1904 {
			days-- // Before its 29 February 1900, which never was, a spreadsheet counts from a day later.
		}
		return max(days, 0) + moment.Sub(midnight).Hours()/24, true
	}
	return 0, false
}
