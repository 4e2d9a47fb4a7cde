package bench

import (
	"cmp"
	"io"
	"strings"

	"github.com/topstmin/topstmin/bench/internal/record"
	"github.com/topstmin/topstmin/bench/internal/tables"
)

// Report holds the runs of one or more logs.
type Report struct{ data *tables.Data }

// Load merges logs, such as the shards of a campaign. Of two runs of one label on one instance the
// later counts. Runs are checked against each other, and against the CSV files of known values.
func Load(logs, known []string) (*Report, error) {
	log, err := record.Read(logs...)
	if err != nil {
		return nil, err
	}
	values, err := record.ReadKnown(known...)
	if err != nil {
		return nil, err
	}
	if len(log.Runs) == 0 && len(log.Campaigns) == 0 {
		return nil, inputErrorf("found no runs in %q", logs)
	}
	return &Report{tables.New(log, values)}, nil
}

// Missing returns the number of runs that were asked for, in any shard, and are in no log.
func (r *Report) Missing() int { return len(r.data.Missing) }

// Faulty returns the number of runs that failed, broke a rule, or contradict a known value or the
// plan of another run.
func (r *Report) Faulty() int { return len(r.data.Faulty()) }

// Write writes tables as "text" (the default), "markdown", "csv" or "latex". The names are summary,
// speed, span, travel, certificates, machines, runs, formulations, cuts, results, mip and chao; "paper" stands
// for those of the last five that have data, and no name for those of the first six. Tables of faulty and
// missing runs follow, if there are any.
func (r *Report) Write(w io.Writer, format string, names ...string) error {
	render, err := tables.Renderer(cmp.Or(strings.ToLower(format), "text"))
	if err != nil {
		return inputErrorf("%v", err)
	}
	list, err := r.data.Tables(names)
	if err != nil {
		return inputErrorf("%v", err)
	}
	_, err = io.WriteString(w, render(list))
	return err
}

// Plot draws, for each label, the number of instances proven within a time, as "svg", "png" or "pdf".
func (r *Report) Plot(w io.Writer, format string) error {
	if format != "svg" && format != "png" && format != "pdf" {
		return inputErrorf("unknown picture format %q: expected svg, png or pdf", format)
	}
	return r.data.Plot(w, format)
}
