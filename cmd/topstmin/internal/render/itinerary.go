package render

import (
	"encoding/csv"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/topstmin/topstmin/cmd/topstmin/internal/plain"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/result"
	"github.com/topstmin/topstmin/instance"
)

// Itinerary writes CSV with a row for each stop of each route, and then one for each customer left out.
func Itinerary(w io.Writer, in *instance.Instance, f *result.File) error {
	header := []string{"route", "stop", "id", "status", "arrival", "departure", "profit", "mandatory", "group"}
	switch in.Coordinates {
	case instance.Planar:
		header = append(header, "x", "y")
	case instance.Geographic:
		header = append(header, "lat", "lon")
	}
	rows := [][]string{header}
	for _, v := range visits(in, f) {
		node := in.Nodes[v.node]
		var route, stop, arrival, departure string
		if v.route > 0 {
			route, stop = strconv.Itoa(v.route), strconv.Itoa(v.stop)
			arrival, departure = plain.Number(v.arrival), plain.Number(v.departure)
		}
		profit, mandatory := "", ""
		if in.IsCustomer(v.node) {
			profit, mandatory = inFull(node.Profit), strconv.FormatBool(node.Mandatory)
		}
		row := []string{route, stop, plain.Cell(in.ID(v.node).String()), v.status, arrival, departure, profit, mandatory, plain.Cell(node.Group)}
		switch in.Coordinates {
		case instance.Planar:
			row = append(row, inFull(node.X), inFull(node.Y))
		case instance.Geographic:
			row = append(row, inFull(node.Lat), inFull(node.Lon))
		}
		rows = append(rows, row)
	}
	// Without a byte-order mark, spreadsheets on Windows read UTF-8 in their own code page.
	if strings.ContainsFunc(strings.Join(slices.Concat(rows...), ""), func(r rune) bool { return r > unicode.MaxASCII }) {
		header[0] = "\uFEFF" + header[0]
	}
	return csv.NewWriter(w).WriteAll(rows)
}

func inFull(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }
