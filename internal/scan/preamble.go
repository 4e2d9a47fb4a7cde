package scan

import "strings"

// MaxPreamble is how many lines that are not empty may come before the one that shows a file's format.
const MaxPreamble = 50

// Preamble returns the first lines of a text, the empty ones included.
func Preamble(head string) []string {
	var lines []string
	filled := 0
	for line := range strings.SplitSeq(head, "\n") {
		lines = append(lines, line)
		if !IsBlank(line) {
			if filled++; filled > MaxPreamble {
				break
			}
		}
	}
	return lines
}

// IsBlank reports whether a line is empty, or a row of empty cells.
func IsBlank(line string) bool { return Trim(strings.Trim(line, " \t,;\"")) == "" }
