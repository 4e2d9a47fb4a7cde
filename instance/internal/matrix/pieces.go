// Travel times in several pieces, as services that limit a request give them. Each piece names its places, and where
// they overlap, the last counts.

package matrix

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/topstmin/topstmin/instance/internal/draft"
	"github.com/topstmin/topstmin/instance/internal/geo"
	"github.com/topstmin/topstmin/internal/scan"
)

// piece is some of the times.
type piece struct {
	draft.Warner
	// rowOf and columnOf give each node's row and column, or none.
	rowOf, columnOf []int
	// minutes is negative where the piece gives no time.
	minutes func(row, column int) float64
	reply   *reply // if it is one
}

func readPieces(files []draft.File, d *draft.Draft) ([][]float64, error) {
	var pieces, replies []*piece
	for _, file := range files {
		p := &piece{Warner: file.Warner}
		r, t, err := open(file, d)
		switch {
		case err != nil:
		case r == nil:
			err = t.asPiece(p)
		case r.rows == nil || r.columns == nil:
			err = unnamed("ask for a reply that gives its sources and destinations")
		default:
			p.reply, p.minutes, replies = r, r.minutes, append(replies, p)
		}
		if err != nil {
			return nil, file.Blame(err)
		}
		pieces = append(pieces, p)
	}
	if err := matchReplies(replies); err != nil {
		return nil, replies[len(replies)-1].Blame(err)
	}
	times := square(len(d.Nodes))
	for _, p := range pieces {
		p.copyTo(times)
	}
	places := day{naming: namings(d)[0]}
	placeOf := places.placeOf
	for i, row := range times {
		for j, t := range row {
			if t == absent && placeOf[i] != placeOf[j] {
				return nil, files[len(files)-1].Blame(scan.Position{}.Errorf(places.arcKey(placeOf[i], placeOf[j]),
					"found no time in any of the %d pieces, expected one for each pair of stops: add the piece that has it", len(files)))
			}
			if t == absent || i == j {
				row[j] = 0
			}
		}
	}
	return times, nil
}

func unnamed(remedy string) error {
	return scan.Position{}.Errorf("", "found times that do not name their places, expected each piece of a repeated --matrix to: %s", remedy)
}

func (p *piece) copyTo(times [][]float64) {
	used := false
	for i, row := range p.rowOf {
		for j := 0; j < len(times) && row != none; j++ {
			if column := p.columnOf[j]; column != none {
				if t := p.minutes(row, column); t >= 0 {
					times[i][j], used = t, true
				}
			}
		}
	}
	if p.reply != nil {
		p.reply.tellOfTimes()
	}
	if !used {
		p.Warnf(scan.Position{}, "this piece has no effect: it has no time between two of the stops")
	}
}

// asPiece reads a list of pairs, or a table with labels on its rows and columns.
func (t *table) asPiece(p *piece) error {
	if list, isList := t.findPairs(); isList {
		times, err := t.readPairs(list)
		p.rowOf, p.columnOf, p.minutes = t.placeOf, t.placeOf, func(i, j int) float64 { return times[i][j] }
		return err
	}
	if err := t.readGrid(); err != nil {
		return err
	}
	h, c := t.findCorner()
	if c == none {
		return unnamed("label the columns on top and the rows at the side, with a corner between")
	}
	title := t.lines[:min(len(t.lines), int(t.rows[h].Line)-1)]
	t.WarnOfTitle(title)
	t.warnOfUnit(strings.Join(title, " ") + " " + t.rows[h].text(c))
	rowOf, err := t.locateRows(c, h+1, len(t.rows)-1)
	if err != nil {
		return err
	}
	columnOf, twice := t.locate(t.rows[h].cells)
	if twice != none {
		return t.rows[h].Errorf("", "found two columns labelled %s, expected one", scan.Quote(t.rows[h].cells[twice]))
	}
	var sample []string
	for i, r := range rowOf {
		for j, k := range columnOf {
			switch {
			case r == none || k == none:
			case t.rows[r].filled > max(t.rows[h].filled, c+1) && !t.rows[r].endless:
				return t.wrongTimes(&t.rows[r], t.rows[r].filled-1, t.rows[h].filled-1)
			case t.rows[r].value(k) == word:
				return cmp.Or(t.unread, t.rows[r].Errorf(t.arcKey(i, j), "%v", t.whyNot(t.rows[r].text(k))))
			case t.rows[r].cells != nil && !t.rows[r].endless:
				sample = append(sample, t.rows[r].text(k))
			}
		}
	}
	for _, place := range t.placeOf {
		p.rowOf, p.columnOf = append(p.rowOf, rowOf[place]), append(p.columnOf, columnOf[place])
	}
	p.minutes = func(r, k int) float64 { return t.rows[r].value(k) }
	return t.reviewNumbers(sample)
}

// findCorner returns the first row that names a stop, and the column under a cell of it that is neither a label nor a time,
// in which stops are named. A piece may lack any of the stops, so nothing else shows its layout.
func (t *table) findCorner() (h, c int) {
	names := func(cell string) bool { return t.names.Find(cell) >= 0 }
	h = slices.IndexFunc(t.rows, func(r row) bool { return len(r.cells) > 1 && slices.ContainsFunc(r.cells, names) })
	for c := 0; h >= 0 && c <= t.rows[h].filled; c++ {
		if t.rows[h].value(c) < 0 && !names(t.rows[h].text(c)) && slices.ContainsFunc(t.column(c, h+1, len(t.rows)-1), names) {
			return h, c
		}
	}
	// It may be labelled, but with other places than today's.
	if first, last := &t.rows[0], &t.rows[len(t.rows)-1]; first.values[0] < 0 && first.value(1) == word && last.values[0] == word && len(t.rows) > 1 && !names(first.cells[0]) {
		return max(h, 0), 0
	}
	return h, none
}

// matchReplies matches the stops to the places of all replies at once. Matched to one alone, a stop that it lacks could
// pass for a neighbour that it has.
func matchReplies(replies []*piece) error {
	if replies == nil {
		return nil
	}
	for _, s := range []struct {
		name   string
		places func(*piece) (side, *[]int)
	}{
		{"source", func(p *piece) (side, *[]int) { return p.reply.rows, &p.rowOf }},
		{"destination", func(p *piece) (side, *[]int) { return p.reply.columns, &p.columnOf }},
	} {
		var all side
		seen := map[placeKey]bool{}
		for _, p := range replies {
			places, _ := s.places(p)
			for _, place := range places {
				if !seen[place.key()] {
					all, seen[place.key()] = append(all, place), true
				}
			}
		}
		placeOf, err := replies[len(replies)-1].reply.matchAll(all, s.name)
		if err != nil {
			return err
		}
		for _, p := range replies {
			places, indices := s.places(p)
			own := map[placeKey]int{}
			for k, place := range places {
				own[place.key()] = k + 1
			}
			for _, k := range placeOf {
				if *indices = append(*indices, none); k != none {
					(*indices)[len(*indices)-1] = own[all[k].key()] - 1
				}
			}
		}
	}
	return nil
}

// matchAll is matchSide for the places of all replies, among which a table's piece may leave some stops out.
func (r *reply) matchAll(places side, name string) ([]int, error) {
	placeOf, err := r.matchSide(places, name)
	if placeOf != nil || err != nil {
		return placeOf, err
	}
	if placeOf = r.matchAddresses(places); placeOf != nil {
		return placeOf, nil
	}
	return nil, scan.Position{}.Errorf("", "found no %s that is one of the stops, expected pieces that name them: "+
		"give the stops lat and lon, or a column place with the addresses as the replies spell them", name)
}

// placeKey is equal for the same place in two replies.
type placeKey struct {
	address string
	point   geo.Point
	moved   uint64
}

func (p place) key() placeKey { return placeKey{p.address, p.point, math.Float64bits(p.moved)} }
