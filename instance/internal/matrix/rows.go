package matrix

import (
	"math"
	"slices"

	"github.com/topstmin/topstmin/instance/internal/draft"
	"github.com/topstmin/topstmin/instance/internal/scan"
)

// ReadRows reads rows of times, of equal length, in which null forbids an arc.
func ReadRows(s *scan.JSON) ([][]float64, error) {
	const expected = "a time that is not negative, or null for a forbidden arc"
	rows := [][]float64{}
	var row []float64
	err := s.Array("an array of rows of times", func(i int) error {
		at := s.Position()
		if i == draft.MaxNodes {
			return draft.TooManyNodes(s.Path(), at)
		}
		row = row[:0]
		err := s.Array("a row of times", func(j int) error {
			t, err := s.Token()
			time := math.Inf(1)
			switch {
			case err != nil:
				return err
			case j == draft.MaxNodes:
				return draft.TooManyNodes(s.Path(), t.Position)
			case t.Kind != scan.Null:
				if time, err = s.Float(t, expected); time < 0 {
					err = s.Unexpected(t, expected)
				}
			}
			row = append(row, time)
			return err
		})
		if err == nil && i > 0 && len(row) != len(rows[0]) {
			err = at.Errorf(s.Path(), "found %d times, expected %d, as in the first row", len(row), len(rows[0]))
		}
		rows = append(rows, slices.Clone(row))
		return err
	})
	return rows, err
}
