package cuts

import (
	"fmt"
	"strings"
)

// Family is a set of families of inequalities.
type Family uint32

// The first five families are those of Guastalla, Aringhieri and Hosteins.
const (
	Route    Family = 1 << iota // a route that takes too long is not driven
	Set                         // customers that fit on no route together need two
	Subpath                     // a path goes on only to where time is left
	Subtour                     // a visited customer is reached from the start
	Logical                     // no path joins two customers in conflict
	Clique                      // customers in mutual conflict are reached by a route each
	Colour                      // the visited customers can be shared among the vehicles
	Duration                    // the routes that enter a set of customers have the time to serve it
	Blossom                     // a route crosses the border of a set an even number of times
	Fleet                       // the vehicles that can serve some customers have the time and the room for them

	// None is the empty set, Paper holds the paper's five families, and All every family.
	None  Family = 0
	Paper        = Route | Set | Subpath | Subtour | Logical
	All          = Paper | Clique | Colour | Duration | Blossom | Fleet
)

var familyNames = [...]string{"route", "set", "subpath", "subtour", "logical", "clique", "colour", "duration", "blossom", "fleet"}

// Split returns the single families in f, in the order of their declaration.
func (f Family) Split() []Family {
	var single []Family
	for i := range familyNames {
		if f&(1<<i) != 0 {
			single = append(single, 1<<i)
		}
	}
	return single
}

// String returns the text that ParseFamily reads: "all", "none" or names separated by commas.
func (f Family) String() string {
	switch f & All {
	case All:
		return "all"
	case None:
		return "none"
	}
	var names []string
	for i, name := range familyNames {
		if f&(1<<i) != 0 {
			names = append(names, name)
		}
	}
	return strings.Join(names, ",")
}

// ParseFamily reads "all", "none", or names of families separated by commas, in any letter case.
func ParseFamily(text string) (Family, error) {
	switch strings.ToLower(strings.TrimSpace(text)) {
	case "all":
		return All, nil
	case "none":
		return None, nil
	}
	var set Family
	for word := range strings.SplitSeq(text, ",") {
		family := familyNamed(word)
		if family == None {
			return None, fmt.Errorf("unknown cut family %q: expected all, none, or a list of %s",
				strings.TrimSpace(word), strings.Join(familyNames[:], ", "))
		}
		set |= family
	}
	return set, nil
}

func familyNamed(word string) Family {
	for i, name := range familyNames {
		if strings.EqualFold(strings.TrimSpace(word), name) {
			return 1 << i
		}
	}
	return None
}
