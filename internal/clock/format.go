package clock

import (
	"fmt"
	"math"
	"strconv"
)

// Format writes minutes after midnight as 08:30, to the nearest minute. Hours go on past 24.
func Format(minutes float64) string { return Exact(math.Round(minutes)) }

// Exact is Format to the nearest second. It leaves out seconds that are 00. What no clock could show stays a number.
func Exact(minutes float64) string {
	const most = 1e9
	if !(minutes >= 0 && minutes < most) {
		return strconv.FormatFloat(minutes, 'g', 10, 64)
	}
	seconds := int64(math.Round(minutes * 60))
	text := fmt.Sprintf("%02d:%02d", seconds/3600, seconds/60%60)
	if seconds%60 != 0 {
		text += fmt.Sprintf(":%02d", seconds%60)
	}
	return text
}
