package result

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"reflect"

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
	if err := checkOutline(data); err != nil {
		return nil, err
	}
	var f File
	if err := json.Unmarshal(data, &f); err != nil {
		return nil, locate(data, err)
	}
	return &f, nil
}

// checkOutline finds the required keys that are missing, which decoding alone would take for empty.
func checkOutline(data []byte) error {
	var outline struct {
		Routes []struct {
			Stops []struct {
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
	line := func(offset int64) int {
		return 1 + bytes.Count(data[:min(max(offset-1, 0), int64(len(data)))], []byte("\n"))
	}
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return &instance.InputError{Line: line(syntax.Offset), Message: syntax.Error() + ", expected a result in JSON"}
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
	case reflect.Int64:
		expected = "a whole number"
	}
	return &instance.InputError{
		Line: line(mismatch.Offset), Key: mismatch.Field,
		Message: fmt.Sprintf("found a JSON %s, expected %s", mismatch.Value, expected),
	}
}
