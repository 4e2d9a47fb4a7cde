package simplex

import "slices"

// matrix holds the scaled A by columns and by rows. An entry's link is the place of its twin in the other copy.
//
// Only columns that may enter the basis are priced. Their entries lead each row, so that basic and fixed columns
// cost a pivot row nothing; through the links a column changes sides in time proportional to its length.
type matrix struct {
	columns, rows [][]entry
	leading       []int32   // by row: how many of its entries are priced
	priced        []bool    // by column
	norm          []float64 // by column: at least the sum of its magnitudes
	entries       int
}

// insert adds an entry for which there is none yet.
func (a *matrix) insert(i, j int32, value float64) {
	place := int32(len(a.rows[i]))
	a.rows[i] = append(a.rows[i], entry{j, int32(len(a.columns[j])), value})
	a.columns[j] = append(a.columns[j], entry{i, place, value})
	a.norm[j] += larger(value, -value)
	a.entries++
	if a.priced[j] {
		a.swap(a.rows[i], place, a.leading[i])
		a.leading[i]++
	}
}

func (a *matrix) swap(row []entry, p, q int32) {
	first, second := row[p], row[q]
	row[p], row[q] = second, first
	a.columns[first.index][first.link].link = q
	a.columns[second.index][second.link].link = p
}

// setPriced moves a column to the other side if need be, and returns the work done.
func (a *matrix) setPriced(j int32, priced bool) int {
	if a.priced[j] == priced {
		return 0
	}
	a.priced[j] = priced
	for _, e := range a.columns[j] {
		border := a.leading[e.index]
		if priced {
			a.leading[e.index]++
		} else {
			border--
			a.leading[e.index]--
		}
		a.swap(a.rows[e.index], e.link, border)
	}
	return 6 * len(a.columns[j])
}

func (a *matrix) appendRow(capacity int) {
	a.rows = append(a.rows, make([]entry, 0, capacity))
	a.leading = append(a.leading, 0)
}

func (a *matrix) appendColumn(capacity int) {
	a.columns = append(a.columns, make([]entry, 0, capacity))
	a.priced = append(a.priced, false)
	a.norm = append(a.norm, 0)
}

// dropRows takes the new number of each row, which is negative for those that go.
func (a *matrix) dropRows(drop []bool, number []int32) {
	for i, row := range a.rows {
		if !drop[i] {
			continue
		}
		for _, e := range row {
			column := a.columns[e.index]
			last := column[len(column)-1]
			column[e.link] = last
			a.rows[last.index][last.link].link = e.link
			a.columns[e.index] = column[:len(column)-1]
		}
		a.entries -= len(row)
	}
	a.rows, a.leading = without(a.rows, 0, drop), without(a.leading, 0, drop)
	for i := slices.Index(drop, true); i < len(drop); i++ {
		if to := number[i]; to >= 0 {
			for _, e := range a.rows[to] {
				a.columns[e.index][e.link].index = to
			}
		}
	}
}

// dropColumns takes the new number of each column, which is negative for those that go.
func (a *matrix) dropColumns(drop []bool, number []int32) {
	a.columns, a.priced, a.norm = without(a.columns, 0, drop), without(a.priced, 0, drop), without(a.norm, 0, drop)
	for i, row := range a.rows {
		var kept, leading int32
		for _, e := range row {
			if e.index = number[e.index]; e.index >= 0 {
				row[kept] = e
				a.columns[e.index][e.link].link = kept
				kept++
				leading += int32(count(a.priced[e.index]))
			}
		}
		a.entries -= len(row) - int(kept)
		a.rows[i], a.leading[i] = row[:kept], leading
	}
}
