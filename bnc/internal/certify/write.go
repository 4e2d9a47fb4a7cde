package certify

import (
	"bufio"
	"math"
	"slices"
	"strconv"

	"github.com/topstmin/topstmin/bnc/internal/tree"
	"github.com/topstmin/topstmin/instance"
)

const (
	// tickBits is the number of ticks in the span of the clock, as a power of two.
	tickBits = 58
	// A unit is 2^-slackBits of what a step may lose to rounding: thousands of terms are rounded, each a few times.
	// But all its numbers together are at most 2^sizeBits units, which leaves the checker room for their sums.
	slackBits, sizeBits = 20, 55
	// A step claims a gap that is this much above the search's own. The claim only lets a checker give up early.
	gapAllowance = 1.02
)

// A writer writes lines. Its buffer keeps the first error.
type writer struct {
	out     *bufio.Writer
	line    []byte
	written int64

	net            *instance.Network
	clock          int
	target, margin float64

	path   []tree.Branch // to the current case, without their limits
	memory []tree.Region // as the checker has it
	cuts   map[*tree.Cut]*cutUse
	free   []int64 // the numbers of cuts that are no longer needed
	issued int64
}

// A cutUse holds the number of a cut once that is written, and how many steps still use it.
type cutUse struct{ number, left int64 }

func (w *writer) word(word string) *writer {
	w.line = append(w.line, word...)
	return w
}

func (w *writer) bar() *writer { return w.word(" |") }

func (w *writer) numbers(numbers ...int64) *writer {
	for _, n := range numbers {
		w.line = strconv.AppendInt(append(w.line, ' '), n, 10)
	}
	return w
}

// nodes writes nodes of the network as those of the instance.
func (w *writer) nodes(nodes []int32) *writer {
	for _, i := range nodes {
		w.numbers(w.node(int(i)))
	}
	return w
}

func (w *writer) node(i int) int64 {
	switch i {
	case 0:
		return 0
	case w.net.Size() - 1:
		return -1
	}
	return int64(w.net.Original(i)) + 1
}

func (w *writer) end() {
	n, _ := w.out.Write(append(w.line, '\n'))
	w.line, w.written = w.line[:0], w.written+int64(n)
}

func (w *writer) proof(root *outline) {
	w.cuts = map[*tree.Cut]*cutUse{}
	root.each(func(o *outline) {
		for _, d := range o.steps {
			for _, c := range d.Cuts {
				if w.cuts[c.Cut] == nil {
					w.cuts[c.Cut] = new(cutUse)
				}
				w.cuts[c.Cut].left++
			}
		}
	})
	w.outline(root)
}

var countWords = map[tree.CountKind]string{tree.Visits: "visits", tree.Drives: "drives", tree.Entries: "entries"}

func (w *writer) outline(o *outline) {
	for _, d := range o.steps {
		w.bound(d)
	}
	switch c := o.count; {
	case c == nil:
		w.word("end").end()
		return
	case c.Kind == tree.Together:
		w.word("together").nodes(c.Nodes).end()
	default:
		w.word(countWords[c.Kind]).numbers(int64(c.Class), int64(o.limit)).bar().nodes(c.Nodes).end()
	}
	for s, side := range o.sides {
		w.path = append(w.path, tree.Branch{Variable: o.count.Variable, Up: s == 1})
		w.outline(side)
		w.path = w.path[:len(w.path)-1]
	}
}

// bound writes a step, after the cuts and regions that the checker does not have yet.
func (w *writer) bound(d *tree.Duals) {
	for _, c := range d.Cuts {
		w.define(c.Cut)
	}
	w.remember(d.Memory)
	closes := d.Bound < w.target
	word := [...]string{tree.ByArcs: "arcs", tree.ByRoutes: "routes", tree.ByListing: "list", tree.ByPool: "pool"}[d.Kind]
	if closes && d.Kind == tree.ByListing {
		word = "routes"
	}
	unit := w.unit(d)
	gap := int64(-1)
	if !closes {
		gap = units(min(gapAllowance*(d.Bound-w.target), math.Ldexp(1, unit+sizeBits)), unit) + 1<<slackBits
	}
	w.word(word).numbers(int64(unit), gap).bar()
	w.rows(d, unit)
	if d.Kind != tree.ByArcs {
		w.bar().byNode(unit, d.Charges)
	}
	for class := range d.Out {
		w.bar().byNode(unit, d.Out[class], d.In[class])
	}
	if word == "routes" {
		w.bar()
		for k := 0; k < len(d.Narrowed) && !closes; k++ {
			w.numbers(int64(d.Narrowed[k]))
		}
	}
	w.end()
}

// unit returns the exponent of a step's unit. A step that closes its case with room to spare needs few digits.
func (w *writer) unit(d *tree.Duals) int {
	size := math.SmallestNonzeroFloat64
	for i := range w.net.Size() {
		size += w.net.Profit(i)
	}
	for _, c := range d.Cuts {
		size += w.multiplier(c) * float64(1+len(c.Nodes)/4)
	}
	for _, b := range d.Branches {
		size += b.Value * float64(w.net.Size())
	}
	for _, values := range slices.Concat(d.Out, d.In, [][]float64{d.Charges}) {
		for _, v := range values {
			size += math.Abs(v)
		}
	}
	_, sizeExponent := math.Frexp(size)
	_, slackExponent := math.Frexp(max(w.target-d.Bound, 0) + w.margin)
	return max(sizeExponent-sizeBits, slackExponent-1-slackBits)
}

// multiplier returns that of a cut's row, which for a timed one measures in spans of the clock.
func (w *writer) multiplier(c tree.CutDual) float64 {
	if c.Kind == tree.Duration || c.Kind == tree.Time {
		return math.Ldexp(c.Value, w.clock)
	}
	return c.Value
}

func units(value float64, unit int) int64 { return int64(math.Round(math.Ldexp(value, -unit))) }

func (w *writer) rows(d *tree.Duals, unit int) {
	for _, c := range d.Cuts {
		use := w.cuts[c.Cut]
		if mu := units(w.multiplier(c), unit); mu > 0 {
			w.numbers(use.number, mu)
		}
		if use.left--; use.left == 0 {
			w.free = append(w.free, use.number)
		}
	}
	for _, b := range d.Branches {
		for depth, branch := range slices.Backward(w.path) {
			if branch.Variable == b.Variable && branch.Up == b.Up {
				w.numbers(-int64(depth+1), max(units(b.Value, unit), 0))
				break
			}
		}
	}
}

// byNode writes each node with its values, unless all of those are 0.
func (w *writer) byNode(unit int, columns ...[]float64) {
	for i := range columns[0] {
		if !slices.ContainsFunc(columns, func(values []float64) bool { return units(values[i], unit) != 0 }) {
			continue
		}
		w.numbers(w.node(i))
		for _, values := range columns {
			w.numbers(units(values[i], unit))
		}
	}
}

// define writes a cut, unless it has a number already.
func (w *writer) define(c *tree.Cut) {
	use := w.cuts[c]
	switch last := len(w.free) - 1; {
	case use.number > 0:
		return
	case last >= 0:
		use.number, w.free = w.free[last], w.free[:last]
	default:
		w.issued++
		use.number = w.issued
	}
	w.word(string(c.Kind)).numbers(use.number)
	switch class, parameter := int64(c.Class), int64(c.Parameter); c.Kind {
	case tree.Reach, tree.Blossom:
		w.numbers(class).bar().nodes(c.Nodes).bar().nodes(c.More)
	case tree.Path:
		w.numbers(class, parameter).bar().nodes(c.Nodes)
	case tree.Time:
		w.numbers(class, units(c.PerRoute, w.clock-tickBits))
	case tree.Pairs:
		w.numbers(parameter).bar().nodes(c.Nodes).bar().nodes(c.More)
	case tree.Rank:
		w.numbers(parameter).bar()
		for k, i := range c.Nodes {
			w.numbers(w.node(int(i)), int64(c.More[k]))
		}
	default:
		w.numbers(class).bar().nodes(c.Nodes)
	}
	w.end()
}

// remember writes the regions that have changed.
func (w *writer) remember(memory []tree.Region) {
	if memory == nil {
		return
	}
	if w.memory == nil {
		w.memory = make([]tree.Region, len(memory))
	}
	for h, r := range memory {
		if old := w.memory[h]; old.Slot != r.Slot || !slices.Equal(old.Customers, r.Customers) {
			w.word("region").numbers(w.node(h), int64(r.Slot)).bar().nodes(r.Customers).bar().nodes(r.Partners).end()
		}
	}
	w.memory = memory
}
