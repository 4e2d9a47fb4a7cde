package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"runtime/debug"
	"strings"
	"syscall"
	"time"
)

// started is the moment from which a time limit counts.
var started = time.Now()

// windDown is how long further signals are taken for echoes of the first. Some supervisors send two at once.
const windDown = time.Second

// A short run collects garbage at the usual rate. One that lasts has a large heap of mostly plain numbers, which is
// cheap to scan, so from thriftAfter on it lets garbage grow to only thriftyGarbage percent of that.
const thriftAfter, thriftyGarbage = 3 * time.Second, 20

func main() { os.Exit(runProcess()) }

func runProcess() (code int) {
	root := newRootCommand()
	if strings.TrimSuffix(filepath.Base(os.Args[0]), ".exe") == "vroom" {
		root.SetArgs(append([]string{"vroom"}, os.Args[1:]...))
	} else if asksForEvents(os.Args[1:]) {
		root.SetErr(&eventStream{out: os.Stderr})
	}
	// Left to the runtime, a panic would exit with the code of bad input.
	defer func() {
		if cause := recover(); cause != nil {
			say(root, errorEvent, fmt.Sprintf("internal error: %v\n%s", cause, debug.Stack()))
			code = exitFailure
		}
	}()
	// A closed pipe becomes an error from Write, so that files are still saved.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	if os.Getenv("GOGC") == "" {
		time.AfterFunc(thriftAfter, func() { debug.SetGCPercent(thriftyGarbage) })
	}
	ctx, release := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, func() { time.AfterFunc(windDown, release) })
	return execute(ctx, root)
}
