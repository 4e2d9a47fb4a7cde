package main

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/bnc/certificate"
	"github.com/topstmin/topstmin/bnc/result"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/plain"
	"github.com/topstmin/topstmin/instance"
)

// askForCertificate has the search certify its bound, if the flag is given. It refuses beforehand what would lose a file,
// or prove something other than it seems to.
func (s *solveCommand) askForCertificate(cmd *cobra.Command, path, input string) error {
	if !cmd.Flags().Changed("certificate") {
		return nil
	}
	if name := s.keep.given(); name != "" {
		return usagef("a certificate cannot cover %s, for it speaks of all plans of the instance: solve without one", name)
	}
	taken := func(o output) bool { return sameFile(o.path, path) || filepath.Clean(o.path) == filepath.Clean(path) }
	if isStandardOutput(path) || slices.ContainsFunc(s.outputs, taken) {
		return usagef("--certificate is %q: expected a file of its own", path)
	}
	s.settings.Certify = true
	return checkOutput(path, s.source.files(input, s.initial)...)
}

func writeCertificate(cmd *cobra.Command, path string, found *bnc.Result) error {
	if found.Certificate == nil {
		return nil
	}
	return writeOutput(cmd, path, func(w io.Writer) error {
		_, err := found.Certificate.WriteTo(w)
		return err
	})
}

// checkCertificate adds to a finding whether the certificate at path proves the result's bound.
func checkCertificate(cmd *cobra.Command, path string, in *instance.Instance, file *result.File, found *finding) error {
	proven, err := await(cmd.Context(), path, func() (*float64, error) {
		r, err := openInput(cmd, path)
		if err != nil {
			return nil, err
		}
		defer r.Close()
		bound, err := certificate.Check(cmd.Context(), in, r, checkProgress(cmd, path))
		return &bound, err
	})
	fault, refused := errors.AsType[*certificate.Error](err)
	if refused && fault.Malformed {
		return usagef("%s is no certificate: %w", inputName(path), fault)
	}
	if err != nil && !refused {
		return err
	}
	if found.Profit == nil {
		found.Faults = []string{} // That it holds no plan is no fault in a result with a proof.
	}
	var claim string
	switch {
	case refused:
		found.Faults = append(found.Faults, plain.Line("the certificate fails at "+fault.Error()))
	case math.IsInf(*proven, -1):
		claim = "that no plan keeps all rules"
	case file.Status == bnc.Infeasible:
		found.Faults = append(found.Faults, "the certificate proves a bound of "+exactly(*proven)+", and not that there is no plan")
	case file.Bound != nil && *file.Bound < *proven:
		found.Faults = append(found.Faults,
			"the certificate proves a bound of "+exactly(*proven)+", and not the result's "+exactly(*file.Bound))
	case found.Profit != nil && *proven <= *found.Profit:
		claim = "that no plan earns more"
	default:
		claim = "that no plan earns more than " + plain.Number(*proven)
	}
	if found.summary != "" {
		found.summary += "; "
	}
	found.summary += "the certificate proves " + claim
	return nil
}

func exactly(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }

// checkProgress returns what tells of a long check now and then.
func checkProgress(cmd *cobra.Command, path string) func(certificate.Progress) {
	began, last := time.Now(), leastPause
	size := int64(0)
	if info, err := os.Stat(path); err == nil && path != standardStream {
		size = info.Size()
	}
	return func(p certificate.Progress) {
		elapsed := time.Since(began)
		if elapsed-last < min(max(elapsed/5, leastPause), mostPause) {
			return
		}
		last = elapsed
		place := fmt.Sprintf("line %d", p.Lines)
		if size > 0 {
			place += fmt.Sprintf(", %d%% of the file", 100*p.Bytes/size)
		}
		cmd.PrintErrf("checking the certificate: %s, after %.0f s\n", place, elapsed.Seconds())
	}
}
