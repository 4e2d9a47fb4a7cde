package simplex

// Tolerances apply to the scaled problem. Those on reduced costs are multiples of a typical cost.
const (
	// infinite is the magnitude from which a bound is no bound, and a cost or a coefficient an error.
	infinite = 1e30
	// roundoff is twice the unit roundoff; the factor of two absorbs all second-order terms of an error bound.
	roundoff = 0x1p-52
	// underflow exceeds whatever a sum of products can lose to numbers too small for a float64.
	underflow = 1e-200
	// tiny is the magnitude below which an entry of a solve is taken for cancellation noise.
	tiny = 1e-14

	// primalTolerance is how far a variable may lie outside its bounds.
	primalTolerance = 1e-7
	// harrisTolerance is how far the dual ratio test lets a reduced cost cross zero to gain a larger pivot.
	harrisTolerance = 1e-7
	// optimalTolerance is how far a reduced cost may have the wrong sign at an optimum. It is the smaller one
	// because every such error is lost from the bound.
	optimalTolerance = 1e-9
	// dualNoise, times the largest dual, is the least error that a reduced cost must be allowed.
	dualNoise = 2e-14
	// maxDual, times the largest cost, is the size from which duals are a sign of trouble and earn no more noise.
	maxDual = 1e6
	// residualShare of the primal tolerance is the error in Ax + s = 0 above which the basic values are corrected.
	residualShare = 1e-3
	// rayNoise, relative to a ray's largest entry, is the coefficient that counts as zero on a variable that
	// nothing bounds. No floating-point ray cancels exactly there.
	rayNoise = 1e-11

	// unscaledTolerance, in the user's units, plus unscaledNoise times the size of its terms, is how far an optimum may
	// break a row or a bound.
	unscaledTolerance, unscaledNoise = 1e-6, 1e-13
	// An optimum that fails its check multiplies the primal tolerance by tightening, down to tightestPrimal.
	tightening, tightestPrimal = 1e-3, 1e-15
	// polishedPrimal and polishedDual stand for primalTolerance and optimalTolerance while an optimum is polished.
	polishedPrimal, polishedDual = 1e-13, 1e-14

	// pivotTolerance is the least pivot of a ratio test, and lastPivotTolerance the least when there is no other.
	pivotTolerance     = 1e-7
	lastPivotTolerance = 1e-11
	// driftTolerance is the relative difference between a pivot computed by row and by column that calls for
	// new factors.
	driftTolerance = 1e-7
	// singularTolerance is the least pivot of a factorisation.
	singularTolerance = 1e-10
	// looseThreshold and strictThreshold are the least ratio of a factorisation's pivot to the largest entry of
	// its column, before and after numerical trouble.
	looseThreshold  = 0.1
	strictThreshold = 0.7

	// minWeight keeps a steepest-edge weight positive when its update cancels.
	minWeight = 1e-4

	// costPerturbation and boundPerturbation break ties: above the tolerances, well below real differences.
	costPerturbation  = 1e-6
	boundPerturbation = 1e-6
)
