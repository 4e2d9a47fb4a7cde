package generate

import (
	"maps"
	"slices"
	"strings"
)

// A dayKind is a trade, and the usual size of its day.
type dayKind struct {
	name                string
	customers, vehicles int
	mandatory           int // percent
	// fill adds the nodes and the vehicles.
	fill func(d *day, customers, vehicles int)
}

var (
	careTimes   = []float64{15, 30, 45, 60}
	repairTimes = []float64{30, 45, 60, 90}
	slots       = []int{30, 60, 60, 120, 120, 240}
)

// Published figures rest on these days. To change one, add a kind.
var dayKinds = []dayKind{
	{"billed", 80, 6, 20, trade{shift: 360, services: []float64{20, 30, 45, 60}, profit: byTheMinute}.fill},
	{"care", 60, 5, 25, trade{shift: 360, services: careTimes, profit: priority, grouped: 12}.fill},
	{"repairs", 100, 10, 15, trade{shift: 480, services: []float64{30, 45, 60, 90, 120}, profit: price}.fill},
	{"swabs", 120, 4, 6, trade{shift: 240, services: []float64{5}, profit: one}.fill},
	{"triage", 70, 6, 30, trade{shift: 150, services: []float64{4, 8, 12}, profit: priority, grouped: 45}.fill},

	{"appointments", 60, 5, 10, trade{shift: 360, services: careTimes, profit: priority,
		starts: []int{480}, booked: 60, slots: slots, skilled: 25, homes: true}.fill},
	{"collections", 100, 5, 4, trade{shift: 240, services: []float64{5, 8}, profit: price,
		starts: []int{480}, booked: 65, slots: []int{60, 120}, capacities: []float64{45, 65}}.fill},
	{"technicians", 120, 11, 10, trade{shift: 480, services: repairTimes, profit: price,
		starts: []int{480, 480, 600, 600}, booked: 55, slots: slots, skilled: 25, homes: true}.fill},

	{"agency", 70, 6, 12, (*day).fillAgency},
	{"nursing", 70, 6, 12, (*day).fillNursing},
}

// DayKinds returns the kinds of working day.
//
//	billed, care, repairs, swabs, triage     only the paper's rules
//	appointments, collections, technicians   a fleet, with windows, loads, skills, homes and shifts
//	agency                                   home care, with breaks, crews, gaps, second windows and bicycles
//	nursing                                  also greatest gaps, named carers, two kinds of load and a limit on stops
func DayKinds() []string {
	var names []string
	for _, kind := range dayKinds {
		names = append(names, kind.name)
	}
	return names
}

var daySuites = map[string][]DaySettings{
	"days": {
		{Kind: "billed"}, {Kind: "care"}, {Kind: "care", Customers: 150, Vehicles: 12},
		{Kind: "repairs"}, {Kind: "repairs", Customers: 400, Vehicles: 35},
		{Kind: "swabs"}, {Kind: "swabs", Customers: 250}, {Kind: "triage"},
	},
	"fleets": {
		{Kind: "appointments"}, {Kind: "appointments", Customers: 160}, {Kind: "collections"},
		{Kind: "technicians"}, {Kind: "technicians", Customers: 400, Vehicles: 35},
	},
	"rounds": {{Kind: "agency"}, {Kind: "agency", Customers: 150}, {Kind: "nursing"}},
}

// DaySuite returns the settings of a standard suite: "days" has 16 with only the paper's rules, "fleets" 10 with fleets,
// and "rounds" 6 of home care. Each kind and size comes twice, with the seeds 2×seed and 2×seed+1.
func DaySuite(name string, seed uint64) ([]DaySettings, error) {
	if daySuites[name] == nil {
		return nil, inputErrorf("unknown suite %q: expected one of %s", name, strings.Join(slices.Sorted(maps.Keys(daySuites)), ", "))
	}
	var suite []DaySettings
	for _, settings := range daySuites[name] {
		for second := range uint64(2) {
			settings.Seed = 2*seed + second
			suite = append(suite, settings)
		}
	}
	return suite, nil
}
