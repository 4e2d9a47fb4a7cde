package nearby

// Marks is a set of small numbers that is emptied in constant time.
type Marks struct {
	stamps []uint32
	now    uint32
}

// NewMarks returns an empty set that can hold 0 to size-1.
func NewMarks(size int) Marks { return Marks{make([]uint32, size), 1} }

// Add makes i a member.
func (m *Marks) Add(i int32) { m.stamps[i] = m.now }

// Has reports whether i is a member.
func (m *Marks) Has(i int32) bool { return m.stamps[i] == m.now }

// Reset empties the set.
func (m *Marks) Reset() {
	if m.now++; m.now == 0 {
		clear(m.stamps)
		m.now = 1
	}
}
