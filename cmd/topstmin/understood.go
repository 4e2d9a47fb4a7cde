package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/topstmin/topstmin/cmd/topstmin/internal/plain"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/clock"
)

// understood says in a line how an instance was read, so that a wrong guess shows before any time is spent on it.
func understood(in *instance.Instance) string {
	shifts := make([]instance.Shift, max(1, len(in.Fleet)))
	terminals := map[int]bool{}
	var starts, ends []int
	for v := range shifts {
		s := in.Shift(v)
		shifts[v], terminals[s.Start], terminals[s.End] = s, true, true
		starts, ends = append(starts, s.Start), append(ends, s.End)
	}
	customers, mandatory := 0, 0
	for i := range in.Nodes {
		if terminals[i] {
			continue
		}
		if customers++; in.Nodes[i].Mandatory {
			mandatory++
		}
	}
	line := plain.Count(customers, "customer")
	if mandatory > 0 {
		line += fmt.Sprintf(" (%d mandatory)", mandatory)
	}
	line += ", " + plain.Count(in.FleetSize(), "vehicle") + " from " + placesText(in, starts)
	if slices.Equal(starts, ends) {
		line += " and back"
	} else {
		line += " to " + placesText(in, ends)
	}
	return line + ", " + hoursText(in, shifts)
}

// placesText names the first few of some starts or ends.
func placesText(in *instance.Instance, nodes []int) string {
	const named = 3
	var names []string
	seen := map[int]bool{}
	for _, i := range nodes {
		switch {
		case seen[i]:
		case i == instance.OpenEnd:
			names = append(names, "the last stop")
		default:
			names = append(names, in.ID(i).Quote())
		}
		seen[i] = true
	}
	if len(names) > named {
		names = append(names[:named-1], fmt.Sprintf("%d other places", len(names)-named+1))
	}
	if last := len(names) - 1; last > 0 {
		return strings.Join(names[:last], ", ") + " or " + names[last]
	}
	return names[0]
}

func hoursText(in *instance.Instance, shifts []instance.Shift) string {
	text := plain.Number
	if in.ClockTimes {
		text = clock.Exact
	}
	from, until, alike := shifts[0].From, shifts[0].Until, true
	for _, s := range shifts {
		from, until, alike = min(from, s.From), max(until, s.Until), alike && s.From == from && s.Until == until
	}
	switch {
	case !alike:
		return "in shifts between " + text(from) + " and " + text(until)
	case from == 0 && !in.ClockTimes:
		return "within " + text(until)
	}
	return "from " + text(from) + " until " + text(until)
}
