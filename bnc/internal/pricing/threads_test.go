package pricing

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAHelpersPanicReachesTheLabellersGoroutine(t *testing.T) {
	l := new(Labeller)
	l.clock = clock{threads: 2}
	helped := make(chan struct{})
	defer func() { assert.Regexp(t, `(?s)^a slip\n.*threads_test\.go`, recover()) }()
	l.share([]int{1, 2}, leastShared, func(w *worker, _ int) {
		if w != l.workers[0] {
			close(helped)
			panic("a slip")
		}
		<-helped
	})
}
