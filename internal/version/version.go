// Package version names the release that a program was built from.
package version

import (
	"runtime/debug"
	"sync"
)

const module = "github.com/topstmin/topstmin"

// stamp is set by the release build.
var stamp string

// String returns the version that the release build stamped in, or else the module's, which the go command records in
// this project's binary and in any program that imports it.
func String() string { return find() }

var find = sync.OnceValue(func() string {
	if stamp != "" {
		return stamp
	}
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, m := range append(info.Deps, &info.Main) {
			if m.Path == module && m.Version != "" {
				return m.Version
			}
		}
	}
	return "(devel)"
})
