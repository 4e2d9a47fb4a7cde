// Package matrix reads travel times from a file of their own: the reply of OSRM's table service, or a square CSV table.
package matrix

import (
	"strings"

	"github.com/topstmin/topstmin/instance/internal/draft"
	"github.com/topstmin/topstmin/instance/internal/scan"
)

// Read returns the travel times between the nodes of a draft, in their order.
func Read(text *scan.Text, d *draft.Draft, w draft.Warner) ([][]float64, error) {
	head := text.Head()
	first := strings.TrimLeft(head, " \t\n")
	if strings.HasPrefix(first, "{") || strings.HasPrefix(strings.Join(strings.Fields(first[:min(len(first), 64)]), ""), "[[") {
		return readOSRM(scan.NewJSON(text), d.Nodes, w)
	}
	return readTable(text, scan.Preamble(head), d, w)
}
