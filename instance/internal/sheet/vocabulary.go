package sheet

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/topstmin/topstmin/instance/internal/draft"
	"github.com/topstmin/topstmin/internal/scan"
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
	// lenient marks the optional keys that no option shows to be needed. A slip sets such a column aside too, and it
	// counts for nothing in finding the header or the columns of other keys.
	lenient bool
	// lasts marks a time that is a duration, and no time of day.
	lasts bool
}

// vocabulary is the fields of one kind of sheet.
type vocabulary struct {
	fields []field
	// scope comes before a key in --column.
	scope string
	// loadKey is the key that may come in kinds, as in demand.kg.
	loadKey string
	// example is a header, for messages.
	example string
}

// leniently marks some fields as optional and lenient. They are tried in their order, so each follows those that it depends on.
func leniently(fields ...field) []field {
	for k := range fields {
		fields[k].optional, fields[k].lenient = true, true
	}
	return fields
}

// ofHome returns the headings of a coordinate of a vehicle's home.
func ofHome(names string) (headings []string) {
	for _, name := range list(names) {
		for _, prefix := range list("home, start, depot, base") {
			headings = append(headings, prefix+" "+name)
		}
	}
	return headings
}

func list(phrases string) []string { return strings.Split(phrases, ", ") }

var (
	coordinateFillers = list("coord, coords, coordinate, pos, position")
	degreeFillers     = append(list("deg, degree, degrees, decimal, dd, wgs"), coordinateFillers...)
	skillsField       = field{key: "skills", fillers: list("required, needed"), likely: list("skill, qualification, qualifications")}

	stopsVocabulary = vocabulary{loadKey: "demand", example: "id,x,y,profit", fields: append([]field{
		{key: "id", anyPrefix: true, fillers: list("no, nr, number"), likely: list("name, stop, customer, cust, client, patient, location, site, place, node, label")},
		{key: "x", kind: coordinate, fillers: append(list("m, km, mi"), coordinateFillers...), likely: list("easting, east, xcoord")},
		{key: "y", kind: coordinate, fillers: append(list("m, km, mi"), coordinateFillers...), likely: list("northing, north, ycoord")},
		{key: "lat", kind: coordinate, aliases: list("latitude"), anyPrefix: true, fillers: append(list("n"), degreeFillers...), likely: list("breite, breitengrad, latitud")},
		{key: "lon", kind: coordinate, aliases: list("longitude, lng, long"), anyPrefix: true, fillers: append(list("e"), degreeFillers...), likely: list("länge, längengrad, longitud")},
		{key: "profit", kind: amount, anyPrefix: true, fillers: list("eur, euro, euros, usd, gbp, chf, points, pts, value"), likely: list("reward, score, prize, priority, value, revenue, points, rating, fee")},
		{key: "service", kind: time, lasts: true, fillers: list("time, times, duration, length"), likely: list("duration, servicetime, dwell, stay, on site, visit time, stop time, minutes")},
		{key: "mandatory", fillers: list("y, n, yes, no, true, false, flag, visit, stop"), likely: list("required, must, compulsory, obligatory")},
		{key: "group", fillers: list("id, name, no")},
		{key: "conflicts", fillers: list("with, ids"), likely: list("incompatible")},
		{key: "metadata"},
		{key: "earliest", kind: time, optional: true, fillers: list("time, start, arrival"), likely: list("ready, open, opens, opening, from, not before, window start, tw start, start time")},
		{key: "latest", kind: time, optional: true, fillers: list("time, start, arrival"), likely: list("due, deadline, close, closes, closing, until, to, time to, not after, window end, tw end, end time")},
		{key: "demand", kind: amount, optional: true, fillers: list("units, pcs, pieces, pallets, boxes, parcels, crates"), likely: list("load, weight, quantity, qty, volume, pallets, parcels")},
		{key: "skills", optional: true, fillers: skillsField.fillers, likely: skillsField.likely},
		{key: "vehicle", optional: true, fillers: list("id"), likely: list("driver, carer, technician, assigned to")},
	}, leniently(
		field{key: "place"},
		field{key: "windows", variants: list("time windows")},
		field{key: "crew", kind: amount, fillers: list("size"), likely: list("carers, staff, people, persons, team size")},
		field{key: "usual_vehicle", likely: list("usual carer, usual driver, regular carer, regular driver, preferred carer, preferred driver")},
		field{key: "min_gap", kind: time, lasts: true, variants: list("minimum gap")},
		field{key: "max_gap", kind: time, lasts: true, variants: list("maximum gap")},
		field{key: "same_vehicle", likely: list("same carer, same driver")},
		field{key: "after", fillers: list("id"), likely: list("follows, previous call, previous visit")},
	)...)}

	fleetVocabulary = vocabulary{scope: "fleet.", loadKey: "capacity", example: "id,start,shift_start,shift_end,capacity,skills", fields: append([]field{
		{key: "id", anyPrefix: true, variants: list("vehicle, vehicle id, vehicle name, name, driver, driver id, driver name, carer"), likely: list("van, truck, nurse, technician, staff")},
		{key: "start", fillers: list("id, at, location, place, depot, stop"), likely: list("home, depot, base, origin")},
		{key: "end", fillers: list("id, at, location, place, depot, stop"), likely: list("finish, return, destination")},
		{key: "shift_start", kind: time, variants: list("start time"), fillers: list("time"), likely: list("from, earliest, begin, begins, starts")},
		{key: "shift_end", kind: time, variants: list("end time"), fillers: list("time"), likely: list("until, to, latest, ends")},
		{key: "max_duration", kind: time, lasts: true, variants: list("maximum duration"), likely: list("duration, hours, shift length, max time")},
		{key: "capacity", kind: amount, fillers: list("units, pcs, pieces, pallets, boxes, parcels, crates"), likely: list("load, payload, weight, volume")},
		skillsField,
		{key: "metadata"},
	}, leniently(
		field{key: "x", kind: coordinate, variants: ofHome("x"), fillers: coordinateFillers},
		field{key: "y", kind: coordinate, variants: ofHome("y"), fillers: coordinateFillers},
		field{key: "lat", kind: coordinate, aliases: list("latitude"), variants: ofHome("lat, latitude"), fillers: degreeFillers},
		field{key: "lon", kind: coordinate, aliases: list("longitude, lng, long"), variants: ofHome("lon, longitude, lng, long"), fillers: degreeFillers},
		field{key: "place", aliases: list("home")},
		field{key: "end_x"},
		field{key: "end_y"},
		field{key: "end_lat", aliases: list("end_latitude")},
		field{key: "end_lon", aliases: list("end_longitude, end_lng, end_long")},
		field{key: "max_stops", kind: amount, variants: list("maximum stops"), likely: list("max visits, max calls, max jobs, max tasks")},
		field{key: "breaks", aliases: list("break"), likely: list("lunch, pause")},
		field{key: "speed_factor", kind: amount},
		field{key: "speed", kind: amount, fillers: list("km, h, kmh, kph")},
	)...)}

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
	return v.field(key) != nil || v.kindOf(key) != ""
}

// field returns the field of a key, or nil.
func (v vocabulary) field(key string) *field {
	if k := slices.IndexFunc(v.fields, func(f field) bool { return f.key == key }); k >= 0 {
		return &v.fields[k]
	}
	return nil
}

// flagKey returns how --column spells a key of this sheet.
func (v vocabulary) flagKey(key string) string {
	if stopsVocabulary.has(key) {
		return v.scope + key
	}
	return key
}

// kindOf returns the kind of load in a key or a heading such as demand.kg, or "".
func (v vocabulary) kindOf(heading string) string {
	if key, kind, _ := strings.Cut(heading, "."); scan.Fold(key) == v.loadKey {
		return scan.Fold(kind)
	}
	return ""
}

// withKinds returns the vocabulary with the keys of some kinds of load.
func (v vocabulary) withKinds(keys []string, keepPlain bool) vocabulary {
	v.fields = slices.DeleteFunc(slices.Clone(v.fields), func(f field) bool { return f.key == v.loadKey && !keepPlain })
	for _, key := range keys {
		v.fields = append(v.fields, leniently(field{key: key, kind: amount})...)
	}
	return v
}

// isNamed reports whether a heading is the key itself.
func (f *field) isNamed(heading string) bool {
	name := strings.ToLower(heading)
	if key, kind, dotted := strings.Cut(heading, "."); dotted && f.isKind() {
		name = scan.Fold(key) + "." + scan.Fold(kind)
	} else if strings.Contains(f.key, "_") {
		name = strings.Join(wordsOf(heading), "_")
	}
	return name == f.key || slices.Contains(f.aliases, name)
}

var (
	bracketed    = regexp.MustCompile(`[(\[].*?[)\]]`)
	cubicMetres  = regexp.MustCompile(`(?i)\bm(3\b|³)|_m3\b`)
	numberedUnit = regexp.MustCompile(`(?i)m3|24 ?h|wgs ?84`)
	clockFormat  = regexp.MustCompile(`(?i)\bh+:mm(:ss)?\b`)
	lapFormat    = regexp.MustCompile(`(?i)(^|[^:\pL])(m+:ss|min:sec)\b`)
)

// plainlyHolds reports whether a heading is a field's key with no more than a prefix, a filler or a unit.
func (v vocabulary) plainlyHolds(heading string, f *field) bool {
	heading = lapFormat.ReplaceAllString(clockFormat.ReplaceAllString(cubicMetres.ReplaceAllString(heading, " cbm"), ""), "$1")
	if f.kind == amount && !f.lenient {
		heading = bracketed.ReplaceAllString(heading, " ")
	}
	if f.isKind() || f.optional && strings.ContainsFunc(heading, unicode.IsDigit) {
		return false
	}
	notPrefix := func(word string) bool {
		switch {
		case word == "vehicle" || word == "driver" || word == "carer" || word == "van":
			return v.scope == ""
		case f.lenient:
			return true
		case f.anyPrefix:
			return slices.Contains(otherPrefixes, word) ||
				slices.ContainsFunc(v.fields, func(other field) bool { return !other.lenient && other.isNamed(word) })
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

func (f *field) isKind() bool { return strings.Contains(f.key, ".") }

// isMoment reports whether the field is a time of day.
func (f *field) isMoment() bool { return f.kind == time && !f.lasts }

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
	if f.key == "min_gap" && len(words) > 0 && words[0] == "min" {
		words = words[1:]
	}
	for k, word := range slices.Backward(words) {
		// In "time of day", "24 h" and "hours from", the word is no unit.
		unit := units[word]
		if f.takes(unit) && word != "day" && (!f.isMoment() || k == len(words)-1 && !strings.Contains(heading, "24")) {
			return unit
		}
	}
	return draft.Unit{}
}

// hint returns the length of the longest phrase in a heading that often means the field, or 0.
func (f *field) hint(heading string) (longest int) {
	padded := " " + strings.Join(wordsOf(heading), " ") + " "
	for _, phrase := range f.likely {
		// "To" alone is a hint, but not in "distance to depot".
		if strings.Contains(padded, " "+phrase+" ") && (len(phrase) > len("to") || padded == " "+phrase+" ") {
			longest = max(longest, len(phrase))
		}
	}
	return longest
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
