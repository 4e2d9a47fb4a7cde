// The values that have parts: windows, kinds of load, lists of vehicles, ties between visits, and breaks. Each notes in
// places where its parts are.

package jsonfile

import (
	"fmt"
	"math"

	"github.com/topstmin/topstmin/instance/internal/draft"
	"github.com/topstmin/topstmin/internal/scan"
)

var (
	afterKeys = []string{"id", "min_gap", "max_gap", "same_vehicle"}
	breakKeys = []string{"duration", "earliest", "latest"}
)

// list reads an array of at most so many things.
func (r *reader) list(key, things string, limit int, places map[string]scan.Position, item func(key string) error) error {
	return r.Array("an array of "+things, func(k int) error {
		if k == limit {
			return draft.TooMany(things, limit, r.Path(), r.Position())
		}
		key := fmt.Sprintf("%s[%d]", key, k)
		places[key] = r.Position()
		return item(key)
	})
}

// part reads the object under a key, which must have the required members.
func (r *reader) part(key, expected string, known, required []string, places map[string]scan.Position, value func(key string) error) error {
	at, own := r.Position(), map[string]scan.Position{}
	if err := r.members(expected, known, own, value); err != nil {
		return err
	}
	for member, place := range own {
		places[key+"."+member] = place
	}
	for _, member := range required {
		if _, given := own[member]; !given {
			return at.Errorf(r.Path()+"."+member, "missing: expected %s", expected)
		}
	}
	return nil
}

func (r *reader) windows(places map[string]scan.Position) (windows []draft.Window, err error) {
	const expected = `a pair of times, such as ["9:00", "11:00"]`
	err = r.list("windows", "windows", draft.MaxWindows, places, func(key string) error {
		times, count := [2]float64{0, math.Inf(1)}, 0
		err := r.Array(expected, func(k int) (err error) {
			switch count++; {
			case k == len(times):
				err = places[key].Errorf(r.Path(), "found more than two times, expected %s", expected)
			case r.Opens('n'):
				_, err = r.Expect(scan.Null, "a time, or null for no limit")
			default:
				times[k], err = r.time()
			}
			return err
		})
		if err == nil && count < len(times) {
			err = places[key].Errorf(r.Path(), "found fewer than two times, expected %s", expected)
		}
		windows = append(windows, draft.Window{Earliest: times[0], Latest: times[1]})
		return err
	})
	if err == nil && windows == nil {
		err = places["windows"].Errorf(r.Path(), "found no windows, expected at least one, or null for any time")
	}
	return windows, err
}

// loads reads a demand or a capacity for each kind.
func (r *reader) loads(key string, places map[string]scan.Position) (map[string]float64, error) {
	loads := map[string]float64{}
	return loads, r.Object("", func(kind string, at scan.Position) (err error) {
		if _, repeated := loads[kind]; repeated {
			return at.Errorf(r.Path(), "found the kind %s twice, expected it once", scan.Quote(kind))
		}
		if len(loads) == draft.MaxKinds {
			return draft.TooMany("kinds of load", draft.MaxKinds, r.Path(), at)
		}
		places[key+"."+kind] = r.Position()
		loads[kind], err = r.number()
		return err
	})
}

func (r *reader) vehicleList(places map[string]scan.Position) (ids []draft.ID, err error) {
	err = r.list("vehicle", "vehicles", draft.MaxFleet, places, func(string) error {
		id, err := r.id()
		ids = append(ids, id)
		return err
	})
	if err == nil && ids == nil {
		err = places["vehicle"].Errorf(r.Path(), "found no vehicles, expected at least one, or null for any")
	}
	return ids, err
}

func (r *reader) after(places map[string]scan.Position) (*draft.After, error) {
	after := &draft.After{}
	return after, r.part("after", `an object such as {"id": "A", "min_gap": 120}`, afterKeys, afterKeys[:1], places, func(key string) (err error) {
		switch key {
		case "id":
			var id draft.ID
			id, err = r.id()
			after.ID = id.Text
		case "min_gap":
			after.MinGap, err = r.time()
		case "max_gap":
			after.MaxGap = new(float64)
			*after.MaxGap, err = r.time()
		default:
			after.SameVehicle, err = r.boolean()
		}
		return err
	})
}

func (r *reader) breaks(places map[string]scan.Position) ([]draft.Break, error) {
	const expected = `a break such as {"duration": 30, "earliest": "11:30", "latest": "13:30"}`
	breaks := []draft.Break{}
	err := r.list("breaks", "breaks", draft.MaxBreaks, places, func(key string) error {
		times := map[string]float64{}
		err := r.part(key, expected, breakKeys, []string{"duration", "latest"}, places, func(key string) (err error) {
			times[key], err = r.time()
			return err
		})
		if _, closes := times["latest"]; err == nil && !closes {
			err = places[key+".latest"].Errorf(r.Path()+".latest", "found null, expected the time by which the break begins")
		}
		breaks = append(breaks, draft.Break{Duration: times["duration"], Earliest: times["earliest"], Latest: times["latest"]})
		return err
	})
	return breaks, err
}
