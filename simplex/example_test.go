package simplex_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/topstmin/topstmin/simplex"
)

// Maximise 3x + 5y subject to 3x + 2y ≤ 18 and x + y ≥ 1, then add a row and solve again from the same basis.
func Example() {
	inf := math.Inf(1)
	s, err := simplex.New(simplex.Problem{
		A:        mat.NewDense(2, 2, []float64{3, 2, 1, 1}),
		Cost:     []float64{-3, -5},
		Lower:    []float64{0, 0},
		Upper:    []float64{4, 6},
		RowLower: []float64{-inf, 1},
		RowUpper: []float64{18, inf},
	})
	if err != nil {
		log.Fatal(err)
	}
	result := s.Solve(context.Background(), simplex.Settings{})
	fmt.Printf("%v %.1f at %.1f, duals %.1f\n", result.Status, result.Objective, s.Values(), s.Duals())

	if err := s.AddRows(simplex.Row{Index: []int32{0, 1}, Value: []float64{1, 1}, Lower: -inf, Upper: 7}); err != nil {
		log.Fatal(err)
	}
	result = s.Solve(context.Background(), simplex.Settings{})
	fmt.Printf("%v %.1f at %.1f after %d pivot\n", result.Status, result.Objective, s.Values(), result.Iterations)
	// Output:
	// optimal -36.0 at [2.0 6.0], duals [-1.0 0.0]
	// optimal -33.0 at [1.0 6.0] after 1 pivot
}
