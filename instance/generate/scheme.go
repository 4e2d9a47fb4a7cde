package generate

import (
	"fmt"
	"slices"
	"strings"
)

// Scheme names a way to choose mandatory customers, forbidden arcs and conflicts, such as "CM-CPI"
// or "SM-DPI-FLI".
//
//	CM, SM    the mandatory customers are clustered, or scattered
//	CPI, DPI  arcs are forbidden between clusters, or evenly at every node
//	FLI, NLI  each customer is in conflict with its farthest, or its nearest; optional
type Scheme string

// Schemes returns the four schemes without conflicts, then the eight with them.
func Schemes() []Scheme {
	var schemes []Scheme
	for _, conflicts := range [...]Scheme{"", "-FLI", "-NLI"} {
		for _, start := range [...]Scheme{"CM-CPI", "CM-DPI", "SM-CPI", "SM-DPI"} {
			schemes = append(schemes, start+conflicts)
		}
	}
	return schemes
}

// ParseScheme returns the scheme of that name, in any letter case.
func ParseScheme(name string) (Scheme, error) {
	scheme := Scheme(strings.ToUpper(strings.TrimSpace(name)))
	if !slices.Contains(Schemes(), scheme) {
		return "", fmt.Errorf("unknown scheme %q: expected CM or SM, then -CPI or -DPI, then optionally -FLI or -NLI", name)
	}
	return scheme, nil
}

func (s Scheme) has(feature string) bool { return strings.Contains(string(s), feature) }
