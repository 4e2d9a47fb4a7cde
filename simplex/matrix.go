package simplex

import (
	"math"
	"slices"
)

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

// appendLine adds an empty row or column, in the memory of a dropped one if there is one.
func appendLine(lines [][]entry, capacity int) [][]entry {
	lines = resized(lines, len(lines)+1)
	last := &lines[len(lines)-1]
	if cap(*last) > 4*capacity+64 {
		*last = nil // or in time every line would be as large as the largest
	}
	*last = slices.Grow((*last)[:0], capacity)
	return lines
}

// dropLines removes lines, and keeps their memory beyond the end of the result.
func dropLines(lines [][]entry, drop []bool) [][]entry {
	n := 0
	for k, gone := range drop {
		if !gone {
			lines[n], lines[k] = lines[k], lines[n]
			n++
		}
	}
	return lines[:n]
}

// appendRow adds a row, whose entries need no links yet.
func (a *matrix) appendRow(entries []entry) {
	i := len(a.rows)
	a.rows = appendLine(a.rows, len(entries))
	row := a.rows[i][:len(entries)]
	front, back := 0, len(row)-1
	for _, e := range entries {
		priced := count(a.priced[e.index])
		place := back + priced*(front-back)
		front, back = front+priced, back+priced-1
		column := &a.columns[e.index]
		row[place] = entry{e.index, int32(len(*column)), e.value}
		*column = append(*column, entry{int32(i), int32(place), e.value})
		a.norm[e.index] += math.Abs(e.value)
	}
	a.rows[i], a.leading = row, append(a.leading, int32(front))
	a.entries += len(row)
}

// appendColumn adds a column that is not priced, whose entries need no links yet.
func (a *matrix) appendColumn(entries []entry) {
	j, norm := len(a.columns), 0.0
	a.columns = appendLine(a.columns, len(entries))
	column := a.columns[j][:len(entries)]
	for k, e := range entries {
		row := &a.rows[e.index]
		column[k] = entry{e.index, int32(len(*row)), e.value}
		*row = append(*row, entry{int32(j), int32(k), e.value})
		norm += math.Abs(e.value)
	}
	a.columns[j], a.priced, a.norm = column, append(a.priced, false), append(a.norm, norm)
	a.entries += len(column)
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

// dropRows takes the new number of each row, which is negative for those that go.
func (a *matrix) dropRows(drop []bool, number []int32) {
	a.rows, a.leading, a.entries = dropLines(a.rows, drop), without(a.leading, 0, drop), 0
	for j, column := range a.columns {
		kept, norm := 0, 0.0
		for _, e := range column {
			if e.index = number[e.index]; e.index >= 0 {
				column[kept] = e
				a.rows[e.index][e.link].link = int32(kept)
				norm += math.Abs(e.value)
				kept++
			}
		}
		a.columns[j], a.norm[j] = column[:kept], norm
		a.entries += kept
	}
}

// dropColumns takes the new number of each column, which is negative for those that go.
func (a *matrix) dropColumns(drop []bool, number []int32) {
	a.columns, a.priced, a.norm = dropLines(a.columns, drop), without(a.priced, 0, drop), without(a.norm, 0, drop)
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
