package main

import (
	"errors"
	"io"
	"runtime"
	"runtime/pprof"

	"github.com/spf13/cobra"

	"github.com/topstmin/topstmin/cmd/topstmin/internal/atomicfile"
)

// profiles are the hidden flags that write profiles for go tool pprof.
type profiles struct{ cpu, memory string }

func (p *profiles) add(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&p.cpu, "cpuprofile", "", "write a CPU profile to this `file`")
	flags.StringVar(&p.memory, "memprofile", "", "write a profile of allocations to this `file`")
	flags.Lookup("cpuprofile").Hidden = true
	flags.Lookup("memprofile").Hidden = true
}

// during returns the error of run, or else that of writing its profiles.
func (p *profiles) during(run func() error) error {
	if err := errors.Join(checkOutput(p.cpu), checkOutput(p.memory)); err != nil {
		return err
	}
	var runErr, cpuErr, memoryErr error
	if p.cpu == "" {
		runErr = run()
	} else {
		cpuErr = atomicfile.Write(p.cpu, func(w io.Writer) error {
			if err := pprof.StartCPUProfile(w); err != nil {
				return err
			}
			defer pprof.StopCPUProfile()
			runErr = run()
			return nil
		})
	}
	if p.memory != "" {
		runtime.GC() // the profile is as of the last collection
		memoryErr = atomicfile.Write(p.memory, func(w io.Writer) error { return pprof.Lookup("allocs").WriteTo(w, 0) })
	}
	if runErr != nil {
		return runErr
	}
	return errors.Join(cpuErr, memoryErr)
}
