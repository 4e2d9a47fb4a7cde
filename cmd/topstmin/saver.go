package main

import (
	"io"
	"time"

	"github.com/spf13/cobra"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/atomicfile"
)

// savePause spares a memory card the burst of better plans with which a search begins.
// After a slow write, as of a large workbook, the pause is pausePerWrite times as long as that took, so that saving
// leaves the processor to the search.
const savePause, pausePerWrite = 100 * time.Millisecond, 10

// A saver keeps a file up to date with the best plan, on a goroutine of its own so that a slow disk does not hold
// up the search. Of the plans found during one write, only the last is saved.
type saver struct {
	latest   chan *bnc.Result
	stopping chan struct{}
	stopped  chan struct{}
}

// startSaver returns a saver for path. It saves nothing to a stream, where results would pile up.
func startSaver(cmd *cobra.Command, path string, write func(io.Writer, *bnc.Result) error) *saver {
	s := &saver{make(chan *bnc.Result, 1), make(chan struct{}), make(chan struct{})}
	if atomicfile.IsStream(path) {
		close(s.stopped)
		return s
	}
	warned := false
	go s.run(func(r *bnc.Result) {
		err := atomicfile.Write(path, func(w io.Writer) error { return write(w, r) })
		if err != nil && !warned {
			warnf(cmd, "%v; the search goes on", err)
			warned = true
		}
	})
	return s
}

func (s *saver) run(save func(*bnc.Result)) {
	defer close(s.stopped)
	for pause := savePause; ; {
		select {
		case <-s.stopping:
			return
		case <-time.After(pause):
		}
		select {
		case <-s.stopping:
			return
		case r := <-s.latest:
			began := time.Now()
			save(r)
			pause = max(savePause, pausePerWrite*time.Since(began))
		}
	}
}

// offer never blocks. Only one goroutine may call it.
func (s *saver) offer(r *bnc.Result) {
	select {
	case <-s.latest:
	default:
	}
	s.latest <- r
}

// stop waits for a write that is under way, which could otherwise land on top of the final result.
func (s *saver) stop() {
	close(s.stopping)
	<-s.stopped
}
