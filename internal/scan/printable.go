package scan

import (
	"bytes"
	"encoding/json"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// JSONString returns a text as a JSON string that is safe to print.
func JSONString(s string) string {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(s) // A string always encodes.
	return Printable(text.Bytes())
}

// Printable compacts valid JSON and escapes the characters in it that a terminal might act on.
func Printable(valid []byte) string {
	var compact bytes.Buffer
	_ = json.Compact(&compact, valid)
	text := make([]byte, 0, compact.Len())
	for _, r := range compact.String() {
		if strconv.IsGraphic(r) {
			text = utf8.AppendRune(text, r)
			continue
		}
		for _, unit := range utf16.AppendRune(nil, r) {
			text = fmt.Appendf(text, `\u%04x`, unit)
		}
	}
	return string(text)
}

var plainWord = regexp.MustCompile(`^[\pL\pN_.:/-]*$|^#\d+$`)

// ShellWord returns what to type in a shell for a text, after an = or as a word that is not empty.
func ShellWord(text string) string {
	text = strings.Map(func(r rune) rune {
		if !strconv.IsGraphic(r) {
			return '?'
		}
		return r
	}, text)
	switch {
	case plainWord.MatchString(text):
		return text
	case strings.ContainsAny(text, "\"$`\\!"):
		return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
	}
	return `"` + text + `"`
}
