package draft

import (
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/topstmin/topstmin/internal/scan"
)

// nearest returns the known name that takes the fewest edits to reach, whatever the letter case, and their number.
func nearest(name string, known []string) (best string, edits int) {
	edits = -1
	for _, candidate := range known {
		if d := EditDistance(name, candidate); edits < 0 || d < edits {
			best, edits = candidate, d
		}
	}
	return best, edits
}

// EditDistance counts two swapped neighbours as one edit. It looks only at the beginning of very long names.
func EditDistance(a, b string) int {
	a, b = strings.ToLower(a[:min(len(a), scan.MaxQuoted)]), strings.ToLower(b[:min(len(b), scan.MaxQuoted)])
	edits := levenshtein.ComputeDistance(a, b)
	for i := 1; edits == 2 && i < len(a); i++ {
		if a[:i-1]+a[i:i+1]+a[i-1:i]+a[i+1:] == b {
			return 1
		}
	}
	return edits
}

// SuggestKey returns the known key that an unknown one was most likely meant to be.
func SuggestKey(key string, known []string) string {
	best, edits := nearest(key, known)
	if edits <= 2 {
		return best
	}
	lower := strings.ToLower(key)
	for _, candidate := range known {
		if len(candidate) > 2 && len(lower) > 2 && (strings.Contains(lower, candidate) || strings.Contains(candidate, lower)) {
			return candidate
		}
	}
	return best
}

// SuggestID ends a message about an unknown id with the one that may have been meant, if any is close.
func SuggestID(id string, ids []string) string {
	// Spreadsheets drop leading zeros from some cells and not from others.
	if i := slices.IndexFunc(ids, func(other string) bool {
		return strings.EqualFold(strings.TrimLeft(other, "0"), strings.TrimLeft(id, "0"))
	}); i >= 0 {
		return ": did you mean " + scan.Quote(ids[i]) + "?"
	}
	if best, edits := nearest(id, ids); edits >= 0 && 3*edits <= len(id) && edits <= 2 {
		return ": did you mean " + scan.Quote(best) + "?"
	}
	return ""
}
