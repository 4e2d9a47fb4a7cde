package formulation

import (
	"math"
	"strconv"

	"github.com/topstmin/topstmin/instance"
)

var columnPrefix = [...]string{Visit: "y", Travel: "x", Time: "z", RouteID: "v", Above: "u", Rank: "o"}

// No prefix starts with an e, which some readers of LP files take for an exponent.
var rowPrefix = [...]string{
	Departures: "depart", Enter: "arrive", Leave: "leave", Once: "once", Flow: "flow",
	TimeUpper: "late", TimeLower: "soon", FirstLower: "firstlo", FirstUpper: "firstup",
	ForwardLower: "forwardlo", ForwardUpper: "forwardup", ApartAbove: "above", ApartBelow: "below",
	Conflict: "conflict", Load: "load", Ordering: "order", Unservable: "unservable",
}

// baseColumn is fixed at 1 in every file. It carries the base profit, since not every reader takes a
// constant in the objective, and it gives an empty row or an empty model a term.
const baseColumn = "base"

// ColumnName returns the name that files give a column, such as x_3_7 or y_3_r2. Customers appear by
// their position in the instance, from 1; s is the start and t the end.
func (m *Model) ColumnName(j int) string {
	return m.name(columnPrefix[m.Columns[j].Kind], m.Columns[j].Subject)
}

func (m *Model) rowName(i int) string { return m.name(rowPrefix[m.Rows[i].Kind], m.Rows[i].Subject) }

func (m *Model) name(prefix string, s Subject) string {
	name := append(make([]byte, 0, 32), prefix...)
	for _, node := range [...]int{int(s.I), int(s.J)} {
		switch node {
		case Absent:
		case 0:
			name = append(name, "_s"...)
		case m.net.Size() - 1:
			name = append(name, "_t"...)
		default:
			name = strconv.AppendInt(append(name, '_'), int64(m.net.Original(node)+1), 10)
		}
	}
	if s.Vehicle != Absent {
		name = strconv.AppendInt(append(name, "_r"...), int64(s.Vehicle+1), 10)
	}
	return string(name)
}

// legend returns the comment lines that open a file. The user's text appears only here, quoted as
// ASCII and folded, because readers have fixed line buffers.
func (m *Model) legend(in *instance.Instance, objective string) []string {
	const width = 100
	form := "compact"
	if m.settings.Mixed {
		form = "mixed"
	}
	lines := []string{
		"The " + form + " model of " + strconv.QuoteToASCII(in.Name) + ", written by topstmin.",
		objective,
		"y_i visits customer i, x_i_j drives an arc, z_i_j is the time used halfway through the service at j.",
		"s is the start, t the end, and r1, r2, ... are vehicles. Customers that fit no route are left out.",
	}
	for k := 1; k <= m.customers(); k++ {
		i := m.net.Original(k)
		lines = append(lines, "Customer "+strconv.Itoa(i+1)+" has the id "+strconv.QuoteToASCII(in.Nodes[i].ID.String()))
	}
	if len(m.net.Rules()) > 0 {
		lines = append(lines, "A vehicle's times count from its leaving the start. It has no variables for what it cannot do.")
	}
	for v := 0; v < len(in.Fleet) && m.settings.Mixed; v++ {
		lines = append(lines, "Vehicle r"+strconv.Itoa(v+1)+" has the id "+strconv.QuoteToASCII(in.VehicleID(v).String()))
	}
	var folded []string
	for _, line := range lines {
		for ; len(line) > width; line = line[width:] {
			folded = append(folded, line[:width])
		}
		folded = append(folded, line)
	}
	return folded
}

// number writes the shortest text that reads back as the same float64.
func number(v float64) string { return strconv.FormatFloat(v, 'g', -1, 64) }

// relation returns a row's sense as -1 (at most), 0 (equal) or 1 (at least), and its right-hand side.
func (r *Row) relation() (sense int, side float64) {
	switch {
	case r.Lower == r.Upper:
		return 0, r.Lower
	case math.IsInf(r.Lower, -1):
		return -1, r.Upper
	}
	return 1, r.Lower
}
