package main

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"time"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/bnc/result"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/plain"
)

const (
	progressColumns = "%1s %8s %10s %9s %14s %14s %8s\n"
	// A better plan is shown after improvedPause at the soonest. Other rows come a second apart at first, and thin
	// out so that the log of a long run stays short.
	improvedPause = 200 * time.Millisecond
	leastPause    = time.Second
	mostPause     = 30 * time.Second
)

// A progressReport tells of a search now and then: as rows of a table, in which a star marks a better plan, or as events.
type progressReport struct {
	out    io.Writer
	quiet  bool
	fileOf func(*bnc.Result) *result.File

	begun    bool
	lastRow  time.Duration
	improved bool // since the last row
}

func (t *progressReport) update(p bnc.Progress) {
	if p.Improved {
		t.plan(&p.Result)
	}
	elapsed := time.Since(started)
	t.improved = t.improved || p.Improved
	pause := min(max(elapsed/10, leastPause), mostPause)
	if t.improved {
		pause = improvedPause
	}
	if elapsed-t.lastRow >= pause || t.improved && !t.begun {
		t.row(&p.Result, strconv.FormatInt(p.OpenNodes, 10))
	}
}

// finish makes the final result the last plan and the last row.
func (t *progressReport) finish(r *bnc.Result) {
	if r.Status.HasPlan() {
		t.plan(r)
	}
	t.row(r, "-")
	if !t.quiet {
		fmt.Fprintln(t.out)
	}
}

func (t *progressReport) plan(r *bnc.Result) {
	if events, ok := t.out.(*eventStream); ok {
		events.plan(t.fileOf(r))
	}
}

func (t *progressReport) row(r *bnc.Result, open string) {
	elapsed := time.Since(started)
	switch events, asEvents := t.out.(*eventStream); {
	case t.quiet:
	case asEvents:
		events.progress(r)
	default:
		t.print(r, open, elapsed)
	}
	t.begun, t.lastRow, t.improved = true, elapsed, false
}

func (t *progressReport) print(r *bnc.Result, open string, elapsed time.Duration) {
	if !t.begun {
		fmt.Fprintf(t.out, progressColumns, "", "time", "nodes", "open", "profit", "bound", "gap")
	}
	mark, profit, bound, gap := "", "-", "-", "-"
	if t.improved {
		mark = "*"
	}
	if r.Status.HasPlan() {
		profit, gap = plain.Number(r.Profit), plain.Percent(r.Gap())
	}
	if hasBound(r) {
		bound = plain.Number(r.Bound)
	}
	fmt.Fprintf(t.out, progressColumns, mark, fmt.Sprintf("%.2fs", elapsed.Seconds()), strconv.FormatInt(r.Stats.Nodes, 10), open, profit, bound, gap)
}

func hasBound(r *bnc.Result) bool { return !math.IsInf(r.Bound, 0) }
