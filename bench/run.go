package bench

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/topstmin/topstmin/bench/internal/record"
	"github.com/topstmin/topstmin/bnc"
)

// Campaign is a run of each contender on each instance of a suite.
type Campaign struct {
	Suite      Suite
	Contenders []Contender
	// Known names CSV files of known values, with the columns instance and best_known, and maybe
	// vehicles, proved and travel.
	Known []string
	// Log names the file to append to. Runs that it already holds are not made again. A pipe or
	// a terminal only takes the lines.
	Log string
	// Output takes the lines if there is no Log.
	Output io.Writer
	// Progress, if set, gets a line for people after each run.
	Progress io.Writer
}

// ErrFaults is wrapped by the error of Run when every run was made and logged, but some failed,
// broke a rule or contradicted a known value.
var ErrFaults = errors.New("some runs are faulty")

// Run makes the runs one after another, all contenders on one instance before the next, so that a
// change in the machine's load falls on them alike. If ctx ends, the run under way is not logged.
func Run(ctx context.Context, c Campaign) (err error) {
	r := runner{Campaign: c, log: &record.Log{}}
	if r.Progress == nil {
		r.Progress = io.Discard
	}
	if err := r.prepare(); err != nil {
		return err
	}
	if c.Log != "" {
		file, log, openErr := record.Resume(ctx, c.Log)
		if openErr != nil {
			return openErr
		}
		defer func() { err = errors.Join(err, file.Close()) }()
		r.Output, r.log = file, log
	}
	if err := r.checkFiles(ctx); err != nil {
		return err
	}
	if err := r.announce(); err != nil {
		return err
	}
	for _, m := range r.shard {
		if err := r.runInstance(ctx, m); err != nil {
			return err
		}
	}
	if r.faulty > 0 {
		return fmt.Errorf("%w: %d of %d", ErrFaults, r.faulty, r.total())
	}
	return nil
}

type runner struct {
	Campaign
	all, shard   []member
	known        record.Table
	log          *record.Log
	done, faulty int
}

func (r *runner) total() int { return len(r.shard) * len(r.Contenders) }

func (r *runner) prepare() (err error) {
	if len(r.Contenders) == 0 || r.Log == "" && r.Output == nil {
		return inputErrorf("a campaign needs a contender, and a log or an output")
	}
	r.Contenders = slices.Clone(r.Contenders)
	for i, c := range r.Contenders {
		if c, err = c.resolve(); err != nil {
			return err
		}
		if slices.ContainsFunc(r.Contenders[:i], func(d Contender) bool { return d.Label == c.Label }) {
			return inputErrorf("two contenders have the label %q", c.Label)
		}
		r.Contenders[i] = c
	}
	if r.all, err = r.Suite.members(); err != nil {
		return err
	}
	for position, m := range r.all {
		if r.Suite.inShard(position) {
			r.shard = append(r.shard, m)
		}
	}
	r.known, err = record.ReadKnown(r.Known...)
	return err
}

func (r *runner) finished(c Contender, m member) *record.Run {
	if run := r.log.Find(c.Label, m.name); run != nil && run.Error == "" {
		return run
	}
	return nil
}

// checkFiles reads every file and compares it with the log, so that a mistake shows now and not hours on.
func (r *runner) checkFiles(ctx context.Context) error {
	unlisted, foreign := 0, 0
	for _, m := range r.shard {
		if err := ctx.Err(); err != nil {
			return err
		}
		_, description, err := m.load()
		if err != nil {
			return err
		}
		if _, ok := r.known.Of(&description); !ok {
			unlisted++
		}
		for _, c := range r.Contenders {
			if err := r.log.Admits(c.describe(description)); err != nil {
				return record.FileError(r.Log, err)
			}
			if run := r.finished(c, m); run != nil {
				r.done++
				if run.Origin != record.Here() {
					foreign++
				}
				if !run.Sound() {
					r.faulty++
				}
			}
		}
	}
	if len(r.Known) > 0 && unlisted > 0 {
		fmt.Fprintf(r.Progress, "%d of %d instances are in no table of known values\n", unlisted, len(r.shard))
	}
	if r.done > 0 {
		fmt.Fprintf(r.Progress, "%d of %d runs are in the log already\n", r.done, r.total())
	}
	if foreign > 0 {
		fmt.Fprintf(r.Progress, "%d of them come from another build or machine: to keep those apart, use a new label\n", foreign)
	}
	return nil
}

// announce logs the runs of all shards, so that any one shard can tell a report what is missing.
func (r *runner) announce() error {
	var campaign record.Campaign
	for _, c := range r.Contenders {
		campaign.Labels = append(campaign.Labels, c.Label)
	}
	for _, m := range r.all {
		campaign.Instances = append(campaign.Instances, m.name)
	}
	if r.log.Announced(campaign) {
		return nil
	}
	return record.WriteCampaign(r.Output, campaign)
}

func (r *runner) runInstance(ctx context.Context, m member) error {
	for _, c := range r.Contenders {
		if r.finished(c, m) != nil {
			continue
		}
		// Each contender gets its own copy, in case one changes it.
		in, description, err := m.load()
		if err != nil {
			return err
		}
		run := c.describe(description)
		if err := c.measure(ctx, in, run); errors.Is(err, bnc.ErrSettings) {
			return inputErrorf("%s: %v", record.Printable(m.name), err)
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		known, _ := r.known.Of(run)
		run.BestKnown, run.KnownTravel = known.Profit, known.Travel
		run.Faults = append(run.Faults, known.Contradictions(run)...)
		if err := record.WriteRun(r.Output, run); err != nil {
			return err
		}
		r.done++
		if !run.Sound() {
			r.faulty++
		}
		r.show(run)
	}
	return nil
}

func (r *runner) show(run *record.Run) {
	var line strings.Builder
	fmt.Fprintf(&line, "[%*d/%d] %-20s %-15s %-10s %8.3f s", len(fmt.Sprint(r.total())), r.done, r.total(),
		record.Printable(run.Instance), record.Printable(run.Label), run.Status, run.Seconds)
	if run.Profit != nil {
		fmt.Fprintf(&line, "  profit %.10g", *run.Profit)
	}
	if run.Bound != nil && run.Status != bnc.Optimal {
		fmt.Fprintf(&line, "  bound %.6g", *run.Bound)
	}
	if run.BestKnown != nil {
		fmt.Fprintf(&line, "  known %.10g", *run.BestKnown)
	}
	if run.KnownTravel != nil && run.Travel != nil {
		fmt.Fprintf(&line, "  travel %.6g  known %.6g", *run.Travel, *run.KnownTravel)
	}
	if c := run.Certificate; c != nil {
		fmt.Fprintf(&line, "  certificate %d bytes, checked in %.3f s", c.Bytes, c.CheckSeconds)
	}
	for _, fault := range run.Faults {
		fmt.Fprintf(&line, "  FAULT: %s", fault)
	}
	if run.Error != "" {
		fmt.Fprintf(&line, "  ERROR: %s", record.Printable(run.Error))
	}
	fmt.Fprintln(r.Progress, line.String())
}
