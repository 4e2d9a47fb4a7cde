package generate

import (
	"cmp"
	"context"
	"fmt"
	"hash/crc32"
	"math"
	"slices"
	"strings"

	"github.com/topstmin/topstmin/instance"
)

// DaySettings describe a working day.
type DaySettings struct {
	// Kind is one of DayKinds.
	Kind string
	// Customers is the number of visits on offer. Zero means the kind's usual number.
	Customers int
	// Vehicles is the size of the fleet. Zero means one that can make most of the visits, but not all.
	Vehicles int
	Seed     uint64
}

// Day returns a working day in a county of towns, with road times that differ by direction. It is named after its
// settings, as in care60.5.0, and always has a plan. Settings that cannot be met are an [instance.InputError].
func Day(ctx context.Context, settings DaySettings) (*instance.Instance, error) {
	k := slices.Index(DayKinds(), settings.Kind)
	if k < 0 {
		return nil, inputErrorf("unknown kind of day %q: expected one of %s", settings.Kind, strings.Join(DayKinds(), ", "))
	}
	kind := dayKinds[k]
	customers := cmp.Or(settings.Customers, kind.customers)
	if customers < 1 || customers >= instance.MaxNodes {
		return nil, inputErrorf("the number of customers is %d, expected 1 to %d", customers, instance.MaxNodes-1)
	}
	vehicles := cmp.Or(settings.Vehicles, max(1, (customers*kind.vehicles+kind.customers/2)/kind.customers))
	if vehicles < 1 || vehicles > instance.MaxNodes {
		return nil, inputErrorf("the number of vehicles is %d, expected 1 to %d", vehicles, instance.MaxNodes)
	}
	random := newSource(settings.Seed, uint64(crc32.ChecksumIEEE([]byte(kind.name)))<<32|uint64(customers))
	d := &day{
		county: newCounty(random, customers),
		in:     &instance.Instance{Name: fmt.Sprintf("%s%d.%d.%d", kind.name, customers, vehicles, settings.Seed)},
	}
	kind.fill(d, customers, vehicles)
	if size := d.size(); size > instance.MaxNodes {
		return nil, inputErrorf("%d customers and %d vehicles make %d nodes, with homes and crews, expected at most %d",
			customers, vehicles, size, instance.MaxNodes)
	}
	var err error
	if d.in.TravelTimes, err = d.roadTimes(ctx, d.places); err != nil {
		return nil, err
	}
	if err := d.in.Validate(); err != nil {
		return nil, err
	}
	if err := d.chooseMandatory(ctx, kind.mandatory); err != nil {
		return nil, err
	}
	return d.in, nil
}

// A day is an instance in the making.
type day struct {
	county
	in     *instance.Instance
	places []place // of each node
}

// add returns the index of a new node.
func (d *day) add(node instance.Node, at place) int {
	node.X, node.Y = float64(at.x)/kilometre, float64(at.y)/kilometre
	d.in.Nodes, d.places = append(d.in.Nodes, node), append(d.places, at)
	return len(d.places) - 1
}

// size is what counts towards instance.MaxNodes.
func (d *day) size() (size int) {
	for i := range d.in.Nodes {
		size += max(1, d.in.Nodes[i].Crew)
	}
	return size
}

// chooseMandatory draws about that percentage of the customers, and makes those mandatory that it can put into one plan.
func (d *day) chooseMandatory(ctx context.Context, percent int) error {
	var drawn []int
	for i := range d.in.Nodes {
		if d.in.IsCustomer(i) && d.random.chance(percent) {
			drawn = append(drawn, i)
		}
	}
	// Routes grow at their ends, so the early windows go first, and those with no window last.
	closes := func(i int) float64 {
		if latest := d.in.Nodes[i].Latest; latest != nil {
			return *latest
		}
		return math.Inf(1)
	}
	slices.SortStableFunc(drawn, func(i, j int) int { return cmp.Compare(closes(i), closes(j)) })
	plan := make(instance.Plan, d.in.FleetSize())
	for _, i := range drawn {
		if err := ctx.Err(); err != nil {
			return err
		}
		plan, d.in.Nodes[i].Mandatory = d.extend(plan, i)
	}
	return nil
}

// extend tries a few vehicles at random for a customer, and reports whether the plan that it returns has that one too.
func (d *day) extend(plan instance.Plan, i int) (instance.Plan, bool) {
	const attempts = 8
	for range attempts {
		trial := slices.Clone(plan)
		for range max(1, d.in.Nodes[i].Crew) {
			v := d.random.below(len(plan))
			trial[v] = append(slices.Clip(trial[v]), i)
		}
		if len(d.in.Check(trial)) == 0 {
			return trial, true
		}
	}
	return plan, false
}
