package pricing

// Within a step of a search the nodes are independent of each other, so several threads can share them out. Each node's
// result, and the sum of the work, are the same whoever does it.

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"slices"
	"sync/atomic"

	"github.com/topstmin/topstmin/bnc/internal/rounds"
)

const (
	// batchNodes is the most nodes that are handled between two reports of work.
	batchNodes = 128
	// leastShared is the work of a batch below which sharing it costs more than it saves.
	leastShared = 40_000
	// handOver is the time that it takes, for each thread, to pass a batch and its labels between the caches.
	handOver = 2000
	// mostSpins is how often a helper looks for the next job before it ends: about half a millisecond.
	mostSpins = 3000
)

// A Clock counts a labeller's work, and lends it threads.
type Clock interface {
	// Spend counts work, and returns false once the search is over.
	Spend(work int64) bool
	// Threads asks for threads, and returns how many may work until the next call of Spend.
	Threads() int
	// Overlap says that so much of the work to be counted next was done side by side with the rest.
	Overlap(work int64)
}

// A worker is one thread's scratch space.
type worker struct {
	*Labeller
	fresh     []label // the labels of one node in one step, the cheapest first
	byTime    []uint64
	places    []int32
	work      int64
	truncated bool
	awake     atomic.Bool // a goroutine runs help for it
	_         [64]byte    // keeps the next worker off this one's cache line
}

// share calls do for each node of a batch, and returns the work done. expected is a guess at that work.
func (l *Labeller) share(batch []int, expected int64, do func(w *worker, i int)) (work int64) {
	threads := 1
	if expected >= leastShared {
		threads = l.clock.Threads()
	}
	for len(l.workers) < threads {
		l.workers = append(l.workers, &worker{Labeller: l})
	}
	if threads > 1 {
		j := &job{batch: batch, do: do, workers: l.workers[:threads], work: make([]int64, len(batch))}
		l.run(j)
		work = l.gather(threads)
		l.overlap += max(work-rounds.Span(j.work, threads)-handOver*int64(threads), 0)
		return work
	}
	// Other tasks wait for this one at the end of a round, so alone it reports after each node.
	for _, i := range batch {
		do(l.workers[0], i)
		if work += l.gather(1); !l.pay() {
			break
		}
	}
	return work
}

// gather takes over what the first few workers have noted, and returns their work.
func (l *Labeller) gather(workers int) (work int64) {
	for _, w := range l.workers[:workers] {
		work, l.truncated = work+w.work, l.truncated || w.truncated
		w.work, w.truncated = 0, false
	}
	l.work += work
	return work
}

// A job is a batch that several workers work through.
type job struct {
	batch      []int
	do         func(w *worker, i int)
	workers    []*worker
	work       []int64 // by node of the batch
	next, done atomic.Int32
	crash      atomic.Pointer[string] // a helper's panic, with its stack
}

func (j *job) drain(w *worker) {
	for k := int(j.next.Add(1)) - 1; k < len(j.batch); k = int(j.next.Add(1)) - 1 {
		before := w.work
		j.do(w, j.batch[k])
		j.work[k] = w.work - before
		j.done.Add(1)
	}
}

func (l *Labeller) run(j *job) {
	l.job.Store(j)
	for _, w := range j.workers[1:] {
		if !w.awake.Swap(true) {
			go w.help()
		}
	}
	for j.drain(j.workers[0]); int(j.done.Load()) < len(j.batch); {
		if crash := j.crash.Load(); crash != nil {
			panic(*crash)
		}
		runtime.Gosched()
	}
}

// help takes part in jobs until none has come for a while. Sleeping between them would cost as much as a step takes.
func (w *worker) help() {
	defer w.awake.Store(false)
	var last *job
	defer func() {
		if cause := recover(); cause != nil {
			last.crash.Store(new(fmt.Sprintf("%v\n%s", cause, debug.Stack())))
		}
	}()
	for idle := 0; idle < mostSpins; idle++ {
		j := w.job.Load()
		if j == last || !slices.Contains(j.workers, w) {
			runtime.Gosched()
			continue
		}
		last, idle = j, 0
		j.drain(w)
	}
}

// shareAll calls do for each of the nodes, in batches that grow for as long as they take little work. It reports whether
// the search may go on.
func (l *Labeller) shareAll(nodes []int, do func(w *worker, i int)) bool {
	const shortBatch = 2_000_000
	for size, work := 4, int64(0); len(nodes) > 0; {
		size = min(size, len(nodes))
		work, nodes = l.share(nodes[:size], work, do), nodes[size:]
		if !l.pay() {
			return false
		}
		if work < shortBatch {
			size, work = 2*size, 2*work
		}
	}
	return true
}
