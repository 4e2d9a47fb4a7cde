package vroom

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/instance"
)

const twoJobs = `{"vehicles": [{"id": 1, "start_index": 0}],
"jobs": [{"id": 1, "location_index": 1},
 {"id": 2, "location_index": 1}],
"matrices": {"car": {"durations": [[0, 5], [5, 0]]}}}`

// edited returns twoJobs with each first text of a pair replaced by the second.
func edited(t *testing.T, pairs ...string) string {
	t.Helper()
	problem := twoJobs
	for k := 0; k < len(pairs); k += 2 {
		require.Contains(t, problem, pairs[k])
		problem = strings.Replace(problem, pairs[k], pairs[k+1], 1)
	}
	return problem
}

func onVehicle(keys string) []string {
	return []string{`"start_index": 0`, `"start_index": 0, ` + keys}
}
func onJob(keys string) []string { return []string{`"id": 2`, `"id": 2, ` + keys} }

func TestErrorsNamePlaceAndCause(t *testing.T) {
	const refused = "topstmin does not support "
	for want, edits := range map[string][]string{
		"3:23: jobs[1].service: found -1, expected a whole number from 0 to 4294967295": onJob(`"service": -1`),
		`jobs[1].service: found the string "5"`:                                         onJob(`"service": "5"`),
		"jobs[1].skills[0]: found 4294967296":                                           onJob(`"skills": [4294967296]`),
		"jobs[1].id: found a repeated key":                                              onJob(`"id": 3`),
		"jobs[1].time_windows[0]: the window ends before it begins":                     onJob(`"time_windows": [[2, 1]]`),
		"jobs[1].time_windows[0]: found 1 times":                                        onJob(`"time_windows": [[2]]`),
		"jobs[1].location: found 1 numbers":                                             onJob(`"location": [2]`),
		"jobs[1].amount: found 1 amounts, expected 0":                                   onJob(`"amount": [1]`),
		"jobs[1].pickup[8]: found more than the limit of 8":                             onJob(`"pickup": [1,1,1,1,1,1,1,1,1]`),
		"3:2: jobs[1].id: found 1 again":                                                {`"id": 2`, `"id": 1`},
		"jobs[1]: the key id is missing":                                                {`"id": 2,`, ``},
		"jobs[0].location_index: found 2, expected a row of the matrix, from 0 to 1":    {`"location_index": 1`, `"location_index": 2`},
		"jobs[0].location_index: missing":                                               {`"location_index": 1`, `"location": [1, 2]`},
		"jobs[0].location_index: found 1, expected a row of the matrix, from 0 to 0":    {`"durations"`, `"distances": [[0]], "durations"`},
		"vehicles[0].start_index: missing, expected it or end_index":                    {`, "start_index": 0`, ``},
		"vehicles[0].end_index: missing":                                                onVehicle(`"end": [1, 2]`),
		"vehicles[0].speed_factor: found 0":                                             onVehicle(`"speed_factor": 0`),
		"vehicles[0].breaks[1].id: found 1 again":                                       onVehicle(`"breaks": [{"id": 1}, {"id": 1}]`),
		"vehicles[0].steps[0].id: found 7, expected the id of a job":                    onVehicle(`"steps": [{"type": "job", "id": 7}]`),
		`vehicles[0].steps[0].type: found "pickup"`:                                     onVehicle(`"steps": [{"type": "pickup", "id": 1}]`),
		"vehicles[0].steps: the starting plan breaks a rule":                            onVehicle(`"steps": [{"type": "job", "id": 1}, {"type": "job", "id": 1}]`),
		"vehicles: found none":                                                          {`{"id": 1, "start_index": 0}`, ``},
		"matrices.car.durations[1]: found a row of 1, expected 2":                       {`[5, 0]`, `[5]`},
		"matrices.car.durations: found 1 rows of 2":                                     {`, [5, 0]`, ``},
		"matrices.car.durations[0][1]: found null":                                      {`[0, 5]`, `[0, null]`},

		"vehicles[0].max_travel_time: " + refused:        onVehicle(`"max_travel_time": 9`),
		"vehicles[0].max_distance: " + refused:           onVehicle(`"max_distance": 9`),
		"vehicles[0].costs.per_km: " + refused:           onVehicle(`"costs": {"per_km": 1}`),
		"vehicles[0].breaks[0].max_load: " + refused:     onVehicle(`"breaks": [{"id": 1, "max_load": []}]`),
		"vehicles[0].breaks[0].time_windows: " + refused: onVehicle(`"breaks": [{"id": 1, "time_windows": [[0, 1], [5, 6]]}]`),
		"jobs[1].service_per_type: " + refused:           append(onVehicle(`"type": "van"`), onJob(`"service_per_type": {"van": 1}`)...),
		"vehicles[1].profile: " + refused:                {`0}]`, `0}, {"id": 2, "end_index": 0, "profile": "bike"}]`},
		"matrices: " + refused + "asking a routing":      onVehicle(`"profile": "bike"`),
		"matrices: " + refused + "a matrix of costs":     {`"durations"`, `"costs": [[0]], "durations"`},
	} {
		_, err := Read(strings.NewReader(edited(t, edits...)))
		require.ErrorAs(t, err, new(*instance.InputError), want)
		assert.ErrorContains(t, err, want)
	}
}

func TestKeysThatChangeNothingAreTaken(t *testing.T) {
	plain, err := Read(strings.NewReader(twoJobs))
	require.NoError(t, err)
	for _, edits := range [][]string{
		onJob(`"setup": 0, "setup_per_type": {"van": 5}, "amount": [1], "pickup": []`),
		onVehicle(`"costs": {"fixed": 0, "per_hour": 3600}, "type": "car", "profile": "", "steps": [{"type": "start", "service_at": 5}]`),
		{`"matrices": {`, `"shipments": [], "matrix": [[1]], "matrices": {"bike": {"costs": [[0]]}, `},
		append(onVehicle(`"profile": "bike"`), `"car"`, `"bike"`),
	} {
		p, err := Read(strings.NewReader(edited(t, edits...)))
		require.NoError(t, err)
		assert.Equal(t, plain.Instance, p.Instance, edits)
	}
}

func TestRecognise(t *testing.T) {
	for head, want := range map[string]bool{
		twoJobs: true, `{"options": {}, "matrix": [[0, 1`: true, "\ufeff" + `{"vehicles": [{"id`: true,
		`{"vehicles": 2, "max`: false, `{"vehicles": [], "max_duration": 9}`: false, `{"vehicles": [{}], "nodes": [`: false, `{"metadata": {"jobs": 1}`: false, "jobs,x,y\n": false, "": false,
	} {
		assert.Equal(t, want, Recognise([]byte(head)), head)
	}
}

// FuzzRead also holds whatever is read to a round trip through JSON, and each of its plans to VROOM's timing.
func FuzzRead(f *testing.F) {
	paths, err := filepath.Glob("../../../../testdata/cases/vroom/*.json")
	require.NoError(f, err)
	for _, path := range paths {
		if !strings.HasSuffix(path, ".out.json") {
			data, err := os.ReadFile(path)
			require.NoError(f, err)
			f.Add(data)
		}
	}
	f.Add([]byte(everyKey))
	f.Fuzz(func(t *testing.T, data []byte) {
		p, err := Read(bytes.NewReader(data))
		if err != nil {
			require.ErrorAs(t, err, new(*instance.InputError))
			return
		}
		var converted bytes.Buffer
		require.NoError(t, p.Instance.WriteJSON(&converted))
		_, err = instance.Read(&converted, instance.ReadOptions{})
		require.NoError(t, err)

		plan := make(instance.Plan, len(p.vehicles))
		for i := range p.jobs {
			v := i % len(plan)
			if plan[v] = append(plan[v], i); len(p.Instance.Check(plan)) > 0 {
				plan[v] = plan[v][:len(plan[v])-1]
			}
		}
		require.NoError(t, p.WriteSolution(io.Discard, &bnc.Result{Plan: plan}, 0, 0))
	})
}
