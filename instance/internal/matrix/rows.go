package matrix

import (
	"slices"

	"github.com/topstmin/topstmin/instance/internal/draft"
	"github.com/topstmin/topstmin/internal/scan"
)

// ReadRows reads a JSON array of rows of times, of equal length, in which null forbids an arc.
func ReadRows(s *scan.JSON) ([][]float64, error) {
	return readRows(s, func() (float64, error) { return readTime(s, 0) })
}

// readTime reads a number of at least lowest, or null.
func readTime(s *scan.JSON, lowest float64) (float64, error) {
	const expected = "a time that is not negative, or null for a forbidden arc"
	t, err := s.Token()
	if err != nil || t.Kind == scan.Null {
		return noRoad, err
	}
	time, err := s.Float(t, expected)
	if time < lowest {
		err = s.Unexpected(t, expected)
	}
	return time, err
}

func readRows(s *scan.JSON, cell func() (float64, error)) ([][]float64, error) {
	rows := [][]float64{}
	err := s.Array("an array of rows of times", func(int) (err error) {
		rows, err = appendRow(s, rows, cell)
		return err
	})
	return rows, err
}

// appendRow reads an array of as many cells as the first row has.
func appendRow(s *scan.JSON, rows [][]float64, cell func() (float64, error)) ([][]float64, error) {
	at := s.Position()
	if len(rows) == draft.MaxNodes {
		return nil, draft.TooManyNodes(s.Path(), at)
	}
	var row []float64
	if len(rows) > 0 {
		row = make([]float64, 0, len(rows[0]))
	}
	err := s.Array("a row of times", func(j int) error {
		if j == draft.MaxNodes {
			return draft.TooManyNodes(s.Path(), s.Position())
		}
		time, err := cell()
		row = append(row, time)
		return err
	})
	if err == nil && len(rows) > 0 && len(row) != len(rows[0]) {
		err = at.Errorf(s.Path(), "found %d times, expected %d, as in the first row", len(row), len(rows[0]))
	}
	return append(rows, slices.Clip(row)), err
}
