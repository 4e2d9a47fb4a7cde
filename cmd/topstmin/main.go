package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"
	"time"
)

// started is the moment from which a time limit counts.
var started = time.Now()

// windDown is how long further signals are taken for echoes of the first. Some supervisors send two at once.
const windDown = time.Second

func main() { os.Exit(runProcess()) }

func runProcess() (code int) {
	// Left to the runtime, a panic would exit with the code of bad input.
	defer func() {
		if cause := recover(); cause != nil {
			fmt.Fprintf(os.Stderr, "topstmin: internal error: %v\n%s", cause, debug.Stack())
			code = exitFailure
		}
	}()
	// A closed pipe becomes an error from Write, so that files are still saved.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	ctx, release := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, func() { time.AfterFunc(windDown, release) })
	return execute(ctx, newRootCommand())
}
