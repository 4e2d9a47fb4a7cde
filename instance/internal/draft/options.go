package draft

import (
	"strings"
	"unicode"

	"github.com/topstmin/topstmin/internal/scan"
)

// Options is what readers need to know of the user's options, and of the other files.
type Options struct {
	// Columns maps a key to the heading of its column, or to "" if no column holds it.
	Columns map[string]string
	// Values maps words of the profit column to numbers.
	Values map[string]float64
	// Depot is the position or the label of a start that the file has no node for, or "".
	Depot string
	// Kinds are the kinds of load that the options give a capacity for.
	Kinds []string
	// Roads is the beginning of the travel times.
	Roads Roads
	// Mark is the decimal mark of all sheets and tables, or 0 to work it out.
	Mark byte
	// MatrixUnit is the unit of a table of travel times, or zero if nobody stated it.
	MatrixUnit Unit
	// HasMatrix, HasFleet, HasCapacity and HasShift say that the options give such a thing.
	HasMatrix, HasFleet, HasCapacity, HasShift bool
}

// Roads is the beginning of the files of travel times. They are read last, for the places that the sheets name, but
// whether a word of a sheet is a place can depend on them.
type Roads struct {
	head string
	// Partial says that some file goes on.
	Partial bool
}

// Add takes in the beginning of a file.
func (r *Roads) Add(text *scan.Text) {
	head := text.Head()
	r.head, r.Partial = r.head+" "+words(head), r.Partial || len(head) == text.Size()
}

func words(text string) string {
	return strings.Join(strings.FieldsFunc(scan.Fold(text), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsNumber(r) }), " ")
}

// Mention reports whether the words of a label are among them.
func (r *Roads) Mention(label string) bool {
	label = words(label)
	return label != "" && strings.Contains(r.head+" ", " "+label+" ")
}

// Unit is a unit of time, or of load.
type Unit struct {
	Name string
	// Measures is what it is a unit of.
	Measures string
	// Size is in seconds, grams or millilitres.
	Size float64
}

// The usual units of time. Instances count minutes.
var (
	Seconds = Unit{"seconds", "time", 1}
	Minutes = Unit{"minutes", "time", 60}
	Hours   = Unit{"hours", "time", 3600}
)

// Convert returns v in another unit of the same thing. If they are not that, it returns v.
func (u Unit) Convert(v float64, to Unit) float64 {
	switch {
	case u.Size == 0 || u.Measures != to.Measures:
		return v
	case u.Size < to.Size:
		return v / (to.Size / u.Size)
	}
	return float64(v * (u.Size / to.Size))
}
