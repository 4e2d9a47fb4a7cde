package page

import (
	"cmp"
	"slices"

	"github.com/topstmin/topstmin/cmd/topstmin/internal/agenda"
)

// A remark is a cell of one of the planner's own columns.
type remark struct{ Heading, Text string }

func (b *board) Remarks(v *agenda.Visit) []remark {
	var remarks []remark
	for _, note := range b.notes {
		if text := note.Of(v); text != "" {
			remarks = append(remarks, remark{note.Heading, text})
		}
	}
	return remarks
}

// A card shows a place with all its calls, in the order of time.
type card struct {
	Number int
	Name   string
	// Remarks are those that all its calls share.
	Remarks []remark
	Calls   []call
}

type call struct {
	*agenda.Visit
	Progress string
	Crew     []agenda.Vehicle
	Remarks  []remark
}

// Cards returns one for each place that has customers.
func (b *board) Cards() []card {
	var cards []card
	for p, place := range b.places {
		c := card{Number: p, Name: place.Name}
		for _, i := range place.Nodes {
			if len(b.Calls[i]) == 0 {
				continue
			}
			first := call{Visit: b.Calls[i][0], Progress: b.Progress(b.Calls[i][0]), Remarks: b.Remarks(b.Calls[i][0])}
			if first.Route != nil {
				first.Crew = append([]agenda.Vehicle{first.Route.Driver}, first.With...)
			}
			c.Calls = append(c.Calls, first)
		}
		if len(c.Calls) > 0 {
			c.shareRemarks()
			slices.SortStableFunc(c.Calls, func(a, b call) int { return cmp.Compare(a.time(), b.time()) })
			cards = append(cards, c)
		}
	}
	return cards
}

// time returns when the call begins or, if it is left out, when it could have.
func (c call) time() float64 {
	if windows := agenda.Windows(c.Node); c.Route == nil && windows != nil {
		return windows[0].Earliest
	}
	return c.Begin()
}

func (c *card) shareRemarks() {
	for _, r := range c.Calls[0].Remarks {
		if !slices.ContainsFunc(c.Calls, func(other call) bool { return !slices.Contains(other.Remarks, r) }) {
			c.Remarks = append(c.Remarks, r)
		}
	}
	for k := range c.Calls {
		c.Calls[k].Remarks = slices.DeleteFunc(c.Calls[k].Remarks, func(r remark) bool { return slices.Contains(c.Remarks, r) })
	}
}

// A cause is why some customers are left out.
type cause struct {
	Why    string
	Visits []*agenda.Visit
}

// LeftOut groups the customers on no route. Those that a re-plan dropped come first, and then the most profitable.
func (b *board) LeftOut() []cause {
	var causes []cause
	index := map[string]int{}
	for _, v := range slices.SortedStableFunc(slices.Values(b.Left), func(u, v *agenda.Visit) int {
		return cmp.Or(cmp.Compare(v.Change, u.Change), cmp.Compare(v.Node.Profit, u.Node.Profit))
	}) {
		why := b.Why(v)
		if _, known := index[why]; !known {
			index[why], causes = len(causes), append(causes, cause{Why: why})
		}
		causes[index[why]].Visits = append(causes[index[why]].Visits, v)
	}
	return causes
}
