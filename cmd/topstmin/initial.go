package main

import (
	"slices"

	"github.com/spf13/cobra"

	"github.com/topstmin/topstmin/bnc/result"
	"github.com/topstmin/topstmin/instance"
)

// keepFlags say what a new plan must keep of the initial one.
type keepFlags struct {
	now  *float64
	off  []string
	keep bool
}

// add adds the flags. A clock time sets clockTimes.
func (f *keepFlags) add(cmd *cobra.Command, clockTimes *bool) {
	flags := cmd.Flags()
	flags.Var(optionalFlag{&f.now, "time", clockTimes}, "now", "re-plan from this time on, such as 10:30, and keep what --initial has done by then")
	flags.StringArrayVar(&f.off, "off", nil, "give this `vehicle` no more than the visits that it has begun; repeatable")
	flags.BoolVar(&f.keep, "keep", false, "leave the visits of --initial on their vehicles, and place only the others")
	completeWords(cmd, "now")
	completeWords(cmd, "off")
}

// given returns the name of one of the flags that is in use, or "".
func (f *keepFlags) given() string {
	switch {
	case f.now != nil:
		return "--now"
	case f.keep:
		return "--keep"
	case len(f.off) > 0:
		return "--off"
	}
	return ""
}

// check refuses the flags that need an initial plan, if there is none.
func (f *keepFlags) check(initial string) error {
	if name := f.given(); initial == "" && name != "" && name != "--off" {
		return usagef("%s needs the plan that the vehicles follow: add --initial plan.json, a result that solve -o plan.json has saved", name)
	}
	return nil
}

// replan prepares the search from a stored plan, which may be nil. It returns nil if it is an ordinary search.
func (f *keepFlags) replan(cmd *cobra.Command, in *instance.Instance, stored *result.File) (*result.Replan, error) {
	switch {
	case stored == nil && f.given() == "":
		return nil, nil
	case stored == nil:
		stored = new(result.File)
	case len(stored.Routes) == 0 && f.now == nil:
		notef(cmd, "the initial result has no routes to start from")
	}
	options := result.ReplanOptions{
		Now: f.now, Keep: f.keep,
		Note: func(message string) { notef(cmd, "%s", message) }, Warn: func(message string) { warnf(cmd, "%s", message) },
	}
	for _, id := range f.off {
		options.Off = append(options.Off, instance.TextID(id))
	}
	return stored.Replan(in, options)
}

// noteDropped names the customers who had a place in the initial plan and have lost it.
func noteDropped(cmd *cobra.Command, in *instance.Instance, file *result.File) {
	if file.Changes == nil {
		return
	}
	indices := in.Indices()
	for _, id := range file.Changes.Dropped {
		is := func(other instance.ID) bool { return other.String() == id.String() }
		k := slices.IndexFunc(file.Unvisited, func(u result.Unvisited) bool { return is(u.ID) })
		if k < 0 { // It is no customer any more, which has been noted.
			continue
		}
		why := "the new plan uses the time for others"
		switch {
		case file.Unvisited[k].Reason == result.Unreachable:
			why = "it no longer fits any route"
		case in.Nodes[indices[id.String()]].Profit == 0:
			why = "it earns nothing"
		case slices.ContainsFunc(file.Changes.Vehicles, func(v result.VehicleChange) bool {
			return slices.Contains(file.Off, v.Vehicle) && slices.ContainsFunc(v.Removed, is)
		}):
			why = "its vehicle is off, and the new plan has no other for it"
		}
		notef(cmd, "dropped %s, which the initial plan visited: %s", id.Quote(), why)
	}
}
