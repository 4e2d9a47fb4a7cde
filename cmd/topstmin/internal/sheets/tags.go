package sheets

import (
	"bufio"
	"bytes"
	"errors"
	"html"
	"io"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"

	"github.com/topstmin/topstmin/internal/scan"
)

var declaration = regexp.MustCompile(`^<\?xml[^>]*encoding=["']([\w-]+)`)

// asUTF8 decodes XML that has a byte-order mark, or that declares another encoding.
func asUTF8(content io.Reader) (io.Reader, error) {
	r := bufio.NewReaderSize(content, 64<<10)
	start, _ := r.Peek(100) // A failure shows again when the part is read.
	if bytes.HasPrefix(start, []byte("\xff\xfe")) || bytes.HasPrefix(start, []byte("\xfe\xff")) {
		return unicode.UTF16(unicode.BigEndian, unicode.ExpectBOM).NewDecoder().Reader(r), nil
	}
	match := declaration.FindSubmatch(start)
	if match == nil || strings.HasPrefix(strings.ToLower(string(match[1])), "utf") {
		return r, nil
	}
	encoding, err := htmlindex.Get(string(match[1]))
	if err != nil {
		return nil, err
	}
	return encoding.NewDecoder().Reader(r), nil
}

// tags steps through the tags of XML, and allocates nothing for them. A sheet that was formatted down to its last row
// has millions, for which encoding/xml takes many seconds. Only their depth is checked: the archive has a checksum.
type tags struct {
	r   *bufio.Reader
	err error
	// depth counts the elements that are open.
	depth int
	// name, which has no prefix, and attributes are those of the last tag. An empty element both opens and closes.
	name, attributes   []byte
	opening, isClosing bool
	// before is the text in front of that tag, with its entities.
	before, tag []byte
}

func newTags(r io.Reader) *tags { return &tags{r: bufio.NewReaderSize(r, 64<<10)} }

// through appends what comes before the next delimiter, and skips that.
func (t *tags) through(delimiter byte, to []byte) []byte {
	for {
		part, err := t.r.ReadSlice(delimiter)
		switch to = append(to, part...); {
		case len(to) > scan.MaxLineSize:
			t.err = errorf("found a cell longer than the limit of %d MiB", scan.MaxLineSize>>20)
		case err == nil:
			return to[:len(to)-1]
		case errors.Is(err, bufio.ErrBufferFull):
			continue
		default:
			t.err = err
		}
		return to
	}
}

// next moves to the next tag. It reports false at the end, or with t.err set.
func (t *tags) next() bool {
	for t.before = t.before[:0]; t.err == nil; {
		t.before = t.through('<', t.before)
		if errors.Is(t.err, io.EOF) && t.depth == 0 && t.tag != nil {
			t.err = nil
			return false
		}
		for t.tag = t.tag[:0]; t.err == nil; t.tag = append(t.tag, '>') {
			if t.tag = t.through('>', t.tag); isWhole(t.tag) {
				break
			}
		}
		switch {
		case t.err != nil, len(t.tag) == 0:
		case t.tag[0] != '?' && t.tag[0] != '!':
			t.split()
			return true
		case bytes.HasPrefix(t.tag, []byte("![CDATA[")):
			t.before = append(t.before, html.EscapeString(string(t.tag[len("![CDATA["):len(t.tag)-len("]]")]))...)
		}
	}
	if errors.Is(t.err, io.EOF) {
		t.err = io.ErrUnexpectedEOF
	}
	return false
}

// isWhole reports whether a > ends a tag that holds this much, and is not within a comment or a value.
func isWhole(tag []byte) bool {
	const longest = 64 << 10 // Past this, searching again at each > would take quadratic time.
	switch {
	case len(tag) == 0, len(tag) > longest && tag[0] != '!':
		return true
	case tag[0] != '!':
	case bytes.HasPrefix(tag, []byte("!--")):
		return bytes.HasSuffix(tag, []byte("--"))
	case bytes.HasPrefix(tag, []byte("![CDATA[")):
		return bytes.HasSuffix(tag, []byte("]]"))
	default:
		return true
	}
	var quote byte
	for _, c := range tag {
		if c == quote {
			quote = 0
		} else if quote == 0 && (c == '"' || c == '\'') {
			quote = c
		}
	}
	return quote == 0
}

func (t *tags) split() {
	tag := t.tag
	t.opening = tag[0] != '/'
	switch t.isClosing = !t.opening || tag[len(tag)-1] == '/'; {
	case !t.opening:
		tag = tag[1:]
		t.depth--
	case t.isClosing:
		tag = tag[:len(tag)-1]
	default:
		t.depth++
	}
	from, end := 0, 0
	for ; end < len(tag) && tag[end] > ' '; end++ {
		if tag[end] == ':' {
			from = end + 1
		}
	}
	t.name, t.attributes = tag[from:end], tag[end:]
}

func (t *tags) opens(name string) bool { return t.opening && string(t.name) == name }

// attribute returns the next attribute of the tag, or a nil name. Those that are read hold no entities.
func (t *tags) attribute() (name, value []byte) {
	name, rest, found := bytes.Cut(t.attributes, []byte("="))
	if rest = bytes.TrimSpace(rest); !found || len(rest) == 0 {
		return nil, nil
	}
	value, t.attributes, _ = bytes.Cut(rest[1:], rest[:1])
	return bytes.TrimSpace(name), value
}

// inside yields for each tag that opens within the element that has just opened.
func (t *tags) inside(yield func() bool) {
	if t.isClosing {
		return
	}
	for depth := t.depth; t.next() && t.depth >= depth; {
		if t.opening && !yield() {
			return
		}
	}
}

// skipEmptyCells hurries to the end of the row that has just opened, if no element within it has content.
func (t *tags) skipEmptyCells() {
	ahead, _ := t.r.Peek(t.r.Buffered())
	end := bytes.Index(ahead, []byte("</"))
	if !t.isClosing && end > 0 && bytes.HasPrefix(ahead[end:], []byte("</row>")) && bytes.IndexByte(ahead[:end], '!') < 0 {
		_, _ = t.r.Discard(end) // They are in the buffer.
	}
}

// text reads the text of the element that has just opened.
func (t *tags) text() string {
	if t.isClosing || !t.next() {
		return ""
	}
	if !utf8.Valid(t.before) || t.opening {
		t.err = errors.New("a cell's text is malformed")
	}
	return html.UnescapeString(string(t.before))
}

// richText joins the runs of the text that has just opened, without those that only show how to pronounce it.
func (t *tags) richText() string {
	var text strings.Builder
	for range t.inside {
		switch {
		case text.Len() > scan.MaxLineSize:
		case t.opens("t"):
			text.WriteString(t.text())
		case t.opens("rPh"):
			t.inside(func() bool { return true })
		}
	}
	return unescape(text.String())
}

var escapes = regexp.MustCompile(`(_x[0-9a-fA-F]{4}_)+`)

// unescape reads the characters that XML cannot hold, which workbooks write as in _x000D_.
func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escapes.ReplaceAllStringFunc(text, func(run string) string {
		var units []uint16
		for ; run != ""; run = run[len("_x000D_"):] {
			unit, _ := strconv.ParseUint(run[2:6], 16, 16)
			units = append(units, uint16(unit))
		}
		return string(utf16.Decode(units))
	})
}
