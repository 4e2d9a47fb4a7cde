package arcs

const (
	// integerTolerance is how far from whole a value may be. It decides nothing, as whole points are checked exactly.
	integerTolerance = 1e-6
	// zeroTolerance is the value below which an arc is not shown to the separators.
	zeroTolerance = 1e-7
	// flowTolerance is the violation of a flow row, as a share of its largest coefficient, that is let pass.
	flowTolerance = 1e-4
	// A cost counts as none below costTolerance, or below stepShare of the least step between two plans' profits if that
	// is less. An arc with such a reduced cost does not enter, though it still counts in the bound.
	costTolerance, stepShare = 1e-9, 1e-4
	// dualRounding, times the sum of the dual values' sizes, covers the rounding in a reduced cost.
	dualRounding = 1e-14
	// sumRounding covers the relative error of a sum over all nodes.
	sumRounding = 1e-11
	// timeSlack covers the rounding of legs to shares of the time limit.
	timeSlack = 1e-11
)
