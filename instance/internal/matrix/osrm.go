// The reply of OSRM's table service.

package matrix

import (
	"encoding/json"
	"strings"

	"github.com/topstmin/topstmin/instance/internal/draft"
	"github.com/topstmin/topstmin/instance/internal/geo"
	"github.com/topstmin/topstmin/instance/internal/scan"
)

func readOSRM(s *scan.JSON, nodes []draft.Node, w draft.Warner) ([][]float64, error) {
	var (
		n           = len(nodes)
		sources     json.RawMessage
		times       [][]float64
		timesAt     scan.Position
		code, cause string
	)
	err := s.Object("a CSV table, or an OSRM reply: an object with durations in seconds", func(key string, at scan.Position) (err error) {
		var t scan.Token
		switch key {
		case "durations":
			if times != nil {
				return at.Errorf(key, "found the key twice, expected it once")
			}
			timesAt = at
			times, err = ReadRows(s)
		case "sources":
			sources, err = s.Raw()
		case "code":
			t, err = s.Expect(scan.String, "a string")
			code = string(t.Text)
		case "message":
			t, err = s.Expect(scan.String, "a string")
			cause = ", with the message " + scan.Quote(string(t.Text))
		default:
			err = s.Skip()
		}
		return err
	})
	if err == nil {
		err = s.Finish()
	}
	switch {
	case err != nil:
		return nil, err
	case code != "" && !strings.EqualFold(code, "Ok"):
		return nil, scan.Position{}.Errorf("code", "found %s%s, expected \"Ok\": the request to OSRM failed", scan.Quote(code), cause)
	case times == nil:
		return nil, scan.Position{}.Errorf("durations", "missing: expected the reply of OSRM's table service, asked with annotations=duration")
	case len(times) != n:
		return nil, timesAt.Errorf("durations", "found %d rows, expected %d, one for each stop", len(times), n)
	case len(times[0]) != n:
		return nil, timesAt.Errorf("durations", "found %d columns, expected %d, one for each stop", len(times[0]), n)
	}
	for _, row := range times {
		for j := range row {
			row[j] /= 60
		}
	}
	warnOfOrder(sources, nodes, w)
	return times, nil
}

// warnOfOrder reports a stop that lies far from the place that OSRM lists for it, as when the stops were sorted later.
func warnOfOrder(sources json.RawMessage, nodes []draft.Node, w draft.Warner) {
	const farKm = 2 // OSRM moves a stop to the nearest road
	var places []struct{ Location []float64 }
	if json.Unmarshal(sources, &places) != nil || len(places) != len(nodes) {
		return
	}
	for i, node := range nodes {
		at := places[i].Location
		if len(at) != 2 || node.Lat == 0 && node.Lon == 0 {
			continue
		}
		if km := geo.EarthRadius * geo.Angle(geo.FromDegrees(node.Lat, node.Lon), geo.FromDegrees(at[1], at[0])); km > farKm {
			w.Warnf(scan.Position{}, "source %d lies %.0f km from stop %d, %s: check that the table has the order of the stops",
				i+1, km, i+1, node.ID.Quote())
			return
		}
	}
}
