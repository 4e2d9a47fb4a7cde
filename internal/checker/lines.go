package checker

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A shape gives the length of each group of a line: so many numbers, or one of these.
const (
	list    = -1
	pairs   = -2
	triples = -3
)

// shapes has every word of a proof. An arcs line goes on with a group of triples for each class.
var shapes = map[string][]int{
	"end":    {0},
	"visits": {2, list}, "drives": {2, pairs}, "entries": {2, list}, "together": {2},
	"reach": {2, list, list}, "clique": {2, list}, "cycle": {2, list}, "blossom": {2, list, pairs},
	"tour": {2, list}, "path": {3, list}, "duration": {2, list}, "time": {3},
	"pairs": {2, list, pairs}, "rank": {2, pairs}, "region": {2, list, list},
	"arcs": {2, pairs}, "routes": {2, pairs, pairs, list}, "list": {2, pairs, pairs}, "pool": {2, pairs, pairs},
}

// newScanner returns a scanner of lines with their endings.
func newScanner(r io.Reader) *bufio.Scanner {
	scanner := bufio.NewScanner(r)
	scanner.Buffer(make([]byte, 16<<10), maxLine)
	scanner.Split(func(data []byte, atEOF bool) (int, []byte, error) {
		if i := bytes.IndexByte(data, '\n'); i >= 0 {
			return i + 1, data[:i+1], nil
		}
		if atEOF && len(data) > 0 {
			return len(data), data, nil
		}
		return 0, nil, nil
	})
	return scanner
}

// scan moves to the next line, and reports whether there is one.
func (c *checker) scan() bool {
	c.lines++
	found := c.input.Scan()
	line := c.input.Bytes()
	c.bytes += int64(len(line))
	c.work(100 + len(line))
	if c.bytes > maxFile {
		refuse("the file is longer than the limit of %d GiB", maxFile>>30)
	}
	if found && line[len(line)-1] == '\n' {
		return true
	}
	if err := c.input.Err(); errors.Is(err, bufio.ErrTooLong) {
		refuse("the line is longer than the limit of %d MiB", maxLine>>20)
	} else if err != nil {
		abandon(err)
	}
	return found
}

// readLine returns the first word of the next line, and the rest.
func (c *checker) readLine() (word, rest string) {
	if !c.scan() {
		refuse("the file ends before the proof does")
	}
	line, whole := strings.CutSuffix(c.input.Text(), "\n")
	if !whole && c.lines > 1 { // A first line is better judged by what it says.
		refuse("the file ends in the middle of a line")
	}
	word, rest, _ = strings.Cut(strings.TrimSuffix(line, "\r"), " ")
	return word, rest
}

// readStep returns the next line of a proof, with groups of the right shape.
func (c *checker) readStep() (word string, groups [][]int64) {
	word, rest := c.readLine()
	shape, known := shapes[word]
	if !known {
		refuse("%.20q is no step of a proof", word)
	}
	if word == "arcs" {
		shape = slices.Concat(shape, slices.Repeat([]int{triples}, len(c.routes)-1))
	}
	return strings.Clone(word), parseGroups(word, rest, shape...) // A row keeps its word, and should not keep the line.
}

// parseGroups reads what follows a word.
func parseGroups(word, text string, shape ...int) [][]int64 {
	if found := strings.Count(text, "|") + 1; found != len(shape) {
		refuse("%q has %d groups of numbers, and needs %d", word, found, len(shape))
	}
	groups := make([][]int64, len(shape))
	numbers := make([]int64, 0, strings.Count(text, " ")+1)
	g := 0
	for field := range strings.SplitSeq(text, " ") {
		if field == "|" {
			numbers = numbers[len(numbers):]
			g++
		} else if field != "" {
			numbers = append(numbers, parseInteger(field))
			groups[g] = numbers
		}
	}
	for g, want := range shape {
		if found := len(groups[g]); want >= 0 && found != want {
			refuse("group %d of %q has %d numbers, and needs %d", g+1, word, found, want)
		} else if want < 0 && found%-want != 0 {
			refuse("group %d of %q has %d numbers, and needs a multiple of %d", g+1, word, found, -want)
		}
	}
	return groups
}

func parseInteger(text string) int64 {
	x, err := strconv.ParseInt(text, 10, 64)
	if err != nil || text[0] == '+' || x > maxNumber || x < -maxNumber {
		refuse("%.30q is no whole number of at most 2^60 in size", text)
	}
	return x
}

func parseFloat(text string) float64 {
	text = strings.Trim(text, " ")
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsInf(x, 0) || strings.Trim(text, "0123456789+-.eE") != "" {
		refuse("%.30q is no finite decimal number", text)
	}
	return x
}

// within returns x, and fails the step if it is out of range.
func within(what string, x, least, most int64) int64 {
	if x < least || x > most {
		fail("%s is %d, and must be from %d to %d", what, x, least, most)
	}
	return x
}

// class reads the number of a class, or 0 for all.
func (c *checker) class(x int64) int {
	return int(within("the class", x, 0, int64(len(c.routes)-1)))
}

// customer reads the number of a customer.
func (p *problem) customer(x int64) node {
	if x < 1 || x >= int64(p.last) || !p.isCustomer[x] {
		fail("node %d is no customer", x)
	}
	return node(x)
}

// node reads the number of a customer, the start or the end.
func (p *problem) node(x int64) node {
	switch x {
	case 0:
		return start
	case -1:
		return p.last
	}
	return p.customer(x)
}

// distinct reads a list of nodes that holds none twice.
func (p *problem) distinct(numbers []int64, read func(int64) node) []node {
	var nodes []node
	listed := make([]bool, p.last+1)
	for _, x := range numbers {
		i := read(x)
		if listed[i] {
			fail("node %d is listed twice", x)
		}
		listed[i] = true
		nodes = append(nodes, i)
	}
	return nodes
}

// customerList reads a list of customers.
func (p *problem) customerList(numbers []int64) []node { return p.distinct(numbers, p.customer) }

// arcList reads distinct pairs of nodes, none a loop.
func (p *problem) arcList(numbers []int64) []arc {
	var arcs []arc
	listed := map[arc]bool{}
	for pair := range slices.Chunk(numbers, 2) {
		a := arc{p.node(pair[0]), p.node(pair[1])}
		if a.tail == a.head || listed[a] {
			fail("the pair %d %d is a loop, or is listed twice", pair[0], pair[1])
		}
		listed[a] = true
		arcs = append(arcs, a)
	}
	return arcs
}

// firsts returns the first number of each pair or triple.
func firsts(numbers []int64, size int) []int64 {
	column := make([]int64, len(numbers)/size)
	for k := range column {
		column[k] = numbers[k*size]
	}
	return column
}
