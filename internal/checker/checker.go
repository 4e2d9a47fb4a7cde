package checker

import (
	"bufio"
	"context"
	"io"
	"math/big"

	"github.com/topstmin/topstmin/instance"
)

// Claim is what a certificate proves: that there is no plan, or else that none earns more than Bound by over 1e-6, or
// by a relative 1e-14 if that is more.
type Claim struct {
	Infeasible bool
	Bound      float64
}

// Check reads a certificate to its end, and returns its claim if every step holds for the instance. Otherwise the error
// is a [*FormatError], a [*StepError], or that of the reader, the context or an instance that is not valid.
//
// progress, unless it is nil, is told a few times a second how many lines and bytes have been read.
func Check(ctx context.Context, in *instance.Instance, r io.Reader, progress func(lines, bytes int64)) (Claim, error) {
	if err := in.Validate(); err != nil {
		return Claim{}, err
	}
	return newChecker(ctx, r, progress).check(in)
}

// checker is what belongs to no one case.
type checker struct {
	*meter
	*problem
	input *bufio.Scanner

	goal     *big.Rat // what the customers of a better plan earn at least
	byRoutes bool
	routes   []int64 // m(c): the most routes of each class, and at 0 of all together

	cuts    map[int64]*row
	regions []region // by the customer that each belongs to
	splits  []*row   // the rows of the splits above the case in hand, from the top
}

func newChecker(ctx context.Context, r io.Reader, progress func(lines, bytes int64)) *checker {
	return &checker{meter: &meter{ctx: ctx, progress: progress}, input: newScanner(r), cuts: map[int64]*row{}}
}

func (c *checker) check(in *instance.Instance) (proven Claim, err error) {
	defer func() { err = c.caught(recover()) }()
	c.look()
	claim, root := c.readHeader(in)
	c.prove(root)
	if c.scan() {
		refuse("the file goes on after the end of the proof")
	}
	return claim, nil
}

// prove reads the proof of a case, and returns only if that shows that the case holds no better plan.
func (c *checker) prove(s *subproblem) {
	for {
		c.scratch = s.size()
		word, groups := c.readStep()
		switch word {
		case "end":
			c.end(s)
			return
		case "visits", "drives", "entries", "together":
			c.split(s, word, groups)
			return
		case "arcs", "routes", "list", "pool":
			c.bound(s, word, groups)
		case "region":
			c.setRegion(groups)
		default:
			c.addCut(word, groups)
		}
	}
}
