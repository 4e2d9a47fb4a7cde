package result

import (
	"bytes"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/brute"
)

var (
	days     = flag.Uint64("days", 60, "the number of seeded days to re-plan at seeded times")
	firstDay = flag.Uint64("first-day", 0, "the seed of the first of them")
)

// A trial is a tiny day, with its plan of the morning.
type trial struct {
	*testing.T
	*rand.Rand
	in      *instance.Instance
	morning *File
}

// eachDay runs a test on each seeded day that has a plan with routes.
func eachDay(t *testing.T, test func(trial)) {
	for seed := *firstDay; seed < *firstDay+*days; seed++ {
		d := trial{T: t, Rand: rand.New(rand.NewPCG(seed, 11))}
		if d.in = brute.SizedRound(seed, 3+d.IntN(3)); seed%3 == 0 {
			d.in = brute.SizedDay(seed, 3+d.IntN(3))
		}
		d.in.Vehicles, d.in.Name = min(d.in.Vehicles, 3), fmt.Sprint("seed ", seed)
		if _, d.morning = d.replan(new(File), ReplanOptions{}); len(d.morning.Routes) > 0 {
			test(d)
		}
	}
}

func (d trial) replan(stored *File, options ReplanOptions) (*Replan, *File) {
	r, err := stored.Replan(d.in, options)
	require.NoError(d, err, d.in.Name)
	return r, d.solve(r)
}

// solve returns the file as it reads back, and verifies it.
func (d trial) solve(r *Replan) *File {
	settings := bnc.Settings{Threads: 1}
	found, err := r.Solve(d.Context(), settings)
	require.NoError(d, err, d.in.Name)
	var document bytes.Buffer
	require.NoError(d, r.File(&found, settings).Write(&document), d.in.Name)
	f, err := Read(&document)
	require.NoError(d, err, d.in.Name)
	if require.Contains(d, []bnc.Status{bnc.Optimal, bnc.Infeasible}, f.Status, d.in.Name); f.Status == bnc.Optimal {
		require.Empty(d, f.Verify(d.in), d.in.Name)
		require.Empty(d, f.Stale(d.in), d.in.Name)
		require.Equal(d, *f.Profit, *f.Bound, d.in.Name)
	}
	return f
}

// someTime returns a time of a plan's day, not before its now. Half are those of events, where ties decide.
func (d trial) someTime(f *File) *float64 {
	route := f.Routes[d.IntN(len(f.Routes))]
	stop := route.Stops[d.IntN(len(route.Stops))]
	t := []float64{stop.Arrival, stop.begin(), stop.Departure}[d.IntN(3)]
	if d.IntN(2) == 0 {
		t = route.Stops[0].Arrival + d.Float64()*min(route.Duration, 200)
	}
	if f.Now != nil {
		t = max(t, *f.Now)
	}
	return &t
}

func (d trial) someOff() []instance.ID {
	if d.IntN(2) == 0 {
		return nil
	}
	return []instance.ID{d.in.VehicleID(d.IntN(d.in.FleetSize()))}
}

// agrees holds a file against the oracle.
func (d trial) agrees(o *oracle, f *File) {
	best := o.best()
	if require.Equal(d, !math.IsInf(best, -1), f.Status.HasPlan(), d.in.Name); f.Status.HasPlan() {
		require.InDelta(d, best, *f.Profit, max(2e-6, 1e-13*best), d.in.Name)
	}
}

// keepsThePast checks that what had begun is as it was, and that nothing else begins before now.
func (d trial) keepsThePast(old, f *File) {
	if !f.Status.HasPlan() {
		return
	}
	now, travel := *f.Now, 0.0
	for _, before := range old.Routes {
		k := slices.IndexFunc(f.Routes, func(r Route) bool { return r.Vehicle == before.Vehicle })
		last := len(before.Stops) - 1
		for s, stop := range before.Stops[:last] {
			if s > 0 && stop.begin() <= now {
				require.True(d, k >= 0 && f.Routes[k].Stops[s].Done, d.in.Name)
			}
		}
		if k < 0 {
			continue
		}
		for s, stop := range f.Routes[k].Stops {
			if stop.Done {
				was := before.Stops[s]
				require.Equal(d, []any{was.ID, was.Arrival, was.Wait, was.Departure}, []any{stop.ID, stop.Arrival, stop.Wait, stop.Departure}, d.in.Name)
				require.True(d, !has(f.Off, before.Vehicle) || stop.begin() <= now+1e-9, d.in.Name)
			}
		}
	}
	indices := d.in.Indices()
	for _, route := range f.Routes {
		travel += route.Travel
		// The end of a vehicle that has left the fleet may have become a customer.
		gone := len(d.in.Fleet) > 0
		for v := range d.in.Fleet {
			gone = gone && d.in.VehicleID(v) != route.Vehicle
		}
		for s, stop := range route.Stops {
			if i, known := indices[stop.ID.String()]; s > 0 && known && d.in.IsCustomer(i) && !stop.Done && !gone {
				require.GreaterOrEqual(d, stop.Arrival, now, d.in.Name)
				require.False(d, has(f.Off, route.Vehicle), d.in.Name)
			}
		}
	}
	require.InDelta(d, travel, f.Changes.Travel.After, 1e-9*travel, d.in.Name)
	require.Equal(d, Change{*old.Profit, *f.Profit}, *f.Changes.Profit, d.in.Name)
}

func TestAnOptimalPlanStaysIfNothingHasChanged(t *testing.T) {
	eachDay(t, func(d trial) {
		old := d.morning
		for range 2 {
			_, f := d.replan(old, ReplanOptions{Now: d.someTime(old), Keep: d.IntN(2) == 0})
			require.Equal(t, bnc.Optimal, f.Status, d.in.Name)
			d.keepsThePast(old, f)
			require.InDelta(t, *old.Profit, *f.Profit, max(2e-6, 1e-13**f.Profit), d.in.Name)
			require.Empty(t, f.Changes.Vehicles, d.in.Name)
			require.InDelta(t, *old.Travel, *f.Travel, 1e-9*max(1, *f.Travel), d.in.Name)
			old = f
		}
	})
}

// reprice makes other customers the best ones.
func (d trial) reprice() {
	for i := range d.in.Nodes {
		d.in.Nodes[i].Profit = float64(d.IntN(20))
	}
}

func TestReplansAgreeWithBruteForce(t *testing.T) {
	eachDay(t, func(d trial) {
		for old, round := d.morning, 0; round < 2 && len(old.Routes) > 0; round++ {
			d.reprice()
			r, f := d.replan(old, ReplanOptions{Now: d.someTime(old), Off: d.someOff()})
			d.agrees(newOracle(r), f)
			d.keepsThePast(old, f)
			old = f
		}
	})
}

func TestKeepAgreesWithBruteForce(t *testing.T) {
	eachDay(t, func(d trial) {
		d.reprice()
		options := ReplanOptions{Off: d.someOff(), Keep: true}
		if d.IntN(3) > 0 {
			options.Now = d.someTime(d.morning)
		}
		r, f := d.replan(d.morning, options)
		o := newOracle(r)
		require.Equal(t, !math.IsInf(o.best(), -1), f.Status.HasPlan(), "%s: to keep never costs the day", d.in.Name)

		// Where what is left of the old plan needs no repair, all of it is kept.
		left, lost := make(instance.Plan, len(o.drivers)), []int{}
		for v, route := range r.initial {
			if o.drivers[v].off {
				lost = append(lost, route...)
			}
		}
		for v, route := range r.initial {
			for _, i := range route {
				if !slices.Contains(lost, i) {
					left[v], o.kept[i] = append(left[v], i), append(o.kept[i], v)
				}
			}
		}
		if o.accepts(left) {
			d.agrees(o, f)
			for _, v := range f.Changes.Vehicles {
				for _, id := range v.Removed {
					require.Contains(t, lost, d.in.Indices()[id.String()], d.in.Name)
				}
			}
		}
	})
}

func TestExplainAgreesWithBruteForce(t *testing.T) {
	eachDay(t, func(d trial) {
		f := d.morning
		if d.IntN(2) == 0 {
			_, f = d.replan(f, ReplanOptions{Now: d.someTime(f), Off: d.someOff()})
		}
		if !f.Status.HasPlan() || len(f.Unvisited) == 0 {
			return
		}
		id := f.Unvisited[d.IntN(len(f.Unvisited))].ID
		r, err := f.Explain(d.in, id, ExplainOptions{})
		require.NoError(t, err, d.in.Name)
		with := d.solve(r)
		if d.agrees(newOracle(r), with); with.Status.HasPlan() {
			require.Contains(t, with.Changes.Added, id, d.in.Name)
		}
	})
}

// disturb changes the instance under the plan, done visits included.
func (d trial) disturb() {
	in := d.in
	i := d.IntN(len(in.Nodes))
	for k := range in.Nodes {
		in.Nodes[k].ID = in.ID(k)
	}
	for v := range in.Fleet {
		in.Fleet[v].ID = in.VehicleID(v)
	}
	switch node := &in.Nodes[i]; d.IntN(7) {
	case 0:
		node.ID = instance.TextID(fmt.Sprint("renamed ", d.Uint64()))
	case 1:
		node.Windows, node.Earliest, node.Latest = nil, 0, new(0.0)
	case 2:
		node.Service += 30
	case 3:
		node.Skills, node.Group = []string{"rare"}, "new"
	case 4:
		in.MaxDuration /= 2
	case 5:
		if in.Capacity != nil {
			*in.Capacity /= 2
		}
	case 6:
		if in.Vehicles > 1 {
			in.Vehicles--
		} else if len(in.Fleet) > 1 {
			in.Fleet = in.Fleet[1:]
			for k := range in.Nodes {
				in.Nodes[k].Vehicle, in.Nodes[k].Vehicles, in.Nodes[k].UsualVehicle = instance.ID{}, nil, instance.ID{}
			}
		}
	}
}

func TestDoneVisitsOutliveAChangedInstance(t *testing.T) {
	eachDay(t, func(d trial) {
		for old, round := d.morning, 0; round < 2 && len(old.Routes) > 0; round++ {
			d.disturb()
			d.disturb()
			// Times that are all 0 cannot be told from none, once they no longer fit.
			if d.in.Validate() != nil || slices.ContainsFunc(old.Routes, func(r Route) bool { return r.Duration == 0 }) {
				return
			}
			_, f := d.replan(old, ReplanOptions{Now: d.someTime(old), Off: d.someOff(), Keep: d.IntN(2) == 0})
			d.keepsThePast(old, f)
			old = f
		}
	})
}
