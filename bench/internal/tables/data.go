// Package tables turns the runs of a benchmark log into tables and a plot.
package tables

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/topstmin/topstmin/bench/internal/record"
	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/instance/generate"
)

// Data holds runs that have been checked against each other.
type Data struct {
	Missing []record.Key

	log    *record.Log
	labels []string        // in the order of their first run
	runs   map[string]runs // by label, in the order of instance names
}

// New checks the runs of the log, and adds to their faults. A run is at fault if it contradicts a
// known value, or a sound plan of another run.
func New(log *record.Log, known record.Table) *Data {
	d := &Data{Missing: log.Missing(), log: log, runs: map[string]runs{}}
	best := map[string]*float64{}
	for _, r := range log.Runs {
		if k, ok := known.Of(r); ok {
			r.BestKnown, r.KnownTravel = k.Profit, k.Travel
			if r.Sound() {
				r.Faults = k.Contradictions(r)
			}
		}
		if b := best[r.Instance]; r.Sound() && r.Profit != nil && (b == nil || *r.Profit > *b) {
			best[r.Instance] = r.Profit
		}
	}
	for _, r := range log.Runs {
		if r.Sound() {
			r.Faults = record.Known{Profit: best[r.Instance]}.Contradictions(r)
		}
		if d.runs[r.Label] == nil {
			d.labels = append(d.labels, r.Label)
		}
		d.runs[r.Label] = append(d.runs[r.Label], r)
	}
	for _, list := range d.runs {
		slices.SortFunc(list, func(a, b *record.Run) int { return strings.Compare(a.Instance, b.Instance) })
	}
	return d
}

// Faulty returns the runs that are not sound.
func (d *Data) Faulty() []*record.Run {
	return runs(d.log.Runs).where(func(r *record.Run) bool { return !r.Sound() })
}

// Tables returns the tables of those names, and then those of faulty and missing runs.
func (d *Data) Tables(names []string) ([]Table, error) {
	var list []Table
	if len(names) == 0 {
		list = filled(d.summary(), d.speed(), d.span(), d.travel(), d.certificates(), d.machines())
	}
	for _, name := range names {
		found, err := d.named(name)
		if err != nil {
			return nil, err
		}
		list = append(list, found...)
	}
	return append(list, filled(d.faults(), d.missing())...), nil
}

func (d *Data) named(name string) ([]Table, error) {
	var list []Table
	needs := "a run"
	switch name {
	case "summary":
		list = append(list, d.summary())
	case "runs":
		list = append(list, d.listing())
	case "speed":
		list, needs = append(list, d.speed()), "two labels with an instance in common"
	case "span":
		list, needs = append(list, d.span()), "runs on several threads that record their span"
	case "machines":
		list, needs = append(list, d.machines()), "runs that record their build"
	case "travel":
		list, needs = append(list, d.travel()), "runs that reach the profit of a known plan whose travel is known"
	case "certificates":
		list, needs = append(list, d.certificates()), "runs with --certify"
	case "formulations":
		list, needs = d.formulations(), "runs of the methods mixed and compact under otherwise equal settings"
	case "cuts":
		list, needs = d.cuts(), "runs of the method compact with different cuts on the same instances"
	case "results":
		list, needs = d.results(), "runs on P or PL instances"
	case "mip":
		list, needs = d.mip(), "runs of topstmin and of another solver on the same P or PL instances"
	case "chao":
		list, needs = append(list, d.chao()), "runs on instances named like p4.2.a"
	case "paper":
		list, needs = slices.Concat(d.formulations(), d.cuts(), d.results(), d.mip(), []Table{d.chao()}), "runs on the paper's instances"
	default:
		return nil, fmt.Errorf("unknown table %q: expected summary, speed, span, travel, certificates, machines, runs, formulations, cuts, results, mip, chao or paper", name)
	}
	if list = filled(list...); len(list) == 0 {
		return nil, fmt.Errorf("the table %s needs %s", name, needs)
	}
	return list, nil
}

func filled(list ...Table) []Table {
	return slices.DeleteFunc(list, func(t Table) bool { return len(t.Rows) == 0 })
}

func (d *Data) setup(label string) record.Setup { return d.runs[label][0].Setup }

// shared returns the runs of the first label on the instances that all the others ran too.
func (d *Data) shared(label string, others ...string) runs {
	return d.runs[label].where(func(r *record.Run) bool {
		return !slices.ContainsFunc(others, func(other string) bool { return d.log.Find(other, r.Instance) == nil })
	})
}

// twins returns the runs of a label on the instances of list, which it must all have run.
func (d *Data) twins(list runs, label string) runs {
	twins := make(runs, len(list))
	for i, r := range list {
		twins[i] = d.log.Find(label, r.Instance)
	}
	return twins
}

// runs is a selection. Its means are NaN when it is empty, which tables show as a dash.
type runs []*record.Run

func (list runs) where(keep func(*record.Run) bool) runs {
	var kept runs
	for _, r := range list {
		if keep(r) {
			kept = append(kept, r)
		}
	}
	return kept
}

// with selects the sound runs of a status.
func (list runs) with(status bnc.Status) runs {
	return list.where(func(r *record.Run) bool { return r.Sound() && r.Status == status })
}

func (list runs) proven() runs { return list.where((*record.Run).Proven) }

func (list runs) variant(name string) runs {
	return list.where(func(r *record.Run) bool { return r.Variant == name })
}

// group is a named part of a selection.
type group struct {
	name string
	runs runs
}

// bySize returns the sizes that have runs, and then "all" if there are several.
func (list runs) bySize() []group {
	var groups []group
	for _, size := range [...]string{"small", "medium", "large"} {
		if part := list.where(func(r *record.Run) bool { return generate.Size(r.Size) == size }); len(part) > 0 {
			groups = append(groups, group{size, part})
		}
	}
	if len(groups) > 1 {
		groups = append(groups, group{"all", list})
	}
	return groups
}

func (list runs) count() string { return strconv.Itoa(len(list)) }

// mean leaves out the runs whose measure is NaN.
func (list runs) mean(measure func(*record.Run) float64) float64 {
	sum, count := 0.0, 0.0
	for _, r := range list {
		if v := measure(r); !math.IsNaN(v) {
			sum += v
			count++
		}
	}
	return sum / count
}

// shiftedMean is the geometric mean of measure + shift, less the shift. The shift keeps the easiest
// instances from weighing as much as the hardest.
func (list runs) shiftedMean(measure func(*record.Run) float64, shift float64) float64 {
	return math.Exp(list.mean(func(r *record.Run) float64 { return math.Log(measure(r) + shift) })) - shift
}

func (list runs) most(measure func(*record.Run) float64) float64 {
	most := math.NaN()
	for _, r := range list {
		if v := measure(r); math.IsNaN(most) || v > most {
			most = v
		}
	}
	return most
}

func (list runs) least(measure func(*record.Run) float64) float64 {
	return -list.most(func(r *record.Run) float64 { return -measure(r) })
}

func seconds(r *record.Run) float64 { return r.Seconds }
func charged(r *record.Run) float64 { return r.Charged() }
func nodes(r *record.Run) float64   { return float64(r.Nodes) }

func gapPercent(r *record.Run) float64 {
	if gap, ok := r.Gap(); ok {
		return 100 * gap
	}
	return math.NaN()
}

// shortfall is the percentage by which a run is below the best known profit: negative for a better
// plan, and 100 for no plan.
func shortfall(r *record.Run) float64 {
	switch {
	case r.BestKnown == nil:
		return math.NaN()
	case r.Profit == nil || !r.Sound():
		return 100
	case *r.BestKnown == 0:
		return 0
	}
	return 100 * (*r.BestKnown - *r.Profit) / *r.BestKnown
}

// none fills a cell that has no value.
const none = "-"

func fixed(v float64, decimals int) string {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return none
	}
	if math.Abs(v) < 0.5/math.Pow10(decimals) {
		v = 0 // not "-0.00"
	}
	return strconv.FormatFloat(v, 'f', decimals, 64)
}

// counted shows a count of which 0 means that it is not known.
func counted(n int64) string {
	if n == 0 {
		return none
	}
	return strconv.FormatInt(n, 10)
}

func optional(v *float64) string {
	if v == nil {
		return none
	}
	return strconv.FormatFloat(*v, 'g', 10, 64)
}
