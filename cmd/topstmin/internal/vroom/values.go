package vroom

import (
	"fmt"
	"math"
	"strconv"

	"github.com/topstmin/topstmin/internal/scan"
)

// A parser reads VROOM's JSON. Most of its methods return the reader of one value, for a table of keys.
type parser struct{ *scan.JSON }

// A reader reads the value that comes next.
type reader = func() error

// object reads an object by a table of its keys. It skips other keys, as VROOM does.
func (s parser) object(keys map[string]reader, required ...string) error {
	opening, seen := s.Position(), map[string]bool{}
	err := s.Object("an object", func(key string, at scan.Position) error {
		read, known := keys[key]
		switch {
		case !known:
			return s.Skip()
		case seen[key]:
			return at.Errorf(s.Path(), "found a repeated key, expected each key once")
		}
		seen[key] = true
		return read()
	})
	for _, key := range required {
		if err == nil && !seen[key] {
			err = opening.Errorf(s.Path(), "the key %s is missing", key)
		}
	}
	return err
}

// list reads an array of at most so many elements. An empty one is not nil.
func list[T any](s parser, into *[]T, most int, element func(*T) error) reader {
	return func() error {
		*into = []T{}
		return s.Array("an array", func(k int) error {
			if k == most {
				return s.Position().Errorf(s.Path(), "found more than the limit of %d", most)
			}
			*into = append(*into, *new(T))
			return element(&(*into)[k])
		})
	}
}

// unsigned reads a number that is written as digits alone.
func (s parser) unsigned(most uint64) (uint64, error) {
	t, err := s.Token()
	if err != nil {
		return 0, err
	}
	n, err := strconv.ParseUint(string(t.Text), 10, 64)
	if t.Kind != scan.Number || err != nil || n > most {
		return 0, s.Unexpected(t, fmt.Sprintf("a whole number from 0 to %d", most))
	}
	return n, nil
}

func (s parser) upTo(most uint32, into *int64) reader {
	return func() error {
		n, err := s.unsigned(uint64(most))
		*into = int64(n)
		return err
	}
}

func (s parser) whole(into *int64) reader { return s.upTo(math.MaxUint32, into) }

func (s parser) optional(into **int64) reader {
	return func() error {
		*into = new(int64)
		return s.whole(*into)()
	}
}

func (s parser) wholes(into *[]int64, most int) reader {
	return list(s, into, most, func(n *int64) error { return s.whole(n)() })
}

func (s parser) text(into *string) reader {
	return func() error {
		t, err := s.Expect(scan.String, "a string")
		*into = string(t.Text)
		return err
	}
}

func (s parser) number(expected string, fits func(float64) bool) (float64, error) {
	t, err := s.Token()
	if err != nil {
		return 0, err
	}
	x, err := s.Float(t, expected)
	if err == nil && !fits(x) {
		err = s.Unexpected(t, expected)
	}
	return x, err
}

// coordinates reads a longitude and a latitude, and drops what follows them, such as a height.
func (s parser) coordinates(into *[]float64) reader {
	return func() error {
		at := s.Position()
		err := list(s, into, math.MaxInt, func(x *float64) (err error) {
			*x, err = s.number("a number", func(float64) bool { return true })
			return err
		})()
		if err == nil && len(*into) < 2 {
			return at.Errorf(s.Path(), "found %d numbers, expected [longitude, latitude]", len(*into))
		}
		*into = (*into)[:min(len(*into), 2)]
		return err
	}
}

func (s parser) window(into *window) error {
	at := s.Position()
	var ends []int64
	switch err := s.wholes(&ends, math.MaxInt)(); {
	case err != nil:
		return err
	case len(ends) != 2:
		return at.Errorf(s.Path(), "found %d times, expected [start, end]", len(ends))
	case ends[1] < ends[0]:
		return at.Errorf(s.Path(), "the window ends before it begins: found the end %d, expected %d or later", ends[1], ends[0])
	}
	*into = window{ends[0], ends[1]}
	return nil
}

func (s parser) matrix(into *matrix) reader {
	return func() error {
		at, m := s.Position(), matrix{}
		err := s.Array("an array of rows", func(i int) error {
			var row []uint32
			if i > 0 {
				row = make([]uint32, 0, len(m[0]))
			}
			rowAt := s.Position()
			err := s.Array("a row of the matrix", func(int) error {
				n, err := s.unsigned(math.MaxUint32)
				row = append(row, uint32(n))
				return err
			})
			if m = append(m, row); err == nil && len(row) != len(m[0]) {
				return rowAt.Errorf(s.Path(), "found a row of %d, expected %d like the first", len(row), len(m[0]))
			}
			return err
		})
		switch *into = m; {
		case err != nil:
			return err
		case len(m) == 0:
			return at.Errorf(s.Path(), "found no rows, expected a square matrix")
		case len(m) != len(m[0]):
			return at.Errorf(s.Path(), "found %d rows of %d, expected a square matrix", len(m), len(m[0]))
		}
		return nil
	}
}

// refuse is the reader of a key that is not supported.
func (s parser) refuse(what string) reader {
	return func() error { return s.Position().Errorf(s.Path(), "%s", unsupported(what)) }
}

// only refuses any number but the one that changes nothing.
func (s parser) only(harmless int64, what string) reader {
	return func() error {
		at := s.Position()
		var n int64
		if err := s.whole(&n)(); err != nil || n == harmless {
			return err
		}
		return at.Errorf(s.Path(), "%s: found %d, expected %d", unsupported(what), n, harmless)
	}
}

func unsupported(what string) string { return "topstmin does not support " + what }
