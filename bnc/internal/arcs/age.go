// A row that has had no dual value for some solves is dropped, to keep the program small. A separator finds it again if
// it is violated later.

package arcs

import (
	"math"

	"github.com/topstmin/topstmin/simplex"
)

// maxAge is the solves without a dual value after which a cut is dropped, within the root's loop or at the end of a node.
const maxAge = 2

func (g *program) ageRows() {
	duals := g.lp.Duals()[g.fixedRows():]
	for k := range g.rows {
		if duals[k] != 0 {
			g.ages[k] = 0
		} else if g.ages[k] < math.MaxUint8 {
			g.ages[k]++
		}
	}
}

// dropOldCuts keeps the program small in a long loop.
func (g *program) dropOldCuts() {
	basis := g.lp.Basis()
	g.dropRows(func(k int) bool {
		return g.ages[k] >= maxAge && basis.Rows[g.fixedRows()+k] == simplex.Basic && g.rows[k].cut != nil && !g.rows[k].isEntries()
	})
}

// dropUnused drops the rows that are slack and the columns that are held at 0.
func (g *program) dropUnused(root bool) {
	basis := g.lp.Basis()
	g.dropRows(func(k int) bool {
		r := g.rows[k]
		if r.cut == nil && (g.flow.isPermanent(r) || g.flow.isRootOnly(r)) {
			return !g.flow.isPermanent(r)
		}
		if r.isEntries() {
			return r.isFree()
		}
		return basis.Rows[g.fixedRows()+k] == simplex.Basic && (root || g.ages[k] >= maxAge)
	})
	g.dropColumns(func(k int) bool {
		c := g.columns[k]
		return c.upper == 0 && basis.Columns[g.lpColumn(k)] != simplex.Basic || !c.isArc() && g.flow.isRouteID(c.extra)
	})
}
