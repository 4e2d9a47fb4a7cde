package routes

import (
	"fmt"
	"os"
	"strconv"
	"sync"
	"time"
)

var tuned sync.Map

func tune(name string, value float64) float64 {
	if v, ok := tuned.Load(name); ok {
		return v.(float64)
	}
	if v, err := strconv.ParseFloat(os.Getenv("T_"+name), 64); err == nil {
		value = v
	}
	tuned.Store(name, value)
	return value
}

var began, tracing = time.Now(), tune("trace", 0)
var traceWork int64

func trace(format string, args ...any) {
	if tracing > 0 {
		fmt.Fprintf(os.Stderr, "%6.2f w%6d %s\n", time.Since(began).Seconds(), traceWork/1e6, fmt.Sprintf(format, args...))
	}
}
