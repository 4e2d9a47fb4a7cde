package scan

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"io/fs"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

const (
	// MaxFileSize is the most bytes that a file may have.
	MaxFileSize = 512 << 20
	// MaxLineSize is the most bytes in a CSV record, a line of Chao's text, or a JSON key, id or number.
	MaxLineSize = 4 << 20
	// headSize is how much of a file its format is recognised from. It holds a few rows of the widest matrix.
	headSize = 256 << 10
)

// Text is a file as UTF-8 with \n line ends and no byte-order mark, however it was saved.
//
// A failure to read, or a file past the size limit, looks like the end of the file to a parser. Ask Err before
// believing what the parser says.
type Text struct {
	*bufio.Reader
	source source
	clean  cleaner
	sheet  *sheetReader // if the text stands for one
}

// NewText starts to read a file. Its error is an [*Error] if the file is too large or is not text.
func NewText(r io.Reader) (*Text, error) {
	if file, ok := r.(interface{ Stat() (fs.FileInfo, error) }); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() && info.Size() > MaxFileSize {
			return nil, tooLarge()
		}
	}
	t := &Text{source: source{r: r, left: MaxFileSize}}
	if t.sheet, _ = r.(*sheetReader); t.sheet != nil {
		t.Reader = bufio.NewReaderSize(&t.source, headSize)
		return t, nil
	}
	raw := bufio.NewReaderSize(&t.source, 64<<10)
	start, _ := raw.Peek(512)
	var decoded io.Reader = raw
	if wide := wideEncoding(start); wide != nil {
		decoded = wide.NewDecoder().Reader(raw)
	} else if kind := binaryKind(start); kind != "" {
		return nil, Position{}.Errorf("", "found %s", kind)
	}
	t.Reader = bufio.NewReaderSize(transform.NewReader(decoded, &t.clean), headSize)
	const mark = "\uFEFF"
	for first, _ := t.Peek(len(mark)); string(first) == mark; first, _ = t.Peek(len(mark)) {
		_, _ = t.Discard(len(mark))
	}
	return t, nil
}

// Err returns the reason that the text was cut short, if it was.
func (t *Text) Err() error { return t.source.err }

// Legacy reports whether some of the bytes so far were not UTF-8, and were taken as Windows-1252.
func (t *Text) Legacy() bool { return t.clean.legacy }

// Head returns the beginning of the text without consuming it.
func (t *Text) Head() string {
	head, _ := t.Peek(headSize)
	return string(head)
}

// SkipLines discards n lines.
func (t *Text) SkipLines(n int) {
	for range n {
		_, _ = t.ReadSlice('\n') // The lines are part of the head, and so are in the buffer.
	}
}

// NextLine reads a line with its end, or "" at the end of the text. It reports false if the line is past MaxLineSize.
// bufio.Scanner would search a long line again after every short read.
func (t *Text) NextLine() (string, bool) {
	var line strings.Builder
	for {
		part, err := t.ReadSlice('\n')
		if line.Len()+len(part) > MaxLineSize {
			return "", false
		}
		line.Write(part)
		if !errors.Is(err, bufio.ErrBufferFull) {
			return line.String(), true
		}
	}
}

// wideEncoding recognises UTF-16 and UTF-32 by their byte-order mark, or UTF-16 by the zero half of ASCII characters.
func wideEncoding(start []byte) encoding.Encoding {
	var zeros [2]int
	for i, c := range start {
		if c == 0 {
			zeros[i%2]++
		}
	}
	many, few := len(start)/4, len(start)/16
	switch s := string(start); {
	case strings.HasPrefix(s, "\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case strings.HasPrefix(s, "\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case strings.HasPrefix(s, "\xff\xfe"), zeros[1] > many && zeros[0] <= few:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case strings.HasPrefix(s, "\xfe\xff"), zeros[0] > many && zeros[1] <= few:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// binaryKind describes a file that is not text, and says what to do about it.
func binaryKind(start []byte) string {
	switch s := string(start); {
	case strings.HasPrefix(s, "PK\x03\x04"):
		return "a workbook or a zip archive, expected text: save the sheet as CSV"
	case strings.HasPrefix(s, "\xd0\xcf\x11\xe0"):
		return "an old .xls workbook, or one with a password: save the sheet as CSV, or as .xlsx with no password"
	case strings.HasPrefix(s, "\x1f\x8b"):
		return "a gzip archive, expected text: unpack it first"
	case bytes.IndexByte(start, 0) >= 0:
		return "binary data, expected text"
	}
	return ""
}

func tooLarge() error {
	return Position{}.Errorf("", "the file is larger than the limit of %d MiB", MaxFileSize>>20)
}

// source enforces the size limit, and keeps a failure to read apart from faults of content.
type source struct {
	r     io.Reader
	left  int64
	ended bool
	err   error
}

func (s *source) Read(p []byte) (int, error) {
	if s.ended {
		return 0, io.EOF // A terminal would wait for a second end of file.
	}
	n, err := s.r.Read(p)
	if s.left -= int64(n); s.left < 0 {
		err = tooLarge()
	}
	if err == nil {
		return n, nil
	}
	s.ended = true
	if !errors.Is(err, io.EOF) {
		s.err = err
	}
	return n, io.EOF
}

// cleaner turns CRLF and CR into LF, drops the end-of-file mark of DOS, and reads bytes that are not UTF-8 as
// Windows-1252.
type cleaner struct {
	transform.NopResetter
	afterCR, legacy bool
}

func (c *cleaner) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	for read < len(src) {
		if written+utf8.UTFMax > len(dst) {
			return written, read, transform.ErrShortDst
		}
		b, size := src[read], 1
		switch {
		case b == '\r':
			dst[written] = '\n'
			written++
		case b == '\n' && c.afterCR, b == 0x1a && read == len(src)-1 && atEOF:
		case b == 0x1a && read == len(src)-1, b >= utf8.RuneSelf && !atEOF && !utf8.FullRune(src[read:]):
			return written, read, transform.ErrShortSrc
		case b < utf8.RuneSelf:
			dst[written] = b
			written++
		default:
			var r rune
			if r, size = utf8.DecodeRune(src[read:]); size == 1 {
				r, c.legacy = charmap.Windows1252.DecodeByte(b), true
			}
			written += utf8.EncodeRune(dst[written:], r)
		}
		c.afterCR = b == '\r'
		read += size
	}
	return written, read, nil
}
