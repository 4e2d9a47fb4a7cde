package tables

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/topstmin/topstmin/bench/internal/record"
	"github.com/topstmin/topstmin/bnc"
)

const (
	timeShift = 1.0  // seconds
	nodeShift = 10.0 // nodes
	// shortest is the least time that a ratio or a logarithmic axis counts, in seconds.
	shortest = 1e-3
)

func (d *Data) summary() Table {
	t := Table{
		Title: "Summary",
		Note: "Seconds and nodes are geometric means shifted by 1 s and 10 nodes; a run without a proof counts as its time limit. " +
			"Slowest is the longest proof. Gap is the mean over the feasible runs. " +
			"Below and worst are the mean and the largest shortfall from the best known profit, 100 without a plan; better counts the plans above it.",
		Header: []string{"label", "size", "runs", "optimal", "infeasible", "feasible", "unknown", "faulty",
			"seconds", "slowest", "nodes", "gap %", "below %", "worst %", "better"},
		TextColumns: 2,
	}
	for _, label := range d.labels {
		for _, g := range d.runs[label].bySize() {
			all := g.runs
			better := all.where(func(r *record.Run) bool {
				return r.Sound() && r.Profit != nil && r.BestKnown != nil && record.Exceeds(*r.Profit, *r.BestKnown)
			})
			t.add(label, g.name, all.count(), all.with(bnc.Optimal).count(), all.with(bnc.Infeasible).count(),
				all.with(bnc.Feasible).count(), all.with(bnc.Unknown).count(),
				strconv.Itoa(len(all)-len(all.where((*record.Run).Sound))),
				fixed(all.shiftedMean(charged, timeShift), 3), fixed(all.proven().most(seconds), 3),
				fixed(all.shiftedMean(nodes, nodeShift), 0), fixed(all.with(bnc.Feasible).mean(gapPercent), 2),
				fixed(all.mean(shortfall), 3), fixed(all.most(shortfall), 3), better.count())
		}
	}
	return t
}

func (d *Data) speed() Table {
	t := Table{
		Title: "Speed",
		Note: "Each row covers the instances that both labels ran. The ratio is the geometric mean of the slower label's time over the faster one's; " +
			"a run without a proof counts as its time limit, and none as less than 1 ms. The shifted ratio compares geometric means shifted by 1 s.",
		Header:      []string{"faster", "slower", "instances", "proven by faster", "proven by slower", "ratio", "shifted ratio"},
		TextColumns: 2,
	}
	floored := func(r *record.Run) float64 { return math.Max(r.Charged(), shortest) }
	for i, first := range d.labels {
		for _, second := range d.labels[i+1:] {
			fast := d.shared(first, second)
			if len(fast) == 0 {
				continue
			}
			slow := d.twins(fast, second)
			ratio := slow.shiftedMean(floored, 0) / fast.shiftedMean(floored, 0)
			if ratio < 1 {
				fast, slow, ratio = slow, fast, 1/ratio
			}
			t.add(fast[0].Label, slow[0].Label, fast.count(), fast.proven().count(), slow.proven().count(), fixed(ratio, 2),
				fixed(slow.shiftedMean(floored, timeShift)/fast.shiftedMean(floored, timeShift), 2))
		}
	}
	return t
}

func (d *Data) travel() Table {
	t := Table{
		Title:       "Travel",
		Note:        "Over the plans that earn the best known profit: the mean and the largest excess of their travel time over the known plan's.",
		Header:      []string{"label", "runs", "above %", "worst %"},
		TextColumns: 1,
	}
	excess := func(r *record.Run) float64 { return 100 * (*r.Travel / *r.KnownTravel - 1) }
	for _, label := range d.labels {
		equal := d.runs[label].where(func(r *record.Run) bool {
			return r.Sound() && r.Travel != nil && r.KnownTravel != nil && *r.KnownTravel > 0 && r.Profit != nil && r.BestKnown != nil &&
				!record.Exceeds(*r.Profit, *r.BestKnown) && !record.Exceeds(*r.BestKnown, *r.Profit)
		})
		if len(equal) > 0 {
			t.add(label, equal.count(), fixed(equal.mean(excess), 2), fixed(equal.most(excess), 2))
		}
	}
	return t
}

func (d *Data) listing() Table {
	t := Table{
		Title:       "Runs",
		Header:      []string{"label", "instance", "status", "profit", "bound", "root bound", "best known", "gap %", "seconds", "nodes", "pivots", "work", "span"},
		TextColumns: 3,
	}
	for _, label := range d.labels {
		for _, r := range d.runs[label] {
			status := string(r.Status)
			if !r.Sound() {
				status = "faulty"
			}
			t.add(label, r.Instance, status, optional(r.Profit), optional(r.Bound), optional(r.RootBound), optional(r.BestKnown),
				fixed(gapPercent(r), 2), fixed(r.Seconds, 3), fmt.Sprint(r.Nodes), fmt.Sprint(r.Iterations), counted(r.Work), counted(r.Span))
		}
	}
	return t
}

func (d *Data) faults() Table {
	t := Table{Title: "Faulty runs", Header: []string{"label", "instance", "fault"}, TextColumns: 3}
	for _, r := range d.Faulty() {
		if r.Error != "" {
			t.add(r.Label, r.Instance, r.Error)
		}
		for _, fault := range r.Faults {
			t.add(r.Label, r.Instance, fault)
		}
	}
	return t
}

func (d *Data) missing() Table {
	t := Table{Title: "Missing runs", Header: []string{"label", "instance"}, TextColumns: 2}
	t.Note = "Repeat the same bench run commands to make them."
	if len(d.log.Torn) > 0 {
		t.Note += " The last line was cut off in " + strings.Join(d.log.Torn, ", ") + "."
	}
	for _, key := range d.Missing {
		t.add(key.Label, key.Instance)
	}
	return t
}
