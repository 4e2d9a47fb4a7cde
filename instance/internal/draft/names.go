package draft

import "strconv"

// Names finds a name in a list: by its exact spelling, or else by a folded one, where that leaves only one.
type Names struct {
	exact, folded map[string]int
	fold          func(string) string
}

// NewNames indexes a list.
func NewNames(names []string, fold func(string) string) Names {
	index := Names{exact: map[string]int{}, folded: map[string]int{}, fold: fold}
	for i, name := range names {
		index.exact[name] = i
		if _, shared := index.folded[fold(name)]; shared {
			i = -1
		}
		index.folded[fold(name)] = i
	}
	return index
}

// Find returns the position of a name in the list, or -1.
func (index Names) Find(name string) int {
	if i, ok := index.exact[name]; ok {
		return i
	}
	if i, ok := index.folded[index.fold(name)]; ok {
		return i
	}
	return -1
}

// Unique returns a name if it is not taken, and else the name with the first free number, as in P1 (2).
func Unique(name string, taken func(string) bool) string {
	unique := name
	for k := 2; taken(unique); k++ {
		unique = name + " (" + strconv.Itoa(k) + ")"
	}
	return unique
}
