package main

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"time"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/plain"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/render"
)

const (
	progressColumns = "%1s %8s %10s %9s %14s %14s %8s\n"
	// A better plan is shown after improvedPause at the soonest. Other rows come a second apart at first, and thin
	// out so that the log of a long run stays short.
	improvedPause = 200 * time.Millisecond
	leastPause    = time.Second
	mostPause     = 30 * time.Second
)

// progressTable prints a row now and then while a search runs. A star marks a better plan.
type progressTable struct {
	out      io.Writer
	begun    bool
	lastRow  time.Duration
	improved bool // since the last row
}

func (t *progressTable) update(p bnc.Progress, elapsed time.Duration) {
	t.improved = t.improved || p.Improved
	pause := min(max(elapsed/10, leastPause), mostPause)
	if t.improved {
		pause = improvedPause
	}
	if elapsed-t.lastRow >= pause || t.improved && !t.begun {
		t.row(&p.Result, strconv.FormatInt(p.OpenNodes, 10), elapsed)
	}
}

func (t *progressTable) finish(r *bnc.Result, elapsed time.Duration) {
	t.row(r, "-", elapsed)
	fmt.Fprintln(t.out)
}

func (t *progressTable) row(r *bnc.Result, open string, elapsed time.Duration) {
	if !t.begun {
		fmt.Fprintf(t.out, progressColumns, "", "time", "nodes", "open", "profit", "bound", "gap")
	}
	mark, profit, bound, gap := "", "-", "-", "-"
	if t.improved {
		mark = "*"
	}
	if r.Status.HasPlan() {
		profit, gap = plain.Number(r.Profit), render.Percent(r.Gap())
	}
	if !math.IsInf(r.Bound, 0) {
		bound = plain.Number(r.Bound)
	}
	fmt.Fprintf(t.out, progressColumns, mark, fmt.Sprintf("%.2fs", elapsed.Seconds()), strconv.FormatInt(r.Stats.Nodes, 10), open, profit, bound, gap)
	t.begun, t.lastRow, t.improved = true, elapsed, false
}
