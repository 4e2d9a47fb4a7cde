package vroom

import (
	"bytes"
	"errors"
	"io"
	"math"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/scan"
)

// Problem is a problem of VROOM's.
type Problem struct {
	// Instance has a node for each job, in order, and then one for each place where vehicles start or end. A job's
	// profit is priority × (jobs + 1) + 1. Its Fleet has the vehicles in order, and its times are seconds.
	Instance *instance.Instance

	initial              instance.Plan // what the vehicles' steps give, or nil
	jobs                 []job
	vehicles             []vehicle
	durations, distances matrix // distances may be nil
}

// never is the end of a window that does not close.
const never = math.MaxUint32

// A window holds both its ends, in seconds.
type window struct{ from, until int64 }

var always = window{0, never}

type matrix [][]uint32

// A place is a row of the matrices, with the coordinates that a solution repeats.
type place struct {
	index       *int64 // nil at the open end of a route
	coordinates []float64
}

// An entry is a job, a vehicle or a break, as far as they are alike.
type entry struct {
	id          uint64
	description string
	// key and at say where it stands in the file.
	key string
	at  scan.Position
}

// errorf returns the error for a fault in one of the entry's keys.
func (e *entry) errorf(key, format string, args ...any) error {
	return e.at.Errorf(e.key+"."+key, format, args...)
}

type job struct {
	entry
	place
	service, priority int64
	windows           []window // in order
	skills            []int64
	delivery, pickup  []int64
	deliveryKey       string              // delivery, or the older amount
	perType           map[string][]string // the types of vehicles under service_per_type and setup_per_type
}

type vehicle struct {
	entry
	start, end    place
	shift         window
	capacity      []int64
	skills        []int64
	maxTasks      *int64
	pace          int64   // a leg takes so many hundredths of its entry in the matrix
	breaks        []pause // in order
	steps         []plannedStep
	profile, kind string
}

// A pause is a break.
type pause struct {
	entry
	window
	service int64
}

// A plannedStep is a step of a starting plan.
type plannedStep struct {
	entry
	kind string
}

// Read reads a problem. A fault in the content, or a key that is not supported, is an [*instance.InputError]; any
// other error comes from the reader.
func Read(r io.Reader) (*Problem, error) {
	p, err := read(r)
	if fault, ok := errors.AsType[*scan.Error](err); ok {
		return nil, &instance.InputError{Line: int(fault.Line), Column: int(fault.Column), Key: fault.Key, Message: fault.Message}
	}
	return p, err
}

func read(r io.Reader) (*Problem, error) {
	text, err := scan.NewText(r)
	if err != nil {
		return nil, err
	}
	doc, err := parser{scan.NewJSON(text)}.document()
	if text.Err() != nil {
		err = text.Err()
	}
	if err != nil {
		return nil, err
	}
	p, err := doc.check()
	if err != nil {
		return nil, err
	}
	p.Instance = p.translate()
	if err := p.Instance.Validate(); err != nil {
		return nil, err
	}
	if p.initial, err = p.initialPlan(); err != nil {
		return nil, err
	}
	return p, nil
}

// Recognise reports whether a file that begins with head is a problem of VROOM's, rather than an instance.
func Recognise(head []byte) bool {
	text, err := scan.NewText(bytes.NewReader(head))
	if err != nil {
		return false
	}
	s, theirs, ours := scan.NewJSON(text), false, false
	_ = s.Object("", func(key string, _ scan.Position) error { // The head may end anywhere.
		switch key {
		case "nodes", "fleet", "max_duration", "shift_end", "travel_times":
			ours = true
		case "jobs", "shipments", "matrices", "matrix":
			theirs = true
		case "vehicles":
			theirs = theirs || s.Opens('[')
		}
		return s.Skip()
	})
	return theirs && !ours
}
