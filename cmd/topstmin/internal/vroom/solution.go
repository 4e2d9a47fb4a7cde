package vroom

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"
	"time"

	"github.com/topstmin/topstmin/bnc"
)

type solution struct {
	Code       int          `json:"code"`
	Summary    summary      `json:"summary"`
	Unassigned []unassigned `json:"unassigned"`
	Routes     []route      `json:"routes"`
}

// totals are the figures of a route, or of all together.
type totals struct {
	Delivery    []int64  `json:"delivery,omitempty"`
	Amount      []int64  `json:"amount,omitempty"` // the older name of Delivery
	Pickup      []int64  `json:"pickup,omitempty"`
	Setup       int64    `json:"setup"`
	Service     int64    `json:"service"`
	Duration    int64    `json:"duration"` // of travel alone
	WaitingTime int64    `json:"waiting_time"`
	Priority    int64    `json:"priority"`
	Distance    *int64   `json:"distance,omitempty"`
	Violations  [0]int64 `json:"violations"`
}

type summary struct {
	Cost       int64 `json:"cost"`
	Routes     int   `json:"routes"`
	Unassigned int   `json:"unassigned"`
	totals
	ComputingTimes struct {
		Loading int64 `json:"loading"`
		Solving int64 `json:"solving"`
		Routing int64 `json:"routing"`
	} `json:"computing_times"`
	Topstmin struct {
		Status bnc.Status `json:"status"`
		Gap    float64    `json:"gap"`
	} `json:"topstmin"`
}

type location struct {
	Coordinates []float64 `json:"location,omitempty"`
	Index       *int64    `json:"location_index,omitempty"`
}

func (at place) location() location { return location{at.coordinates, at.index} }

type unassigned struct {
	ID uint64 `json:"id"`
	location
	Type        string `json:"type"`
	Description string `json:"description,omitempty"`
}

type route struct {
	Vehicle     uint64 `json:"vehicle"`
	Cost        int64  `json:"cost"`
	Description string `json:"description,omitempty"`
	totals
	Steps []step `json:"steps"`
}

type step struct {
	Type        string `json:"type"`
	Description string `json:"description,omitempty"`
	location
	ID          *uint64  `json:"id,omitempty"`
	Setup       int64    `json:"setup"`
	Service     int64    `json:"service"`
	WaitingTime int64    `json:"waiting_time"`
	Job         *uint64  `json:"job,omitempty"` // the older name of ID
	Load        []int64  `json:"load,omitempty"`
	Arrival     int64    `json:"arrival"`
	Duration    int64    `json:"duration"` // the travel so far
	Violations  [0]int64 `json:"violations"`
	Distance    *int64   `json:"distance,omitempty"`
}

// WriteSolution writes what Solve found as one line of VROOM's JSON. A plan that breaks a rule is an error.
func (p *Problem) WriteSolution(w io.Writer, found *bnc.Result, loading, solving time.Duration) error {
	if broken := p.Instance.Check(found.Plan); len(broken) > 0 {
		return fmt.Errorf("the plan breaks a rule: %s", broken[0].Message)
	}
	s := solution{Summary: summary{totals: p.nothing()}, Unassigned: []unassigned{}, Routes: []route{}}
	assigned := make([]bool, len(p.jobs))
	for v, jobs := range found.Plan {
		if len(jobs) == 0 {
			continue
		}
		r, err := p.route(p.newTrip(&p.vehicles[v], p.inFileOrder(jobs)))
		if err != nil {
			return err
		}
		s.Routes = append(s.Routes, r)
		s.Summary.add(r.totals)
		for _, i := range jobs {
			assigned[i] = true
		}
	}
	for i, j := range slices.Backward(p.jobs) { // VROOM too lists the last first.
		if !assigned[i] {
			s.Unassigned = append(s.Unassigned, unassigned{j.id, j.location(), "job", j.description})
		}
	}
	all := &s.Summary
	all.Cost, all.Routes, all.Unassigned = all.Duration, len(s.Routes), len(s.Unassigned)
	all.ComputingTimes.Loading, all.ComputingTimes.Solving = loading.Milliseconds(), solving.Milliseconds()
	all.Topstmin.Status, all.Topstmin.Gap = found.Status, found.Gap()
	return json.NewEncoder(w).Encode(s)
}

// inFileOrder sorts each run of jobs that can change places without changing a time.
func (p *Problem) inFileOrder(jobs []int) []int {
	jobs = slices.Clone(jobs)
	for first, k := 0, 1; k <= len(jobs); k++ {
		if k == len(jobs) || !p.jobs[jobs[first]].timedLike(&p.jobs[jobs[k]]) {
			slices.Sort(jobs[first:k])
			first = k
		}
	}
	return jobs
}

func (j *job) timedLike(other *job) bool {
	return j.row() == other.row() && j.service == other.service && slices.Equal(j.windows, other.windows)
}

// nothing returns the totals of no route.
func (p *Problem) nothing() totals {
	none := make([]int64, len(p.vehicles[0].capacity))
	return totals{Delivery: none, Amount: none, Pickup: none, Distance: p.distance(0)}
}

// distance returns nil for a problem that has no distances.
func (p *Problem) distance(metres int64) *int64 {
	if p.distances == nil {
		return nil
	}
	return &metres
}

func (t *totals) add(more totals) {
	t.Delivery, t.Pickup = sum(t.Delivery, more.Delivery), sum(t.Pickup, more.Pickup)
	t.Amount = t.Delivery
	t.Service += more.Service
	t.Duration += more.Duration
	t.WaitingTime += more.WaitingTime
	t.Priority += more.Priority
	if more.Distance != nil {
		t.Distance = new(*t.Distance + *more.Distance)
	}
}

// A logbook writes the steps of a route as the vehicle drives it.
type logbook struct {
	route
	load []int64
	free int64 // when the last step was over, in seconds
}

// record adds a step, given its times in hundredths. Seconds are cut off, and the travel is what then remains between
// two steps, so that the figures of a solution add up.
func (l *logbook) record(s step, arrival, begin int64) {
	s.Arrival, s.WaitingTime, s.Load = arrival/hundredths, begin/hundredths-arrival/hundredths, l.load
	l.Duration += s.Arrival - l.free
	l.Service += s.Service
	l.WaitingTime += s.WaitingTime
	s.Duration, l.free = l.Duration, s.Arrival+s.WaitingTime+s.Service
	l.Steps = append(l.Steps, s)
}

func (p *Problem) route(t *trip) (route, error) {
	now, breaks, ok := t.schedule()
	if !ok {
		return route{}, fmt.Errorf("the route of vehicle %d has no times that keep VROOM's rules", t.id)
	}
	l := logbook{route: route{Vehicle: t.id, Description: t.description, totals: p.nothing()}, free: now / hundredths}
	for _, j := range t.jobs {
		l.add(totals{Delivery: j.delivery, Pickup: j.pickup, Priority: j.priority})
	}
	l.load = l.Delivery
	metres := int64(0)
	l.record(step{Type: "start", location: t.start.or(t.jobs[0].place).location(), Distance: p.distance(0)}, now, now)
	for k, leg := range t.legs {
		d, length := drive{now, leg}, p.distances.between(t.ends(k))
		for _, b := range breaks[k] {
			arrival, begin := d.take(&b)
			driven := int64(math.Round(float64(length) * float64(leg-d.left) / float64(max(leg, 1))))
			l.record(step{Type: "break", Description: b.description, ID: &b.id, Service: b.service, Distance: p.distance(metres + driven)}, arrival, begin)
		}
		now, metres = d.now+d.left, metres+length
		if k == len(t.jobs) {
			break
		}
		j := t.jobs[k]
		l.load = sum(l.load, j.pickup)
		for kind, amount := range j.delivery {
			l.load[kind] -= amount
		}
		begin := j.firstBeginning(now)
		l.record(step{
			Type: "job", Description: j.description, location: j.location(), ID: &j.id, Job: &j.id, Service: j.service, Distance: p.distance(metres),
		}, now, begin)
		now = begin + j.service*hundredths
	}
	l.record(step{Type: "end", location: t.end.or(t.jobs[len(t.jobs)-1].place).location(), Distance: p.distance(metres)}, now, now)
	l.Cost, l.Distance = l.Duration, p.distance(metres)
	return l.route, nil
}

// or returns the place or, at an open end, the other one.
func (at place) or(other place) place {
	if at.open() {
		return other
	}
	return at
}
