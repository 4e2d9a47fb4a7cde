package result

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"reflect"
	"strconv"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/topstmin/topstmin/instance"
)

// maxSize is far above the result of any instance within the limits, and keeps a wrong file from filling the memory.
const maxSize = 64 << 20

// Read reads a result. Only the routes and the ids of their stops are required, and keys that it does not know are
// skipped, so a file from a later release opens. A fault in the content is an *instance.InputError.
func Read(r io.Reader) (*File, error) {
	// Redirecting output in Windows PowerShell gives UTF-16.
	text := transform.NewReader(r, unicode.BOMOverride(transform.Nop))
	data, err := io.ReadAll(io.LimitReader(text, maxSize+1))
	if err != nil {
		return nil, err
	}
	if len(data) > maxSize {
		return nil, &instance.InputError{Message: fmt.Sprintf("larger than the limit of %d MiB for a result", maxSize>>20)}
	}
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte("route,stop,")) {
		return nil, &instance.InputError{Message: "found a sheet, expected a result in JSON: keep one with -o plan.json, " +
			"or with --json > plan.json beside another -o"}
	}
	data = asUTF8(data)
	if err := checkOutline(data); err != nil {
		return nil, err
	}
	if err := checkRepeats(data); err != nil {
		return nil, err
	}
	var f File
	if err := json.Unmarshal(data, &f); err != nil {
		return nil, locate(data, err)
	}
	return &f, nil
}

// asUTF8 takes the bytes that are not UTF-8 for Windows-1252, as the readers of instances do, so that a plan saved by
// an old editor has the same ids as its stops.
func asUTF8(data []byte) []byte {
	if utf8.Valid(data) {
		return data
	}
	text := make([]byte, 0, len(data))
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		text, data = utf8.AppendRune(text, r), data[size:]
	}
	return text
}

// checkRepeats finds a key that stands twice in the document, in a route or in a stop. Decoding would keep the last
// value, or mix the two, and takes no notice of letter case. The document must have passed checkOutline.
func checkRepeats(data []byte) error {
	decoder, fold := json.NewDecoder(bytes.NewReader(data)), cases.Fold()
	// object reads one that holds, under the first of the keys, a list of objects that hold the next.
	var object func(path string, lists ...string) error
	object = func(path string, lists ...string) error {
		seen := map[string]bool{}
		return members(decoder, func(int) error {
			token, err := decoder.Token()
			if err != nil {
				return err
			}
			key := fold.String(fmt.Sprint(token))
			if seen[key] {
				return &instance.InputError{
					Line: lineAt(data, decoder.InputOffset()), Key: path + printable(key), Message: "found a repeated key, expected each key once",
				}
			}
			if seen[key] = true; len(lists) == 0 || key != lists[0] {
				return decoder.Decode(new(json.RawMessage))
			}
			return members(decoder, func(k int) error { return object(fmt.Sprintf("%s%s[%d].", path, key, k), lists[1:]...) })
		})
	}
	return object("", "routes", "stops")
}

// printable spells out the control characters of a key.
func printable(key string) string {
	quoted := strconv.QuoteToGraphic(key)
	return quoted[1 : len(quoted)-1]
}

// members calls read for each member of the object or list that comes next. A null has none.
func members(decoder *json.Decoder, read func(k int) error) error {
	if opening, err := decoder.Token(); err != nil || opening == nil {
		return err
	}
	for k := 0; decoder.More(); k++ {
		if err := read(k); err != nil {
			return err
		}
	}
	_, err := decoder.Token()
	return err
}

func lineAt(data []byte, offset int64) int {
	return 1 + bytes.Count(data[:min(max(offset-1, 0), int64(len(data)))], []byte("\n"))
}

// checkOutline finds the required keys that are missing, which decoding alone would take for empty.
func checkOutline(data []byte) error {
	var outline struct {
		Routes []struct {
			Vehicle json.RawMessage `json:"vehicle"`
			Stops   []struct {
				ID json.RawMessage `json:"id"`
			} `json:"stops"`
		} `json:"routes"`
	}
	if err := json.Unmarshal(data, &outline); err != nil {
		return locate(data, err)
	}
	if outline.Routes == nil {
		return &instance.InputError{Key: "routes", Message: "missing, expected a result as solve --json writes it"}
	}
	for r, route := range outline.Routes {
		if route.Stops == nil {
			return &instance.InputError{Key: fmt.Sprintf("routes[%d].stops", r), Message: "missing, expected a list of stops"}
		}
		if route.Vehicle != nil {
			if err := new(instance.ID).UnmarshalJSON(route.Vehicle); err != nil {
				return &instance.InputError{Key: fmt.Sprintf("routes[%d].vehicle", r), Message: err.Error()}
			}
		}
		for s, stop := range route.Stops {
			err := errors.New("missing, expected a string or a whole number")
			if stop.ID != nil {
				err = new(instance.ID).UnmarshalJSON(stop.ID)
			}
			if err != nil {
				return &instance.InputError{Key: fmt.Sprintf("routes[%d].stops[%d].id", r, s), Message: err.Error()}
			}
		}
	}
	return nil
}

// locate turns an error of encoding/json into one with a line, in the words of JSON rather than Go.
func locate(data []byte, err error) error {
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return &instance.InputError{Line: lineAt(data, syntax.Offset), Message: syntax.Error() + ", expected a result in JSON"}
	}
	mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err)
	if !ok {
		return &instance.InputError{Message: err.Error()}
	}
	expected := "a number"
	switch mismatch.Type.Kind() {
	case reflect.Struct, reflect.Map:
		expected = "an object"
	case reflect.Slice:
		expected = "a list"
	case reflect.String:
		expected = "a string"
	case reflect.Bool:
		expected = "true or false"
	case reflect.Int, reflect.Int64, reflect.Uint64:
		expected = "a whole number"
	}
	fault := &instance.InputError{Key: printable(mismatch.Field), Message: fmt.Sprintf("found a JSON %s, expected %s", mismatch.Value, expected)}
	if mismatch.Field != "routes.load" { // A load is decoded apart, so its offset is not the file's.
		fault.Line = lineAt(data, mismatch.Offset)
	}
	return fault
}
