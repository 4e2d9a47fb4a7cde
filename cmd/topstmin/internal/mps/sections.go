package mps

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/topstmin/topstmin/simplex"
)

// objectiveRow is the index under which the objective's name is filed.
const objectiveRow = -1

type row struct {
	kind            byte
	side, width     float64
	hasSide, ranged bool
	lastColumn      int // one more than the last column with an entry here
}

type parser struct {
	model    Model
	section  string
	fields   []string
	sets     map[string]string // by section: the name of its one set of right-hand sides, ranges or bounds
	elements []simplex.Element

	rowIndex, columnIndex map[string]int
	rows                  []row
	objective             row
	integer, hasLower     []bool
	inMarker              bool
}

func (p *parser) header(line string) error {
	fields := strings.Fields(line)
	if len(fields) == 0 {
		return nil
	}
	p.section = strings.ToUpper(fields[0])
	switch p.section {
	case "NAME":
		if len(fields) > 1 {
			p.model.Name = fields[1]
		}
	case "OBJSENSE":
		if len(fields) > 1 {
			return p.sense(fields[1:])
		}
	case "MAX", "MAXIMIZE", "MIN", "MINIMIZE":
		return p.sense(fields)
	case "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA":
	default:
		return fmt.Errorf("unknown section %.40q; want NAME, OBJSENSE, ROWS, COLUMNS, RHS, RANGES, BOUNDS or ENDATA", fields[0])
	}
	return nil
}

func (p *parser) record(fields []string) error {
	if len(fields) == 0 {
		return nil
	}
	switch p.section {
	case "OBJSENSE":
		return p.sense(fields)
	case "ROWS":
		return p.addRow(fields)
	case "COLUMNS":
		return p.addEntries(fields)
	case "RHS", "RANGES":
		return p.addSides(fields)
	case "BOUNDS":
		return p.addBound(fields)
	}
	return errors.New("data outside a section; want a section name at the start of the line")
}

func (p *parser) sense(fields []string) error {
	switch word := strings.Join(fields, " "); strings.ToUpper(word) {
	case "MAX", "MAXIMIZE":
		p.model.Maximise = true
	case "MIN", "MINIMIZE":
		p.model.Maximise = false
	default:
		return fmt.Errorf("unknown objective sense %.40q; want MIN or MAX", word)
	}
	return nil
}

func (p *parser) addRow(fields []string) error {
	if len(fields) != 2 {
		return fmt.Errorf("%d fields; want a row type and a name", len(fields))
	}
	kind, name := strings.ToUpper(fields[0]), fields[1]
	if len(kind) != 1 || !strings.ContainsAny(kind, "NLGE") {
		return fmt.Errorf("unknown row type %.40q; want N, L, G or E", fields[0])
	}
	if _, known := p.rowIndex[name]; known {
		return fmt.Errorf("row %.40q is declared twice", name)
	}
	if kind == "N" && p.objective.kind == 0 {
		p.objective.kind, p.rowIndex[name] = 'N', objectiveRow
		return nil
	}
	p.rowIndex[name] = len(p.rows)
	p.rows = append(p.rows, row{kind: kind[0]})
	return nil
}

func (p *parser) findRow(name string) (int, *row, error) {
	i, known := p.rowIndex[name]
	switch {
	case !known:
		return 0, nil, fmt.Errorf("row %.40q is not declared under ROWS", name)
	case i == objectiveRow:
		return i, &p.objective, nil
	default:
		return i, &p.rows[i], nil
	}
}

func (p *parser) addEntries(fields []string) error {
	if len(fields) == 3 && fields[1] == "'MARKER'" {
		if fields[2] != "'INTORG'" && fields[2] != "'INTEND'" {
			return fmt.Errorf("unknown marker %.40q; want 'INTORG' or 'INTEND'", fields[2])
		}
		p.inMarker = fields[2] == "'INTORG'"
		return nil
	}
	if len(fields) != 3 && len(fields) != 5 {
		return fmt.Errorf("%d fields; want a column and one or two pairs of a row and a value", len(fields))
	}
	lp := &p.model.Problem
	j, known := p.columnIndex[fields[0]]
	if !known {
		j = len(lp.Cost)
		p.columnIndex[fields[0]] = j
		lp.Cost, lp.Lower, lp.Upper = append(lp.Cost, 0), append(lp.Lower, 0), append(lp.Upper, math.Inf(1))
		p.integer, p.hasLower = append(p.integer, p.inMarker), append(p.hasLower, false)
	} else if j != len(lp.Cost)-1 {
		return fmt.Errorf("column %.40q comes back after other columns; want its entries together", fields[0])
	}
	for pair := fields[1:]; len(pair) > 0; pair = pair[2:] {
		i, r, err := p.findRow(pair[0])
		if err != nil {
			return err
		}
		value, err := parseFinite(pair[1])
		if err != nil {
			return err
		}
		if r.lastColumn == j+1 {
			return fmt.Errorf("column %.40q has two entries in row %.40q", fields[0], pair[0])
		}
		r.lastColumn = j + 1
		if i == objectiveRow {
			lp.Cost[j] = value
		} else {
			p.elements = append(p.elements, simplex.Element{Row: i, Column: j, Value: value})
		}
	}
	return nil
}

// useSet refuses a second set in a section: which of them is meant cannot be told from the file.
func (p *parser) useSet(name string) error {
	if first, known := p.sets[p.section]; known && first != name {
		return fmt.Errorf("%s has a second set %.40q after %.40q; want only one", p.section, name, first)
	}
	p.sets[p.section] = name
	return nil
}

func (p *parser) addSides(fields []string) error {
	if len(fields) < 2 || len(fields) > 5 {
		return fmt.Errorf("%d fields; want a set name and one or two pairs of a row and a value", len(fields))
	}
	if len(fields)%2 == 1 {
		if err := p.useSet(fields[0]); err != nil {
			return err
		}
		fields = fields[1:]
	}
	for ; len(fields) > 0; fields = fields[2:] {
		_, r, err := p.findRow(fields[0])
		if err != nil {
			return err
		}
		value, err := parseBound(fields[1])
		if err != nil {
			return err
		}
		given, target := &r.hasSide, &r.side
		if p.section == "RANGES" {
			given, target = &r.ranged, &r.width
		}
		if *given {
			return fmt.Errorf("row %.40q appears twice under %s", fields[0], p.section)
		}
		*given, *target = true, value
		if r.kind == 'N' && (r.ranged || math.IsInf(value, 0)) {
			return fmt.Errorf("the N row %.40q cannot have a range or an infinite constant", fields[0])
		}
		if lower, upper := r.bounds(); !(lower < infinite && upper > -infinite) {
			return fmt.Errorf("row %.40q gets the impossible bounds [%g, %g]", fields[0], lower, upper)
		}
	}
	return nil
}

func (r *row) bounds() (lower, upper float64) {
	width := math.Inf(1)
	if r.ranged {
		width = math.Abs(r.width)
	}
	below, above := math.Inf(-1), math.Inf(1)
	if !math.IsInf(width, 1) {
		below, above = r.side-width, r.side+width
	}
	switch {
	case r.kind == 'N':
		return math.Inf(-1), math.Inf(1)
	case r.kind == 'L' || r.kind == 'E' && r.width < 0:
		return below, r.side
	case r.kind == 'G' || r.width > 0:
		return r.side, above
	default:
		return r.side, r.side
	}
}

// boundFields returns the column and the value of a line under BOUNDS, whose set name is optional.
func (p *parser) boundFields(kind string, fields []string) (j int, value float64, err error) {
	valued := true
	switch kind {
	case "UP", "LO", "FX", "UI", "LI":
	case "FR", "MI", "PL", "BV":
		valued = len(fields) == 3 // some writers add a value that means nothing
	default:
		return 0, 0, fmt.Errorf("unknown bound type %.40q; want UP, LO, FX, FR, MI, PL, BV, UI or LI", kind)
	}
	if valued && len(fields) > 0 {
		if value, err = parseBound(fields[len(fields)-1]); err != nil {
			return 0, 0, err
		}
		fields = fields[:len(fields)-1]
	}
	if len(fields) == 2 {
		if err := p.useSet(fields[0]); err != nil {
			return 0, 0, err
		}
		fields = fields[1:]
	}
	if len(fields) != 1 {
		return 0, 0, errors.New("want a bound type, a set name, a column and, for most types, a value")
	}
	j, known := p.columnIndex[fields[0]]
	if !known {
		return 0, 0, fmt.Errorf("column %.40q is not declared under COLUMNS", fields[0])
	}
	return j, value, nil
}

func (p *parser) addBound(fields []string) error {
	kind := strings.ToUpper(fields[0])
	j, value, err := p.boundFields(kind, fields[1:])
	if err != nil {
		return err
	}
	lower, upper := &p.model.Problem.Lower[j], &p.model.Problem.Upper[j]
	switch kind {
	case "UP", "UI":
		*upper = value
		if value < 0 && !p.hasLower[j] { // by convention this lifts the default lower bound of 0
			*lower = math.Inf(-1)
		}
	case "LO", "LI":
		*lower = value
	case "FX":
		*lower, *upper = value, value
	case "FR":
		*lower, *upper = math.Inf(-1), math.Inf(1)
	case "MI":
		*lower = math.Inf(-1)
	case "PL":
		*upper = math.Inf(1)
	case "BV":
		*lower, *upper = 0, 1
	}
	p.hasLower[j] = p.hasLower[j] || kind != "UP" && kind != "UI" && kind != "PL"
	p.integer[j] = p.integer[j] || kind == "BV" || kind == "UI" || kind == "LI"
	if math.IsInf(*lower, 1) || math.IsInf(*upper, -1) {
		return fmt.Errorf("the column gets the impossible bounds [%g, %g]", *lower, *upper)
	}
	return nil
}

func (p *parser) finish() error {
	lp := &p.model.Problem
	lp.RowLower, lp.RowUpper = make([]float64, len(p.rows)), make([]float64, len(p.rows))
	for i := range p.rows {
		lp.RowLower[i], lp.RowUpper[i] = p.rows[i].bounds()
	}
	p.model.Constant = 0 - p.objective.side
	for j, integer := range p.integer {
		if integer {
			p.model.Integers++
		}
		if p.model.Maximise {
			lp.Cost[j] = 0 - lp.Cost[j]
		}
	}
	a, err := simplex.NewSparse(len(p.rows), len(lp.Cost), p.elements)
	lp.A = a
	return err
}
