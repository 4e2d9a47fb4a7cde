package checker

// The first fault ends a check, however deep it is found. So the functions here panic with a stop, and check, which
// alone recovers, returns its error. No code goes on after a fault, and none can forget to pass one on.

import (
	"context"
	"fmt"
	"math/bits"
	"time"
)

// FormatError says that a file is no certificate, or passes a limit.
type FormatError struct {
	Line    int64
	Message string
}

func (e *FormatError) Error() string { return fmt.Sprintf("line %d: %s", e.Line, e.Message) }

// StepError names the first step of a certificate that does not hold for the instance.
type StepError struct {
	Line    int64
	Message string
}

func (e *StepError) Error() string { return fmt.Sprintf("line %d: %s", e.Line, e.Message) }

// stop makes the error of a check from the number of the line in hand.
type stop func(line int64) error

// refuse stops the check because the file is no certificate.
func refuse(format string, args ...any) {
	panic(stop(func(line int64) error { return &FormatError{line, fmt.Sprintf(format, args...)} }))
}

// fail stops the check because a step does not hold.
func fail(format string, args ...any) {
	panic(stop(func(line int64) error { return &StepError{line, fmt.Sprintf(format, args...)} }))
}

// abandon stops the check for a cause outside the file.
func abandon(err error) {
	panic(stop(func(int64) error { return err }))
}

// caught returns the error for the result of recover.
func (m *meter) caught(recovered any) error {
	if s, ok := recovered.(stop); ok {
		return s(m.lines)
	}
	if recovered != nil {
		panic(recovered)
	}
	return nil
}

// The limits of the format.
const (
	maxLine   = 4 << 20
	maxFile   = 16 << 30
	maxDepth  = 10_000
	maxCut    = 1_000_000
	maxMemory = 768 << 20 // Spare capacity and garbage can take the heap to 2.5 times this.
	maxNumber = 1 << 60   // Seven such numbers can be added without a test.
)

// bounded returns x, which must not pass maxNumber in size.
func bounded(x int64) int64 {
	if x > maxNumber || x < -maxNumber {
		overflow()
	}
	return x
}

func overflow() { fail("a value passes 2^60 units") }

// times returns a·b.
func times(a, b int64) int64 { return scaled(a, b, 0) }

// scaled returns ⌊a·b / 2^shift⌋.
func scaled(a, b int64, shift uint) int64 {
	high, low := bits.Mul64(uint64(max(a, -a)), uint64(max(b, -b)))
	size := high<<(64-shift) | low>>shift
	if high>>shift != 0 || size > maxNumber {
		overflow()
	}
	if (a < 0) == (b < 0) {
		return int64(size)
	}
	if low&(1<<shift-1) != 0 {
		size++
	}
	return -int64(size)
}

// meter counts what a check has read, done and stored.
type meter struct {
	ctx      context.Context
	progress func(lines, bytes int64)
	reported time.Time

	lines, bytes  int64
	unseen        int   // the work since the last look
	kept, scratch int64 // bytes that outlast the line in hand, and those of that line and its case
}

// work counts steps of a few nanoseconds each.
func (m *meter) work(steps int) {
	m.unseen += steps
	if m.unseen > 1<<18 {
		m.look()
	}
}

// look stops the check if its context has ended, and reports progress when that is due.
func (m *meter) look() {
	m.unseen = 0
	if err := m.ctx.Err(); err != nil {
		abandon(err)
	}
	if m.progress != nil && time.Since(m.reported) > 200*time.Millisecond {
		m.reported = time.Now()
		m.progress(m.lines, m.bytes)
	}
}

// keep counts memory until it is given back, with a negative size.
func (m *meter) keep(size int64) {
	m.kept += size
	m.borrow(0)
}

// borrow counts memory until the next line.
func (m *meter) borrow(size int64) {
	m.scratch += size
	if m.kept+m.scratch > maxMemory {
		refuse("the check needs more than the limit of %d MiB of memory", maxMemory>>20)
	}
}
