package instance_test

import (
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
)

// checkReading holds for any input: messages are safe to print, and a fault is typed; or else the instance survives a
// round trip and the preprocessor.
func checkReading(t *testing.T, text string, options instance.ReadOptions) {
	in, messages, err := read(text, options)
	if err != nil {
		require.ErrorAs(t, err, new(*instance.InputError))
		messages = append(messages, err.Error())
	}
	for _, message := range messages {
		require.True(t, utf8.ValidString(message), "%q", message)
		require.False(t, strings.ContainsFunc(message, func(r rune) bool { return !strconv.IsGraphic(r) }), "%q", message)
	}
	if err != nil {
		return
	}
	saved := written(t, in)
	require.Equal(t, saved, written(t, mustRead(t, saved, instance.ReadOptions{})))
	preprocess(t, in)
}

func fuzzInstance(f *testing.F, options instance.ReadOptions, corpus ...string) {
	for _, text := range corpus {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) { checkReading(t, text, options) })
}

func FuzzJSON(f *testing.F) {
	fuzzInstance(f, instance.ReadOptions{}, sampleJSON, sampleFleetJSON, sampleRulesJSON,
		`{"conflicts":[[2,"3"]],"vehicles":1,"max_duration":9,"speed":5,"end":1,"nodes":[{"lat":1,"lon":2},{"lat":1,"lon":2},{"lat":0,"lon":0}]}`)
}

func FuzzChao(f *testing.F) {
	fuzzInstance(f, instance.ReadOptions{}, sampleChao, "2;1;5,5\r\n0;0;0\r\n1,5;1;1\r\n", "title\nn,1\nm,1\ntmax,1\n0,0,0")
}

func FuzzOPLib(f *testing.F) {
	fuzzInstance(f, instance.ReadOptions{}, sampleOPLib, strings.Replace(sampleOPLib, "EUC_2D", "GEO", 1),
		explicitOPLib("LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0\nDISPLAY_DATA_SECTION\n1 0 0 2 0 0 3 0 0 4 8 9"))
}

func FuzzStops(f *testing.F) {
	options := fleet()
	options.Speed = 30
	fuzzInstance(f, options, sampleStops, sampleVisits, "Stop ID\tGPS Lat\tGPS Lon\tService (hours)\tProfit (€)\nD\t1\t2\t-\t€ 5\n", "Monday\nLat;Lon;Profit;note\n1,5;2;1.250,5;\"a\"\"b\"\n0;0;1\ntotal;;1251,5",
		"\xff\xfex\x00\t\x00y\x00\n\x001\x00\t\x002\x00")
}

func FuzzSharedColumns(f *testing.F) {
	options := withColumns(map[string]string{"lat": "GPS", "lon": "GPS", "earliest": "Slot", "latest": "Slot"})
	options.Speed = 30
	fuzzInstance(f, options, "GPS;Slot;service\n52.4° N, 1.1° W;0:10-0:30;1 hour 5 mins\n(52.5, -1);9 am to 1 pm;\n")
}

func FuzzTOPTW(f *testing.F) { fuzzInstance(f, instance.ReadOptions{Vehicles: 1}, sampleTOPTW) }

func FuzzFleet(f *testing.F) {
	f.Add(sampleVisits, sampleVehicles, "")
	f.Add("id;x;y;demand (kg)\nD;0;0;\nA;1,5;2;1.250\n", "Driver;Start time;Hours;Capacity (t)\nAl;8 am;7,5;2\n", "Hours")
	f.Fuzz(func(t *testing.T, stops, vehicles, heading string) {
		options := withFleet(vehicles)
		if heading != "" {
			options.Columns = map[string]string{"max_duration": heading}
		}
		checkReading(t, stops, options)
	})
}

func fuzzMatrix(f *testing.F, corpus ...string) {
	stops := []string{namedStops, "id,profit\n0,0\n1,1\n2,1\n", "id\nbase\n", placedStops, "x,y,name\n0,0,a\n1,1,b\n"}
	for _, text := range corpus {
		for k := range stops {
			f.Add(text, uint8(k))
		}
	}
	f.Fuzz(func(t *testing.T, text string, k uint8) { checkReading(t, stops[int(k)%len(stops)], withMatrix(text)) })
}

func FuzzMatrix(f *testing.F) {
	fuzzMatrix(f, sampleMatrix, "0;1;2\n1,5;0;\n2;4;0\n", "times\nbase 0\n", "from,to,minutes\nbase,007,1\nZoë,base,0:02\n",
		"0\t1.500\tbase\n3\t0\tZoë\nbase\tZoë\n", ",0,1\n0,0,1\n1,1,0\n")
}

func FuzzReply(f *testing.F) {
	corpus := []string{sampleOSRM, `{"code": "NoTable", "message": "none"}`}
	for _, service := range services {
		corpus = append(corpus, service.write(townOf(3), []int{2, 0, 1}, []int{0, 1, 2}))
	}
	fuzzMatrix(f, corpus...)
}
