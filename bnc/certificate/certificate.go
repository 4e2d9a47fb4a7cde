// Package certificate checks the proofs that bnc.Solve gives with Settings.Certify. docs/certificates.md defines them.
//
// The check trusts the instance and nothing else. It uses no code of the solver, and does not link it.
package certificate

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/checker"
)

// Error says at which line a certificate is refused, and why.
type Error struct {
	Line    int64
	Message string
	// Malformed is set if the file is no certificate, or is beyond the limits. Otherwise a step of it does not hold.
	Malformed bool
}

func (e *Error) Error() string { return fmt.Sprintf("line %d: %s", e.Line, e.Message) }

// Progress is how much of a certificate has been read.
type Progress struct {
	Lines, Bytes int64
}

// Check reads a certificate, and returns the bound that it proves: no plan earns more by over 1e-6, or by a relative
// 1e-14 if that is more. The bound is -Inf if it proves that there is no plan.
//
// The error is an [*Error], an *instance.InputError for an invalid instance, or that of the reader or the context.
// Progress may be nil, and is otherwise called a few times a second.
func Check(ctx context.Context, in *instance.Instance, r io.Reader, progress func(Progress)) (bound float64, err error) {
	if err := in.Validate(); err != nil {
		return math.Inf(1), err
	}
	var report func(lines, bytes int64)
	if progress != nil {
		report = func(lines, bytes int64) { progress(Progress{lines, bytes}) }
	}
	claim, err := checker.Check(ctx, in, r, report)
	if fault, ok := errors.AsType[*checker.FormatError](err); ok {
		err = &Error{Line: fault.Line, Message: fault.Message, Malformed: true}
	} else if fault, ok := errors.AsType[*checker.StepError](err); ok {
		err = &Error{Line: fault.Line, Message: fault.Message}
	}
	switch {
	case err != nil:
		return math.Inf(1), err
	case claim.Infeasible:
		return math.Inf(-1), nil
	}
	return claim.Bound, nil
}
