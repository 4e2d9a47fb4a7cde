package profit

// Divisor returns the step between the values of the lattice, or 0 if it holds all numbers.
func (l Lattice) Divisor() float64 {
	if l.divisor == 0 {
		return 0
	}
	return l.divisor / l.scale
}
