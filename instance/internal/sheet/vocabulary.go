package sheet

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/topstmin/topstmin/instance/internal/draft"
)

// kind is what the cells of a column hold.
type kind int

const (
	text kind = iota
	coordinate
	amount // in any unit
	time
)

// field is a key, and the headings that people give its column.
type field struct {
	key  string
	kind kind
	// aliases are as good as the key.
	aliases []string
	// variants plainly are the key, and fillers may follow it without changing what it means.
	variants, fillers []string
	// anyPrefix says that nearly any word may come before the key, rather than only one of the plainPrefixes.
	anyPrefix bool
	// likely are headings that may well mean the key. They are only ever suggested.
	likely []string
	// optional marks the keys that sheets have had as columns of their own, with other meanings. A column that only
	// resembles one, or whose cells do not fit it, is left aside unless the options show that it is needed.
	optional bool
}

// vocabulary is the fields of one kind of sheet.
type vocabulary struct {
	fields []field
	// scope comes before a key in --column.
	scope string
}

func list(phrases string) []string { return strings.Split(phrases, ", ") }

var (
	coordinateFillers = list("coord, coords, coordinate, pos, position")
	degreeFillers     = append(list("deg, degree, degrees, decimal, dd, wgs"), coordinateFillers...)
	skillsField       = field{key: "skills", fillers: list("required, needed"), likely: list("skill, qualification, qualifications")}

	stopsVocabulary = vocabulary{fields: []field{
		{key: "id", anyPrefix: true, fillers: list("no, nr, number"), likely: list("name, stop, customer, cust, client, patient, location, site, place, node, label")},
		{key: "x", kind: coordinate, fillers: append(list("m, km, mi"), coordinateFillers...), likely: list("easting, east, xcoord")},
		{key: "y", kind: coordinate, fillers: append(list("m, km, mi"), coordinateFillers...), likely: list("northing, north, ycoord")},
		{key: "lat", kind: coordinate, aliases: list("latitude"), anyPrefix: true, fillers: append(list("n"), degreeFillers...), likely: list("breite, breitengrad, latitud")},
		{key: "lon", kind: coordinate, aliases: list("longitude, lng, long"), anyPrefix: true, fillers: append(list("e"), degreeFillers...), likely: list("länge, längengrad, longitud")},
		{key: "profit", kind: amount, anyPrefix: true, fillers: list("eur, euro, euros, usd, gbp, chf, points, pts, value"), likely: list("reward, score, prize, priority, value, revenue, points, rating, fee")},
		{key: "service", kind: time, fillers: list("time, times, duration, length"), likely: list("duration, servicetime, dwell, stay, on site, visit time, stop time, minutes")},
		{key: "mandatory", fillers: list("y, n, yes, no, true, false, flag, visit, stop"), likely: list("required, must, compulsory, obligatory")},
		{key: "group", fillers: list("id, name, no")},
		{key: "conflicts", fillers: list("with, ids"), likely: list("incompatible")},
		{key: "metadata"},
		{key: "earliest", kind: time, optional: true, fillers: list("time, start, arrival"), likely: list("ready, open, opens, opening, from, not before, window start, tw start, start time")},
		{key: "latest", kind: time, optional: true, fillers: list("time, start, arrival"), likely: list("due, deadline, close, closes, closing, until, not after, window end, tw end, end time")},
		{key: "demand", kind: amount, optional: true, fillers: list("units, pcs, pieces, pallets, boxes, parcels, crates"), likely: list("load, weight, quantity, qty, volume, pallets, parcels")},
		{key: "skills", optional: true, fillers: skillsField.fillers, likely: skillsField.likely},
		{key: "vehicle", optional: true, fillers: list("id"), likely: list("driver, carer, technician, assigned to")},
	}}

	fleetVocabulary = vocabulary{scope: "fleet.", fields: []field{
		{key: "id", anyPrefix: true, variants: list("vehicle, vehicle id, vehicle name, name, driver, driver id, driver name, carer"), likely: list("van, truck, nurse, technician, staff")},
		{key: "start", fillers: list("id, at, location, place, depot, stop"), likely: list("home, depot, base, origin")},
		{key: "end", fillers: list("id, at, location, place, depot, stop"), likely: list("finish, return, destination")},
		{key: "shift_start", kind: time, variants: list("start time"), fillers: list("time"), likely: list("from, earliest, begin, begins, starts")},
		{key: "shift_end", kind: time, variants: list("end time"), fillers: list("time"), likely: list("until, to, latest, ends")},
		{key: "max_duration", kind: time, variants: list("maximum duration"), likely: list("duration, hours, shift length, max time")},
		{key: "capacity", kind: amount, fillers: list("units, pcs, pieces, pallets, boxes, parcels, crates"), likely: list("load, payload, weight, volume")},
		skillsField,
		{key: "metadata"},
	}}

	// plainPrefixes name the row, or say nothing.
	plainPrefixes = list("stop, order, customer, client, patient, visit, job, task, location, site, place, node, point, delivery, " +
		"shop, store, is, geo, gps, utm, pos, position, coord, coordinate, expected, estimated, est, planned, required, assigned, " +
		"tw, time, window, conflict, driver, carer, van, load")
	// otherPrefixes make a heading mean something else, or speak of something else than the row.
	otherPrefixes = list("no, non, not, min, max, minimum, maximum, last, previous, old, total, cumulative, " +
		"route, driver, carer, van, depot, conflict")

	units = map[string]draft.Unit{}
)

func init() {
	for spellings, unit := range map[string]draft.Unit{
		"s, sec, secs, second, seconds":  draft.Seconds,
		"min, mins, minute, minutes, mm": draft.Minutes,
		"h, hr, hrs, hour, hours":        draft.Hours,
		"day, days":                      {Name: "days", Measures: "time", Size: 86400},
		"g, grams":                       {Name: "g", Measures: "mass", Size: 1},
		"kg, kgs, kilos":                 {Name: "kg", Measures: "mass", Size: 1e3},
		"t, tonne, tonnes":               {Name: "t", Measures: "mass", Size: 1e6},
		"lb, lbs":                        {Name: "lb", Measures: "mass", Size: 453.59237},
		"l, litres, liters":              {Name: "l", Measures: "volume", Size: 1e3},
		"cbm":                            {Name: "m3", Measures: "volume", Size: 1e6},
	} {
		for _, spelling := range list(spellings) {
			units[spelling] = unit
		}
	}
}

func (v vocabulary) has(key string) bool {
	return slices.ContainsFunc(v.fields, func(f field) bool { return f.key == key })
}

// isNamed reports whether a heading is the key itself.
func (f *field) isNamed(heading string) bool {
	name := strings.ToLower(heading)
	if strings.Contains(f.key, "_") {
		name = strings.Join(wordsOf(heading), "_")
	}
	return name == f.key || slices.Contains(f.aliases, name)
}

var (
	bracketed   = regexp.MustCompile(`[(\[].*?[)\]]`)
	cubicMetres = regexp.MustCompile(`(?i)\bm(3\b|³)|_m3\b`)
	clockFormat = regexp.MustCompile(`(?i)\bh+:mm(:ss)?\b`)
	lapFormat   = regexp.MustCompile(`(?i)(^|[^:\pL])(m+:ss|min:sec)\b`)
)

// plainlyHolds reports whether a heading is a field's key with no more than a prefix, a filler or a unit.
func (v vocabulary) plainlyHolds(heading string, f *field) bool {
	heading = lapFormat.ReplaceAllString(clockFormat.ReplaceAllString(cubicMetres.ReplaceAllString(heading, " cbm"), ""), "$1")
	if f.kind == amount {
		heading = bracketed.ReplaceAllString(heading, " ")
	}
	if f.optional && strings.ContainsFunc(heading, unicode.IsDigit) {
		return false
	}
	notPrefix := func(word string) bool {
		switch {
		case word == "vehicle" || word == "driver" || word == "carer" || word == "van":
			return v.scope == ""
		case f.anyPrefix:
			return slices.Contains(otherPrefixes, word) ||
				slices.ContainsFunc(v.fields, func(other field) bool { return other.isNamed(word) })
		}
		return !slices.Contains(plainPrefixes, word)
	}
	notSuffix := func(word string) bool {
		return !slices.Contains(f.fillers, word) && word != "in" && !f.takes(units[word])
	}
	const longestPrefix = 2
	words := wordsOf(heading)
	for _, name := range slices.Concat([]string{f.key}, f.aliases, f.variants) {
		core := wordsOf(name)
		for p := 0; p <= longestPrefix && p+len(core) <= len(words); p++ {
			if p > 0 && slices.Contains(f.variants, name) {
				break
			}
			if slices.Equal(words[p:p+len(core)], core) &&
				!slices.ContainsFunc(words[:p], notPrefix) && !slices.ContainsFunc(words[p+len(core):], notSuffix) {
				return true
			}
		}
	}
	return false
}

func (f *field) isDuration() bool { return f.key == "service" || f.key == "max_duration" }

// takes reports whether a unit suits a field.
func (f *field) takes(unit draft.Unit) bool {
	if f.key == "demand" || f.key == "capacity" {
		return unit.Size > 0 && unit.Measures != "time"
	}
	return f.kind == time && unit.Measures == "time"
}

// unitOf returns the last unit that a heading names, among those that suit the field.
func (f *field) unitOf(heading string) draft.Unit {
	heading = clockFormat.ReplaceAllString(cubicMetres.ReplaceAllString(heading, " cbm"), "")
	heading = strings.NewReplacer("'s", "", "’s", "").Replace(lapFormat.ReplaceAllString(heading, "$1"))
	words := wordsOf(heading)
	for k, word := range slices.Backward(words) {
		// In "time of day", "24 h" and "hours from", the word is no unit.
		unit := units[word]
		isPoint := f.kind == time && !f.isDuration()
		if f.takes(unit) && word != "day" && (!isPoint || k == len(words)-1 && !strings.Contains(heading, "24")) {
			return unit
		}
	}
	return draft.Unit{}
}

// isLikely reports whether a heading holds a phrase that often means the field.
func (f *field) isLikely(heading string) bool {
	padded := " " + strings.Join(wordsOf(heading), " ") + " "
	return slices.ContainsFunc(f.likely, func(phrase string) bool { return strings.Contains(padded, " "+phrase+" ") })
}

// isAmong reports whether some word of a heading is the key, or a long key with one slip.
func (f *field) isAmong(heading string) bool {
	words := wordsOf(heading)
	if f.key == "y" && slices.Contains(words, "n") {
		return false
	}
	return strings.Contains(f.key, "_") && strings.Contains(strings.Join(words, "_"), f.key) ||
		slices.ContainsFunc(words, func(word string) bool {
			return f.isNamed(word) || len(f.key) > 4 && draft.EditDistance(word, f.key) <= 1
		})
}

// wordsOf splits a heading at whatever is not a letter, and where a capital follows a small letter.
func wordsOf(heading string) []string {
	const longest = 200 // bytes; more is prose
	var spaced strings.Builder
	previous := ' '
	for _, r := range heading[:min(len(heading), longest)] {
		if unicode.IsUpper(r) && unicode.IsLower(previous) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(unicode.ToLower(r))
		previous = r
	}
	return strings.FieldsFunc(spaced.String(), func(r rune) bool { return !unicode.IsLetter(r) })
}
