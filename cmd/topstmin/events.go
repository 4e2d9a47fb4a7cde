package main

import (
	"bytes"
	"encoding/json"
	"io"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/bnc/result"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/plain"
)

// An eventStream stands in for standard error under --progress json, and writes one event a line.
// schema/event.schema.json describes them.
type eventStream struct {
	mutex sync.Mutex
	out   io.Writer
}

// The kinds of event that hold a message.
const (
	noteEvent    = "note"
	warningEvent = "warning"
	errorEvent   = "error"
)

type event struct {
	Event   string  `json:"event"`
	Seconds float64 `json:"seconds"`
	*standing
	Result  *result.File `json:"result,omitempty"`
	Message string       `json:"message,omitempty"`
}

// standing is the state of a search. A number that is not known yet is null.
type standing struct {
	Profit *float64 `json:"profit"`
	Bound  *float64 `json:"bound"`
	Gap    *float64 `json:"gap"`
	Nodes  int64    `json:"nodes"`
}

// asksForEvents looks for --progress json before the command line is parsed, since an error in it is an event too.
func asksForEvents(args []string) bool {
	if end := slices.Index(args, "--"); end >= 0 {
		args = args[:end]
	}
	style := ""
	for k, arg := range args {
		if value, found := strings.CutPrefix(arg, "--progress="); found {
			style = value
		} else if arg == "--progress" && k+1 < len(args) {
			style = args[k+1]
		}
	}
	return strings.EqualFold(style, "json")
}

// emit drops an event that cannot be written, as there is nowhere left to say so.
func (s *eventStream) emit(e event) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	e.Seconds = time.Since(started).Round(time.Microsecond).Seconds()
	if line, err := json.Marshal(e); err == nil {
		_, _ = s.out.Write(append(plain.JSON(line), '\n'))
	}
}

// Write makes a note of any text, so that nothing but events gets through.
func (s *eventStream) Write(text []byte) (int, error) {
	if message := bytes.TrimSpace(text); len(message) > 0 {
		s.emit(event{Event: noteEvent, Message: string(message)})
	}
	return len(text), nil
}

func (s *eventStream) plan(file *result.File) { s.emit(event{Event: "plan", Result: file}) }

func (s *eventStream) progress(r *bnc.Result) {
	now := &standing{Nodes: r.Stats.Nodes}
	if r.Status.HasPlan() {
		now.Profit, now.Gap = &r.Profit, new(r.Gap())
	}
	if hasBound(r) {
		now.Bound = &r.Bound
	}
	s.emit(event{Event: "progress", standing: now})
}
