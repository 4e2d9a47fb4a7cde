package draft

// Options is what readers need to know of the user's options, and of the other files.
type Options struct {
	// Columns maps a key to the heading of its column, or to "" if no column holds it.
	Columns map[string]string
	// Mark is the decimal mark of all sheets and tables, or 0 to work it out.
	Mark byte
	// MatrixUnit is the unit of a table of travel times, or zero if nobody stated it.
	MatrixUnit Unit
	// HasMatrix, HasFleet, HasCapacity and HasShift say that the options give such a thing.
	HasMatrix, HasFleet, HasCapacity, HasShift bool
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
