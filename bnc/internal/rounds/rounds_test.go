package rounds_test

import (
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/topstmin/topstmin/bnc/internal/rounds"
)

// counter returns a task that counts steps of 10 units of work, and sets the count to -1 when it ends.
func counter(halt *atomic.Bool, steps *int) *rounds.Task {
	var task *rounds.Task
	task = rounds.NewTask(halt, func() {
		for *steps++; task.Spend(10); {
			*steps++
		}
		*steps = -1
	})
	return task
}

func TestEachTaskDoesWhatItWasGrantedOnAnyNumberOfThreads(t *testing.T) {
	for _, threads := range []int{1, 2, 8} {
		var halt atomic.Bool
		steps := make([]int, 3)
		var grants []rounds.Grant
		for i, work := range []int64{100, 5, 1000} {
			grants = append(grants, rounds.Grant{Task: counter(&halt, &steps[i]), Work: work})
		}
		rounds.Run(grants, threads)
		rounds.Run(grants[:2], threads)
		assert.Equal(t, []int{20, 2, 100}, steps)
		assert.Equal(t, int64(200), grants[0].Task.Spent())
		for _, g := range grants {
			g.Task.End()
		}
		assert.Equal(t, []int{-1, -1, -1}, steps)
	}
}

func TestHaltCutsAGrantShort(t *testing.T) {
	var halt atomic.Bool
	steps := 0
	task := counter(&halt, &steps)
	defer task.End()
	halt.Store(true)
	rounds.Run([]rounds.Grant{{Task: task, Work: 1 << 60}}, 1)
	assert.Equal(t, 1, steps)
}

func TestAPanicOnAnyThreadReachesTheCaller(t *testing.T) {
	for faulty := range 3 {
		var halt atomic.Bool
		steps := make([]int, 3)
		grants := make([]rounds.Grant, 3)
		for i := range grants {
			grants[i] = rounds.Grant{Task: counter(&halt, &steps[i]), Work: 100}
		}
		grants[faulty].Task.End()
		grants[faulty].Task = rounds.NewTask(&halt, func() { panic("a slip") })
		func() {
			defer func() { assert.Regexp(t, `(?s)^a slip\n.*rounds_test\.go`, recover()) }()
			rounds.Run(grants, 3)
		}()
		assert.Equal(t, 20, steps[0]+steps[1]+steps[2])
		for _, g := range grants {
			g.Task.End()
		}
	}
}

func TestTheSpanOfARoundIsItsLongestThread(t *testing.T) {
	var halt atomic.Bool
	steps := make([]int, 3)
	var shared *rounds.Task
	shared = rounds.NewTask(&halt, func() {
		for shared.Overlap(30); shared.Spend(40); {
			shared.Overlap(30)
		}
	})
	grants := []rounds.Grant{{Task: shared, Work: 100}}
	for i, work := range []int64{50, 30, 40} {
		grants = append(grants, rounds.Grant{Task: counter(&halt, &steps[i]), Work: work})
	}
	assert.Equal(t, int64(120), rounds.Run(grants, 2))
	assert.Equal(t, int64(400), shared.Spent())
	assert.Equal(t, int64(220), rounds.Run(grants, 1))
	assert.Equal(t, int64(100), rounds.Run(grants, 6))
	for _, g := range grants {
		g.Task.End()
	}
}
