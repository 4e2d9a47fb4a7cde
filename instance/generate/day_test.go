package generate

import (
	"bytes"
	"context"
	"crypto/sha256"
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/brute"
	"github.com/topstmin/topstmin/internal/paper"
)

func dayOf(t *testing.T, settings DaySettings) *instance.Instance {
	t.Helper()
	in, err := Day(t.Context(), settings)
	require.NoError(t, err, "%+v", settings)
	return in
}

func jsonOf(t *testing.T, in *instance.Instance) []byte {
	t.Helper()
	var text bytes.Buffer
	require.NoError(t, in.WriteJSON(&text))
	return text.Bytes()
}

func countOf(in *instance.Instance, test func(i int) bool) (count int) {
	for i := range in.Nodes {
		if test(i) {
			count++
		}
	}
	return count
}

func TestTheStandardSuitesNeverChange(t *testing.T) {
	for name, want := range map[string]string{"days": "16 d70dcbdca940", "fleets": "10 db09555de373", "rounds": "6 f2b29b728cdc"} {
		suite, err := DaySuite(name, 0)
		require.NoError(t, err)
		hash := sha256.New()
		for _, settings := range suite {
			in := dayOf(t, settings)
			assert.Equal(t, name == "days", paper.Beyond(in) == "", in.Name)
			assert.Positive(t, countOf(in, func(i int) bool { return in.Nodes[i].Mandatory }), in.Name)
			hash.Write(jsonOf(t, in))
		}
		assert.Equal(t, want, fmt.Sprintf("%d %x", len(suite), hash.Sum(nil)[:6]), name)
	}
}

func TestADayHasItsSizeAndSurvivesAFile(t *testing.T) {
	for _, kind := range DayKinds() {
		for _, size := range [][2]int{{1, 1}, {3, 9}, {41, 4}} {
			settings := DaySettings{Kind: kind, Customers: size[0], Vehicles: size[1], Seed: 7}
			in := dayOf(t, settings)
			assert.Equal(t, fmt.Sprintf("%s%d.%d.7", kind, size[0], size[1]), in.Name)
			assert.Equal(t, size, [2]int{countOf(in, in.IsCustomer), in.FleetSize()}, in.Name)

			text := jsonOf(t, in)
			again, err := instance.Read(bytes.NewReader(text), instance.ReadOptions{})
			require.NoError(t, err, in.Name)
			assert.Equal(t, string(text), string(jsonOf(t, again)))
			assert.Equal(t, text, jsonOf(t, dayOf(t, settings)))
			settings.Seed++
			assert.NotEqual(t, in.TravelTimes, dayOf(t, settings).TravelTimes)
		}
	}
}

func TestMandatoryCustomersAlwaysFitOnePlan(t *testing.T) {
	for _, kind := range dayKinds {
		mandatory, optional := 0, 0
		for seed := range uint64(12) {
			d := &day{county: newCounty(newSource(seed, 0), 5), in: &instance.Instance{}}
			kind.fill(d, 5, 1+int(seed%2))
			d.in.MaxDuration /= 2 // so that they compete
			var err error
			d.in.TravelTimes, err = d.roadTimes(t.Context(), d.places)
			require.NoError(t, err)
			require.NoError(t, d.chooseMandatory(t.Context(), 100))
			_, _, feasible := brute.Solve(d.in)
			assert.True(t, feasible, "%s, seed %d", kind.name, seed)
			count := countOf(d.in, func(i int) bool { return d.in.Nodes[i].Mandatory })
			mandatory, optional = mandatory+count, optional+5-count
		}
		assert.Positive(t, mandatory, kind.name)
		assert.Positive(t, optional, kind.name)
	}
}

func TestNursingHasEveryRuleOfARound(t *testing.T) {
	in := dayOf(t, DaySettings{Kind: "nursing"})
	text := string(jsonOf(t, in))
	for _, key := range []string{"windows", "meals", "vehicle", "crew", "min_gap", "max_gap", "same_vehicle", "max_stops", "breaks", "speed_factor"} {
		assert.Contains(t, text, `"`+key+`"`)
	}
	second := slices.IndexFunc(in.Nodes, func(n instance.Node) bool { return n.After != nil })
	assert.Equal(t, in.TravelTimes[second-1], in.TravelTimes[second], "the calls to a client are at one place")
	assert.NotEqual(t, in.TravelTimes[0][1:4], []float64{in.Travel(1, 0), in.Travel(2, 0), in.Travel(3, 0)})
}

func TestBadDays(t *testing.T) {
	for want, settings := range map[string]DaySettings{
		`unknown kind of day "": expected one of billed, `: {},
		"the number of customers is -1":                    {Kind: "care", Customers: -1},
		"the number of customers is 5000":                  {Kind: "care", Customers: 5000},
		"the number of vehicles is 5001":                   {Kind: "care", Vehicles: 5001},
		"with homes and crews, expected at most 5000":      {Kind: "agency", Customers: 4800},
	} {
		_, err := Day(t.Context(), settings)
		require.ErrorContains(t, err, want)
		require.ErrorAs(t, err, new(*instance.InputError))
	}
	_, err := DaySuite("weeks", 0)
	require.ErrorContains(t, err, "expected one of days, fleets, rounds")

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = Day(ctx, DaySettings{Kind: "care"})
	require.ErrorIs(t, err, context.Canceled)
}
