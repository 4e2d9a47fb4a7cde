package jsonfile

import (
	"errors"

	"github.com/topstmin/topstmin/instance/internal/draft"
	"github.com/topstmin/topstmin/internal/clock"
	"github.com/topstmin/topstmin/internal/scan"
)

func (r *reader) number() (float64, error) {
	t, err := r.Token()
	if err != nil {
		return 0, err
	}
	return r.Float(t, "a number")
}

// positive reads a speed.
func (r *reader) positive(expected string) (float64, error) {
	at := r.Position()
	v, err := r.number()
	if err == nil && v <= 0 {
		err = at.Errorf(r.Path(), "found %v, expected %s above 0", v, expected)
	}
	return v, err
}

func (r *reader) count(least, most int) (int, error) {
	at := r.Position()
	v, err := r.number()
	if err != nil {
		return 0, err
	}
	return draft.Count(v, least, most, r.Path(), at)
}

func (r *reader) vehicles() (int, error) {
	at := r.Position()
	v, err := r.number()
	if err != nil {
		return 0, err
	}
	return draft.VehicleCount(v, "vehicles", at)
}

// label reads a name or a group.
func (r *reader) label() (string, error) {
	t, err := r.Token()
	if err != nil || t.Kind == scan.Null {
		return "", err
	}
	if t.Kind == scan.String {
		return string(t.Text), nil
	}
	if id, ok := draft.WholeNumberID(string(t.Text)); ok && t.Kind == scan.Number {
		return id.Text, nil
	}
	return "", r.Unexpected(t, "a string")
}

func (r *reader) id() (draft.ID, error) {
	t, err := r.Token()
	if err != nil {
		return draft.ID{}, err
	}
	return r.idOf(t)
}

func (r *reader) idOf(t scan.Token) (draft.ID, error) {
	if t.Kind == scan.String && len(t.Text) > 0 {
		return draft.TextID(string(t.Text)), nil
	}
	if id, ok := draft.WholeNumberID(string(t.Text)); ok && t.Kind == scan.Number {
		return id, nil
	}
	return draft.ID{}, r.Unexpected(t, "an id: a whole number, or a string that is not empty")
}

// time reads a number, or a clock time in a string.
func (r *reader) time() (float64, error) {
	const expected = `a number, or a clock time such as "8:30"`
	t, err := r.Token()
	switch {
	case err != nil:
		return 0, err
	case t.Kind != scan.String:
		return r.Float(t, expected)
	}
	minutes, err := clock.Parse(string(t.Text))
	switch {
	case errors.Is(err, clock.ErrNotClock):
		return 0, r.Unexpected(t, expected)
	case err != nil:
		return 0, t.Errorf(r.Path(), "found %s, %v", scan.Quote(string(t.Text)), err)
	}
	r.d.ClockTimes = true
	return minutes, nil
}

func (r *reader) boolean() (bool, error) {
	t, err := r.Expect(scan.Bool, "true or false")
	return string(t.Text) == "true", err
}

// skills reads a list of words. Whole numbers count as words.
func (r *reader) skills() (skills []string, err error) {
	err = r.Array(`an array of words, such as ["nurse"]`, func(k int) error {
		t, err := r.Token()
		if err != nil {
			return err
		}
		if k == draft.MaxSkills {
			return draft.TooMany("skills", draft.MaxSkills, r.Path(), t.Position)
		}
		skill, err := r.idOf(t)
		if err != nil {
			return r.Unexpected(t, "a word")
		}
		skills = append(skills, skill.Text)
		return nil
	})
	return skills, err
}
