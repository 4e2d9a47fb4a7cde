package tables

import (
	"slices"

	"github.com/topstmin/topstmin/bench/internal/record"
)

// machines is empty if no run says where it was made.
func (d *Data) machines() Table {
	t := Table{Title: "Builds and machines", Header: []string{"label", "build", "platform", "processor", "cores", "runs"}, TextColumns: 4}
	if !slices.ContainsFunc(d.log.Runs, func(r *record.Run) bool { return r.Origin != record.Origin{} }) {
		return t
	}
	for _, label := range d.labels {
		for left := d.runs[label]; len(left) > 0; {
			o := left[0].Origin
			t.add(label, o.Build, o.Platform, o.Processor, counted(int64(o.Cores)),
				left.where(func(r *record.Run) bool { return r.Origin == o }).count())
			left = left.where(func(r *record.Run) bool { return r.Origin != o })
		}
	}
	return t
}
