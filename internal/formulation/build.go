package formulation

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/route"
)

// Settings chooses a model. The zero value is the compact model in the paper's form.
type Settings struct {
	// Mixed gives each vehicle its own copy of x, y and z.
	Mixed bool
	// Shifted substitutes z = (earliest_i + leg_ij) x + w. The relaxation is the same, without
	// TimeLower rows and without time columns on arcs from the start.
	Shifted bool
	// Ordering excludes cycles of zero or tiny time, for a solver that cannot check its points
	// against the instance.
	Ordering bool
}

// ErrTooLarge is wrapped by the error of Build when a model would exceed MaxArcs.
var ErrTooLarge = errors.New("the model is too large")

// ErrRules is wrapped by the error of Build when only the other model can state a rule of the instance. The error names it.
var ErrRules = errors.New("only the mixed model states")

// ErrNoModel is wrapped by the error of Build when neither model can state a rule. The error names it.
var ErrNoModel = errors.New("no exported model states")

var errTooLarge = fmt.Errorf("%w: it would have more than %d variables for arcs and conflicts", ErrTooLarge, MaxArcs)

const (
	// MaxArcs limits the x columns and conflicts of a model. Each takes up to 700 bytes with its rows.
	MaxArcs = 2_000_000

	// tinyShare times the longest duration is the leg below which an arc gets an ordering row. A
	// MIP solver takes an x of 1e-5 for 0, and such arcs can drain the flow of a short cycle.
	tinyShare = 1e-4

	// noiseShare times the longest duration is the detour below which it is rounding noise. Leaving
	// a detour out can only relax the model.
	noiseShare = 1e-13

	// sumSlack covers the rounding in a sum of legs.
	sumSlack = 1e-9
)

// Build states the network as a program. It fails if the model is too large or cannot state a rule, or if ctx is done.
func Build(ctx context.Context, net *instance.Network, settings Settings) (*Model, error) {
	b := builder{Model: &Model{net: net, settings: settings, Copies: 1}, ctx: ctx}
	if beyond := route.BeyondTypes(net.Rules()); len(beyond) > 0 {
		return nil, fmt.Errorf("%w %s", ErrNoModel, strings.Join(beyond, ", "))
	}
	if b.typed = len(net.Rules()) > 0; b.typed && (!settings.Mixed || settings.Shifted) {
		return nil, fmt.Errorf("%w %s", ErrRules, strings.Join(net.Rules(), ", "))
	}
	if settings.Mixed {
		b.Copies = max(1, net.Vehicles())
	}
	if err := b.listArcs(); err != nil {
		return nil, err
	}
	if len(b.Arcs)+b.conflictCount() > MaxArcs/b.Copies {
		return nil, errTooLarge
	}
	b.addColumns()
	for vehicle := range b.Copies {
		b.addDegrees(vehicle)
		b.addFlow(vehicle)
		b.addLoad(vehicle)
	}
	if settings.Mixed {
		b.addOnce()
		b.addVehicleConflicts()
	} else {
		b.addRouteIDs()
	}
	if settings.Ordering {
		b.addOrdering()
	}
	if len(net.Unservable()) > 0 {
		b.atLeast(Unservable, Subject{Absent, Absent, Absent}, 1)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return b.Model, nil
}

// builder fills a Model. Once its context is done, its loops end early and Build drops the model.
type builder struct {
	*Model
	ctx     context.Context
	horizon float64 // no route takes longer
	typed   bool    // the network has rules that only its types state

	// The terms of the open row are the tail of these blocks, from position open.
	index []int32
	value []float64
	open  int
}

func (b *builder) stopped() bool { return b.ctx.Err() != nil }

func (b *builder) listArcs() error {
	n := b.net.Size()
	b.out, b.in = make([][]int32, n), make([][]int32, n)
	for i := range n - 1 {
		longest := 0.0
		for j, leg := range b.net.Legs(i) {
			if math.IsInf(leg, 1) {
				continue
			}
			b.out[i] = append(b.out[i], int32(len(b.Arcs)))
			b.in[j] = append(b.in[j], int32(len(b.Arcs)))
			b.Arcs = append(b.Arcs, Arc{int32(i), int32(j)})
			longest = max(longest, leg)
		}
		if len(b.Arcs) > MaxArcs/b.Copies {
			return errTooLarge
		}
		b.horizon += longest
	}
	// A limit that no route can reach would only bring huge coefficients.
	b.horizon = min(b.net.Limit(), float64(b.horizon*(1+sumSlack))+1)
	if b.typed {
		b.horizon = b.net.Limit() // routes may wait
	}
	return nil
}

func (b *builder) leg(a int32, vehicle int) float64 {
	from, to := int(b.Arcs[a].From), int(b.Arcs[a].To)
	if b.typed {
		return b.typeOf(vehicle).Leg(from, to)
	}
	return b.net.Leg(from, to)
}

// window returns the least and the most time that a route can have used at the head of an arc.
func (b *builder) window(a int32, vehicle int) (earliest, latest float64) {
	arc := b.Arcs[a]
	if t := b.typeOf(vehicle); b.typed {
		return t.Earliest(int(arc.From)) + b.leg(a, vehicle), t.Latest(int(arc.To))
	}
	earliest = b.net.FromStart(int(arc.From)) + b.leg(a, vehicle)
	return earliest, max(earliest, b.horizon-b.net.ToEnd(int(arc.To)))
}

func (b *builder) subject(i, j int32, vehicle int) Subject {
	if !b.settings.Mixed {
		vehicle = Absent
	}
	return Subject{i, j, int32(vehicle)}
}

func (b *builder) ofNode(k, vehicle int) Subject { return b.subject(int32(k), Absent, vehicle) }

func (b *builder) ofArc(a int32, vehicle int) Subject {
	return b.subject(b.Arcs[a].From, b.Arcs[a].To, vehicle)
}

func (b *builder) column(c Column) int {
	b.Columns = append(b.Columns, c)
	return len(b.Columns) - 1
}

func (b *builder) columnIf(wanted bool, c Column) int32 {
	if !wanted {
		return Absent
	}
	return int32(b.column(c))
}

func (b *builder) addColumns() {
	b.Columns = make([]Column, 0, b.Copies*(b.customers()+2*len(b.Arcs)))
	for vehicle := range b.Copies {
		for k := 1; k <= b.customers(); k++ {
			y := Column{Kind: Visit, Subject: b.ofNode(k, vehicle), Integer: true, Profit: b.net.Profit(k), Upper: 1}
			if b.net.Mandatory(k) && !b.settings.Mixed {
				y.Lower = 1
			}
			b.visit = append(b.visit, b.columnIf(b.serves(k, vehicle), y))
		}
	}
	for vehicle := range b.Copies {
		for a := range int32(len(b.Arcs)) {
			x := Column{Kind: Travel, Subject: b.ofArc(a, vehicle), Integer: true, Upper: 1}
			b.drive = append(b.drive, b.columnIf(b.drives(a, vehicle), x))
		}
	}
	for vehicle := range b.Copies {
		for a := range int32(len(b.Arcs)) {
			earliest, latest := b.window(a, vehicle)
			z := Absent
			switch {
			case b.X(int(a), vehicle) == Absent:
			case !b.settings.Shifted:
				z = b.column(Column{Kind: Time, Subject: b.ofArc(a, vehicle), Upper: latest})
			case b.Arcs[a].From != 0:
				z = b.column(Column{Kind: Time, Subject: b.ofArc(a, vehicle), Upper: latest - earliest})
			}
			b.time = append(b.time, int32(z))
		}
	}
}

// term adds a term to the open row. Rows share large blocks, which saves two allocations each.
func (b *builder) term(column int, value float64) {
	if value == 0 || column == Absent {
		return
	}
	if len(b.index) == cap(b.index) {
		size := max(1<<12, 2*(len(b.index)-b.open))
		b.index = append(make([]int32, 0, size), b.index[b.open:]...)
		b.value = append(make([]float64, 0, size), b.value[b.open:]...)
		b.open = 0
	}
	b.index = append(b.index, int32(column))
	b.value = append(b.value, value)
}

// closeRow turns the terms given since the last row into a row.
func (b *builder) closeRow(kind RowKind, subject Subject, lower, upper float64) {
	end := len(b.index)
	b.Rows = append(b.Rows, Row{kind, subject, b.index[b.open:end:end], b.value[b.open:end:end], lower, upper})
	b.open = end
}

func (b *builder) atMost(kind RowKind, s Subject, side float64) {
	b.closeRow(kind, s, math.Inf(-1), side)
}

func (b *builder) atLeast(kind RowKind, s Subject, side float64) {
	b.closeRow(kind, s, side, math.Inf(1))
}

func (b *builder) equal(kind RowKind, s Subject, side float64) { b.closeRow(kind, s, side, side) }

func (b *builder) travel(arcs []int32, vehicle int) {
	for _, a := range arcs {
		b.term(b.X(int(a), vehicle), 1)
	}
}

// addDegrees lets a vehicle stay home: there is no arc from the start to the end, and no row that
// counts arrivals.
func (b *builder) addDegrees(vehicle int) {
	fleet := b.net.Vehicles()
	if b.settings.Mixed {
		fleet = min(fleet, 1)
	}
	b.travel(b.out[0], vehicle)
	b.atMost(Departures, b.ofNode(Absent, vehicle), float64(fleet))
	for k := 1; k <= b.customers() && !b.stopped(); k++ {
		if !b.serves(k, vehicle) {
			continue
		}
		b.travel(b.in[k], vehicle)
		b.term(b.Y(k, vehicle), -1)
		b.equal(Enter, b.ofNode(k, vehicle), 0)
		b.travel(b.out[k], vehicle)
		b.term(b.Y(k, vehicle), -1)
		b.equal(Leave, b.ofNode(k, vehicle), 0)
	}
}

func (b *builder) addFlow(vehicle int) {
	shifted := b.settings.Shifted
	for k := 1; k <= b.customers() && !b.stopped(); k++ {
		if !b.serves(k, vehicle) {
			continue
		}
		for _, a := range b.out[k] {
			b.term(b.Z(int(a), vehicle), 1)
			if !shifted {
				b.term(b.X(int(a), vehicle), -b.leg(a, vehicle))
			}
		}
		for _, a := range b.in[k] {
			b.term(b.Z(int(a), vehicle), -1)
			if shifted {
				// What is left of the shift is the detour of reaching k by this arc.
				earliest, _ := b.window(a, vehicle)
				if detour := earliest - b.net.FromStart(k); detour > noiseShare*b.horizon {
					b.term(b.X(int(a), vehicle), -detour)
				}
			}
		}
		if b.net.Timed() {
			b.atLeast(Flow, b.ofNode(k, vehicle), 0)
		} else {
			b.equal(Flow, b.ofNode(k, vehicle), 0)
		}
	}
	for i := 0; i <= b.customers() && !b.stopped(); i++ {
		for _, a := range b.out[i] {
			b.addWindow(a, vehicle)
		}
	}
}

func (b *builder) addWindow(a int32, vehicle int) {
	x, z, subject := b.X(int(a), vehicle), b.Z(int(a), vehicle), b.ofArc(a, vehicle)
	if z == Absent {
		return
	}
	first := b.Arcs[a].From == 0
	if !first {
		b.term(z, 1)
		b.term(x, -b.Columns[z].Upper)
		b.atMost(TimeUpper, subject, 0)
	}
	if b.settings.Shifted {
		return
	}
	earliest, _ := b.window(a, vehicle)
	b.term(z, 1)
	b.term(x, -earliest)
	if first {
		b.equal(TimeLower, subject, 0)
	} else {
		b.atLeast(TimeLower, subject, 0)
	}
}

func (b *builder) addOnce() {
	for k := 1; k <= b.customers(); k++ {
		for vehicle := range b.Copies {
			b.term(b.Y(k, vehicle), 1)
		}
		if b.net.Mandatory(k) {
			b.equal(Once, b.ofNode(k, Absent), 1)
		} else {
			b.atMost(Once, b.ofNode(k, Absent), 1)
		}
	}
}

// addOrdering adds Miller–Tucker–Zemlin rows on the arcs that the flow cannot keep out of a cycle.
func (b *builder) addOrdering() {
	n := b.customers()
	tiny := tinyShare * max(1, b.horizon)
	ranks := make([]int, n+1) // 0 is a y column, so it can mean "not made yet"
	rank := func(k int32) int {
		if ranks[k] == 0 {
			ranks[k] = b.column(Column{Kind: Rank, Subject: b.ofNode(int(k), Absent), Upper: float64(n - 1)})
		}
		return ranks[k]
	}
	for i := 1; i <= n && !b.stopped(); i++ {
		for _, a := range b.out[i] {
			arc := b.Arcs[a]
			if int(arc.To) > n || b.net.Leg(int(arc.From), int(arc.To)) > tiny {
				continue
			}
			b.term(rank(arc.From), 1)
			b.term(rank(arc.To), -1)
			for vehicle := range b.Copies {
				b.term(b.X(int(a), vehicle), float64(n))
			}
			b.atMost(Ordering, b.ofArc(a, Absent), float64(n-1))
		}
	}
}
