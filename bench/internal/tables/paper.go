// The tables of the paper's section on experiments. Like the paper, they give arithmetic means.

package tables

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/topstmin/topstmin/bench/internal/record"
	"github.com/topstmin/topstmin/bnc"
)

var (
	variants = [...]string{record.P, record.PL}
	features = [...]string{"CM", "SM", "CPI", "DPI", "FLI", "NLI"}
	chaoName = regexp.MustCompile(`^p\d\.\d\.[a-z]$`)
)

// change is the paper's relative difference, in percent of ours. It is negative where ours is less.
func change(ours, theirs float64) string { return fixed(100*(ours-theirs)/ours, 2) }

func (d *Data) formulations() []Table {
	var list []Table
	for _, mixed := range d.labels {
		wanted := d.setup(mixed)
		if wanted.Method != string(bnc.Mixed) {
			continue
		}
		wanted.Method = string(bnc.Compact)
		for _, compact := range d.labels {
			if d.setup(compact) == wanted {
				list = append(list, d.formulationPair(mixed, compact))
			}
		}
	}
	return list
}

func (d *Data) formulationPair(mixed, compact string) Table {
	t := Table{
		Title: fmt.Sprintf("Formulations: %s against %s", mixed, compact),
		Note:  "Seconds and nodes are means over all runs, with the time limit for a run without a proof. Changes are (compact - mixed) / compact.",
		Header: []string{"variant", "vehicles", "#", "mixed opt", "mixed s", "mixed nodes",
			"compact opt", "compact s", "compact nodes", "s change %", "nodes change %"},
		TextColumns: 1,
	}
	for _, variant := range [...]string{record.TOP, record.P, record.PL} {
		all := d.shared(mixed, compact).variant(variant)
		var fleets []int
		for _, r := range all {
			fleets = append(fleets, r.Vehicles)
		}
		slices.Sort(fleets)
		for _, fleet := range slices.Compact(fleets) {
			m := all.where(func(r *record.Run) bool { return r.Vehicles == fleet })
			c := d.twins(m, compact)
			t.add(variant, strconv.Itoa(fleet), m.count(),
				m.with(bnc.Optimal).count(), fixed(m.mean(charged), 2), fixed(m.mean(nodes), 0),
				c.with(bnc.Optimal).count(), fixed(c.mean(charged), 2), fixed(c.mean(nodes), 0),
				change(c.mean(charged), m.mean(charged)), change(c.mean(nodes), m.mean(nodes)))
		}
	}
	return t
}

// cuts makes a table for each group of labels that differ in nothing but their cuts.
func (d *Data) cuts() []Table {
	var setups []record.Setup
	groups := map[record.Setup][]string{}
	for _, label := range d.labels {
		if s := d.setup(label); s.Solver == record.Own && s.Method == string(bnc.Compact) {
			s.Cuts = ""
			if groups[s] == nil {
				setups = append(setups, s)
			}
			groups[s] = append(groups[s], label)
		}
	}
	var list []Table
	for _, s := range setups {
		if len(groups[s]) > 1 {
			list = append(list, d.cutGroup(groups[s]))
		}
	}
	return list
}

func (d *Data) cutGroup(labels []string) Table {
	t := Table{
		Title: "Cut families in the compact model",
		Note: "On the instances that every row ran. Seconds and nodes are means over all runs, with the time limit for a run without a proof. " +
			"Gap is the mean over the feasible runs.",
		Header:      []string{"variant", "cuts", "#", "opt", "seconds", "nodes", "gap %"},
		TextColumns: 2,
	}
	for _, variant := range [...]string{record.TOP, record.P, record.PL} {
		for _, label := range labels {
			if all := d.shared(label, labels...).variant(variant); len(all) > 0 {
				t.add(variant, d.setup(label).Cuts, all.count(), all.with(bnc.Optimal).count(),
					fixed(all.mean(charged), 2), fixed(all.mean(nodes), 0), fixed(all.with(bnc.Feasible).mean(gapPercent), 2))
			}
		}
	}
	return t
}

// byScheme calls row for each size, and within it for each feature that the names of its instances hold.
func byScheme(list runs, row func(size, feature string, part runs)) {
	for _, g := range list.bySize() {
		row(g.name, "all", g.runs)
		for _, feature := range features {
			part := g.runs.where(func(r *record.Run) bool { return slices.Contains(strings.Split(r.Instance, "-"), feature) })
			if len(part) > 0 && g.name != "all" {
				row(g.name, feature, part)
			}
		}
	}
}

func (d *Data) results() []Table {
	var list []Table
	for _, label := range d.labels {
		for _, variant := range variants {
			t := Table{
				Title: fmt.Sprintf("Results of %s on %s instances", label, variant),
				Note:  "Opt: proven optimal. No opt: a plan without a proof. Infs: proven infeasible. No sol: neither. The other columns are means within these.",
				Header: []string{"size", "scheme", "#", "opt", "opt s", "opt nodes", "no opt", "no opt nodes", "no opt gap %",
					"infs", "infs s", "infs nodes", "no sol", "no sol nodes"},
				TextColumns: 2,
			}
			byScheme(d.runs[label].variant(variant), func(size, feature string, all runs) {
				opt, open, infs, lost := all.with(bnc.Optimal), all.with(bnc.Feasible), all.with(bnc.Infeasible), all.with(bnc.Unknown)
				t.add(size, feature, all.count(),
					opt.count(), fixed(opt.mean(seconds), 2), fixed(opt.mean(nodes), 0),
					open.count(), fixed(open.mean(nodes), 0), fixed(open.mean(gapPercent), 2),
					infs.count(), fixed(infs.mean(seconds), 2), fixed(infs.mean(nodes), 0),
					lost.count(), fixed(lost.mean(nodes), 0))
			})
			list = append(list, t)
		}
	}
	return list
}

func (d *Data) mip() []Table {
	var list []Table
	for _, ours := range d.labels {
		for _, theirs := range d.labels {
			if d.setup(ours).Solver == record.Own && d.setup(theirs).Solver != record.Own {
				for _, variant := range variants {
					list = append(list, d.mipPair(ours, theirs, variant))
				}
			}
		}
	}
	return list
}

func (d *Data) mipPair(ours, theirs, variant string) Table {
	t := Table{
		Title: fmt.Sprintf("%s against %s on %s instances", ours, theirs, variant),
		Note: "Counts are the first label's less the second's. Seconds and nodes are (first - second) / first in percent, and the gap is a difference " +
			"in points, each between means over the instances on which both have that status.",
		Header: []string{"size", "scheme", "#", "opt", "opt s %", "opt nodes %", "no opt", "no opt nodes %", "no opt gap",
			"infs", "infs s %", "infs nodes %", "no sol", "no sol nodes %"},
		TextColumns: 2,
	}
	byScheme(d.shared(ours, theirs).variant(variant), func(size, feature string, all runs) {
		more := func(status bnc.Status) string {
			return strconv.Itoa(len(all.with(status)) - len(d.twins(all, theirs).with(status)))
		}
		means := func(status bnc.Status, measure func(*record.Run) float64) (float64, float64) {
			second := d.twins(all.with(status), theirs).with(status).where(func(r *record.Run) bool { return !math.IsNaN(measure(r)) })
			return d.twins(second, ours).mean(measure), second.mean(measure)
		}
		ourGap, theirGap := means(bnc.Feasible, gapPercent)
		t.add(size, feature, all.count(),
			more(bnc.Optimal), change(means(bnc.Optimal, seconds)), change(means(bnc.Optimal, nodes)),
			more(bnc.Feasible), change(means(bnc.Feasible, nodes)), fixed(ourGap-theirGap, 2),
			more(bnc.Infeasible), change(means(bnc.Infeasible, seconds)), change(means(bnc.Infeasible, nodes)),
			more(bnc.Unknown), change(means(bnc.Unknown, nodes)))
	})
	return t
}

func (d *Data) chao() Table {
	t := Table{
		Title:       "Chao's sets",
		Note:        "Seconds is the mean over the optimal runs, gap over the feasible ones, and below the mean shortfall from the best known profit.",
		Header:      []string{"label", "set", "#", "opt", "seconds", "gap %", "below %"},
		TextColumns: 2,
	}
	for _, label := range d.labels {
		row := func(set string, all runs) {
			if len(all) > 0 {
				opt := all.with(bnc.Optimal)
				t.add(label, set, all.count(), opt.count(), fixed(opt.mean(seconds), 2),
					fixed(all.with(bnc.Feasible).mean(gapPercent), 2), fixed(all.mean(shortfall), 3))
			}
		}
		all := d.runs[label].where(func(r *record.Run) bool { return chaoName.MatchString(r.Instance) })
		for _, set := range "0123456789" {
			row(string(set), all.where(func(r *record.Run) bool { return rune(r.Instance[1]) == set }))
		}
		row("all", all)
	}
	return t
}
