package main

import (
	"math"
	"runtime/debug"

	"github.com/spf13/cobra"
)

// leastMemory is what the program takes anyway. Under a soft limit below it, the garbage collector would run without pause.
const leastMemory = 16 << 20

// memoryLimitOf returns the command's --memory-limit, or the largest number if it has none.
func memoryLimitOf(cmd *cobra.Command) int64 {
	if flag := cmd.Flags().Lookup("memory-limit"); flag != nil {
		if limit, ok := flag.Value.(*bytesFlag); ok && *limit > 0 {
			return max(int64(*limit), leastMemory)
		}
	}
	return math.MaxInt64
}

// limitMemory has the garbage collector keep to the command's --memory-limit, unless GOMEMLIMIT is lower already.
func limitMemory(cmd *cobra.Command) {
	if limit := memoryLimitOf(cmd); limit != math.MaxInt64 {
		// The runtime does not count the program's own code, and lets the heap overshoot a little.
		debug.SetMemoryLimit(min(max(limit-limit/16, leastMemory), debug.SetMemoryLimit(-1)))
	}
}
