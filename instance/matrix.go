// Travel times from a file of their own: the reply of OSRM's table service, or a square CSV table.

package instance

import (
	"strings"

	"github.com/topstmin/topstmin/instance/internal/scan"
)

// readMatrix returns the travel times between the nodes of an instance, in their order.
func readMatrix(text *scan.Text, in *Instance, w warner) ([][]float64, error) {
	head := text.Head()
	first := strings.TrimLeft(head, " \t\n")
	if strings.HasPrefix(first, "{") || strings.HasPrefix(strings.Join(strings.Fields(first[:min(len(first), 64)]), ""), "[[") {
		return readOSRM(scan.NewJSON(text), len(in.Nodes))
	}
	return readTable(text, preamble(head), in, w)
}

func readOSRM(s *scan.JSON, n int) ([][]float64, error) {
	var (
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
			times, err = readJSONMatrix(s)
		case "code":
			t, err = s.Expect(scan.String, "a string")
			code = string(t.Text)
		case "message":
			t, err = s.Expect(scan.String, "a string")
			cause = ", with the message " + quote(string(t.Text))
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
		return nil, faultf("code", "found %s%s, expected \"Ok\": the request to OSRM failed", quote(code), cause)
	case times == nil:
		return nil, faultf("durations", "missing: expected the reply of OSRM's table service, asked with annotations=duration")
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
	return times, nil
}
