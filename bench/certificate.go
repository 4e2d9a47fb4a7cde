package bench

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/topstmin/topstmin/bench/internal/record"
	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/bnc/certificate"
	"github.com/topstmin/topstmin/instance"
)

// checkCertificate writes a result's certificate to a temporary file and checks it. One that does not prove the result's
// bound is a fault of the run.
func checkCertificate(ctx context.Context, in *instance.Instance, result *bnc.Result, run *record.Run) (err error) {
	if result.Certificate == nil {
		run.Faults = append(run.Faults, "has no certificate")
		return nil
	}
	file, err := os.CreateTemp("", "topstmin-*.cert")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, file.Close(), os.Remove(file.Name())) }()

	began, buffer := time.Now(), bufio.NewWriter(file)
	size, err := result.Certificate.WriteTo(buffer)
	if err := errors.Join(err, buffer.Flush()); err != nil {
		return err
	}
	written := time.Now()
	bound, err := certificate.Check(ctx, in, io.NewSectionReader(file, 0, size), nil)
	run.Certificate = &record.Certificate{Bytes: size, WriteSeconds: written.Sub(began).Seconds(), CheckSeconds: time.Since(written).Seconds()}
	switch fault, refused := errors.AsType[*certificate.Error](err); {
	case refused:
		run.Faults = append(run.Faults, "has a certificate that fails at "+fault.Error())
	case err != nil:
		return err
	case bound > result.Bound:
		run.Faults = append(run.Faults, fmt.Sprintf("claims the bound %v, but its certificate proves %v", result.Bound, bound))
	}
	return nil
}
