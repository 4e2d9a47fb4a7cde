package vroom

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/instance"
)

const everyKey = `{
 "vehicles": [
  {"id": 7, "description": "van", "end_index": 0, "end": [2.5, 48], "capacity": [9, 9], "skills": [1], "max_tasks": 2, "speed_factor": 0.5,
   "time_window": [100, 900], "breaks": [{"id": 0, "description": "tea", "service": 50, "time_windows": [[330, 330]]}],
   "steps": [{"type": "job", "id": 18446744073709551615}, {"type": "break", "id": 0}]},
  {"id": 7, "start_index": 0, "capacity": [0, 0]}],
 "jobs": [
  {"id": 18446744073709551615, "description": "shop", "location_index": 1, "location": [2, 48.5, 30], "service": 10, "priority": 3,
   "pickup": [4, 1], "skills": [1], "time_windows": [[300, 400], [0, 50]]},
  {"id": 0, "description": "farm", "location_index": 1, "pickup": [10, 0]}],
 "matrices": {"car": {"durations": [[0, 40], [40, 0]], "distances": [[0, 1000], [800, 0]]}}}`

func TestSolutionWithEveryKey(t *testing.T) {
	p, err := Read(strings.NewReader(everyKey))
	require.NoError(t, err)
	found, err := p.Solve(t.Context(), Effort{})
	require.NoError(t, err)
	var out strings.Builder
	require.NoError(t, p.WriteSolution(&out, &found, 0, 0))
	const (
		totals = `"delivery":[0,0],"amount":[0,0],"pickup":[4,1],"setup":0,"service":60,"duration":80,"waiting_time":0,"priority":3,"distance":800,"violations":[]`
		shop   = `"location":[2,48.5],"location_index":1`
		id     = `18446744073709551615`
	)
	assert.Equal(t, `{"code":0,"summary":{"cost":80,"routes":1,"unassigned":1,`+totals+
		`,"computing_times":{"loading":0,"solving":0,"routing":0},"topstmin":{"status":"optimal","gap":0}},`+
		`"unassigned":[{"id":0,"location_index":1,"type":"job","description":"farm"}],`+
		`"routes":[{"vehicle":7,"cost":80,"description":"van",`+totals+`,"steps":[`+
		`{"type":"start",`+shop+`,"setup":0,"service":0,"waiting_time":0,"load":[0,0],"arrival":300,"duration":0,"violations":[],"distance":0},`+
		`{"type":"job","description":"shop",`+shop+`,"id":`+id+`,"setup":0,"service":10,"waiting_time":0,"job":`+id+`,"load":[4,1],"arrival":300,"duration":0,"violations":[],"distance":0},`+
		`{"type":"break","description":"tea","id":0,"setup":0,"service":50,"waiting_time":0,"load":[4,1],"arrival":330,"duration":20,"violations":[],"distance":200},`+
		`{"type":"end","location":[2.5,48],"location_index":0,"setup":0,"service":0,"waiting_time":0,"load":[4,1],"arrival":440,"duration":80,"violations":[],"distance":800}]}]}`+"\n",
		out.String())
}

// randomProblem has one vehicle and three jobs, with small times so that they often meet a limit exactly.
func randomProblem(random *rand.Rand) string {
	window := func(from, length int) string {
		from += random.IntN(length)
		return fmt.Sprintf("[%d,%d]", from, from+random.IntN(length))
	}
	var jobs, breaks, rows []string
	for i := range 3 {
		windows := []string{window(0, 25), window(0, 8) + "," + window(24, 8), "[0,4294967295]"}[random.IntN(3)]
		jobs = append(jobs, fmt.Sprintf(`{"id":%d,"location_index":%d,"service":%d,"time_windows":[%s]}`, i, random.IntN(3), random.IntN(5), windows))
		rows = append(rows, fmt.Sprintf("[%d,%d,%d]", random.IntN(7), random.IntN(7), random.IntN(7)))
	}
	for b := range random.IntN(4) {
		breaks = append(breaks, fmt.Sprintf(`{"id":%d,"service":%d,"time_windows":[%s]}`, b, random.IntN(6), window(8*b, 10)))
	}
	ends := []string{`"start_index":0`, `"end_index":1`, `"start_index":0,"end_index":1`}[random.IntN(3)]
	shift := []string{"", fmt.Sprintf(`"time_window":[%d,%d],`, random.IntN(5), 25+random.IntN(25))}[min(random.IntN(4), 1)]
	return fmt.Sprintf(`{"vehicles":[{"id":1,%s,%s"speed_factor":%v,"breaks":[%s]}],"jobs":[%s],"matrix":[%s]}`,
		ends, shift, []float64{1, 1, 0.5, 3}[random.IntN(4)], strings.Join(breaks, ","), strings.Join(jobs, ","), strings.Join(rows, ","))
}

var problems = flag.Int("problems", 800, "the number of random problems to time")

// The instance must allow just the routes that VROOM's rules do, or a proof of it says nothing of the problem.
func TestInstanceAllowsTheRoutesThatVROOMDoes(t *testing.T) {
	random, feasible := rand.New(rand.NewPCG(3, 4)), map[bool]int{}
	for range *problems {
		text := randomProblem(random)
		p, err := Read(strings.NewReader(text))
		if err != nil {
			require.ErrorContains(t, err, "the break does not fit", text)
			continue
		}
		plan := instance.Plan{random.Perm(3)[:1+random.IntN(3)]}
		_, _, allowed := p.newTrip(&p.vehicles[0], plan[0]).schedule()
		require.Equal(t, allowed, len(p.Instance.Check(plan)) == 0, "%v in %s", plan, text)
		if feasible[allowed]++; allowed {
			var out bytes.Buffer
			require.NoError(t, p.WriteSolution(&out, &bnc.Result{Plan: plan}, 0, 0))
			var s solution
			require.NoError(t, json.Unmarshal(out.Bytes(), &s))
			require.NoError(t, keepsTheRules(p, s.Routes[0]), "%s\n%s", text, &out)
		}
	}
	assert.Greater(t, min(feasible[true], feasible[false]), *problems/6)
}

// keepsTheRules checks the written steps of a route against the first vehicle of a problem whose ids are positions.
func keepsTheRules(p *Problem, r route) error {
	v, free, driven := &p.vehicles[0], r.Steps[0].Arrival, int64(0)
	breaks, from := v.breaks, v.start
	for _, s := range r.Steps {
		windows, to := []window{v.shift}, v.end
		switch s.Type {
		case "break":
			windows, breaks = []window{breaks[0].window}, breaks[1:]
		case "job":
			windows, to = p.jobs[*s.ID].windows, p.jobs[*s.ID].place
		}
		if s.Type == "job" || s.Type == "end" {
			driven, from = driven+v.pace*p.durations.between(from, to), to
		}
		begin, inTime := s.Arrival+s.WaitingTime, false
		for _, w := range windows {
			inTime = inTime || w.from <= begin && begin <= w.until
		}
		if !inTime || s.Arrival < free || s.WaitingTime < 0 {
			return fmt.Errorf("the %s at %d is out of its time", s.Type, s.Arrival)
		}
		free = begin + s.Service
	}
	// Each step may cut off a part of a second.
	if lost := driven/hundredths - r.Duration; len(breaks) > 0 || lost != 0 && (v.pace%hundredths == 0 || max(lost, -lost) > int64(len(r.Steps))) {
		return fmt.Errorf("%d breaks are missed, and %d s of travel", len(breaks), lost)
	}
	return nil
}
