// Package rounds runs tasks side by side, repeatably.
//
// A task is a coroutine that counts its own work. In a round each chosen task runs until it has spent what it was
// granted, and pauses there, however deep in a computation. Tasks that touch shared data only between rounds do the
// same on any machine under any load.
package rounds

import (
	"fmt"
	"iter"
	"math"
	"runtime/debug"
	"slices"
	"sync"
	"sync/atomic"
)

// A Task is a computation that can pause.
type Task struct {
	resume func() (struct{}, bool)
	end    func()
	pause  func(struct{}) bool
	halt   *atomic.Bool

	spent   int64
	overlap int64 // the part of spent that threads lent to the task did beside the rest
	until   int64 // the task pauses once its span reaches this
	ended   bool
	crash   string // the panic that ended the body, with its stack
}

// NewTask returns a task that starts to run body in its first round. While halt is set, the task pauses at its next
// call of Spend whatever it was granted. The caller must call End.
func NewTask(halt *atomic.Bool, body func()) *Task {
	t := &Task{halt: halt}
	t.resume, t.end = iter.Pull(func(yield func(struct{}) bool) {
		defer func() {
			if cause := recover(); cause != nil {
				t.crash = fmt.Sprintf("%v\n%s", cause, debug.Stack())
			}
		}()
		t.pause = yield
		body()
	})
	return t
}

// Spend counts work, and pauses if the grant is used up. It returns false once the task is to end.
// Only the task's body may call it.
func (t *Task) Spend(work int64) bool {
	t.spent += work
	if t.span() >= t.until || t.halt.Load() {
		return t.Pause()
	}
	return !t.ended
}

// Overlap notes that so much of the task's work was done by other threads, beside the rest. It does not use up the grant.
func (t *Task) Overlap(work int64) { t.overlap += work }

func (t *Task) span() int64 { return t.spent - t.overlap }

// Pause gives up the rest of the grant. It returns false once the task is to end. Only the task's body may call it.
func (t *Task) Pause() bool {
	if !t.ended && !t.pause(struct{}{}) {
		t.ended = true
	}
	return !t.ended
}

// Spent returns the work counted so far.
func (t *Task) Spent() int64 { return t.spent }

// End lets the body return, and waits for it.
func (t *Task) End() {
	t.until = math.MinInt64
	t.end()
	t.raise()
}

// raise repeats the body's panic, once.
func (t *Task) raise() {
	if crash := t.crash; crash != "" {
		t.crash = ""
		panic(crash)
	}
}

// A Grant lets a task do some work.
type Grant struct {
	Task *Task
	Work int64
}

// Run runs one round on at most the given number of threads. A thread that is done takes the next grant in the list,
// so small grants at its end fill the time that would be spent waiting for the slowest task. It returns the round's span.
//
// A task's panic is raised on the caller's goroutine, where it can be recovered, once the round is over.
func Run(grants []Grant, threads int) (span int64) {
	var next atomic.Int32
	spans := make([]int64, len(grants))
	drain := func() {
		for i := int(next.Add(1)) - 1; i < len(grants); i = int(next.Add(1)) - 1 {
			task := grants[i].Task
			before := task.span()
			task.until = before + grants[i].Work
			task.resume()
			spans[i] = task.span() - before
		}
	}
	var others sync.WaitGroup
	for range min(threads, len(grants)) - 1 {
		others.Go(drain)
	}
	drain()
	others.Wait()
	for _, g := range grants {
		g.Task.raise()
	}
	return Span(spans, threads)
}

// Span returns how long some pieces of work take, if each in turn goes to the first of the threads that is free.
func Span(pieces []int64, threads int) int64 {
	busy := make([]int64, max(min(threads, len(pieces)), 1))
	for _, work := range pieces {
		busy[slices.Index(busy, slices.Min(busy))] += work
	}
	return slices.Max(busy)
}
