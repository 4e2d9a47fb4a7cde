package mps

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

type row struct {
	side, width     float64
	lastColumn      int32 // one more than the last column with an entry here
	kind            byte
	hasSide, ranged bool
}

// column says what the file has stated about one.
type column struct{ integer, hasLower, hasUpper bool }

type parser struct {
	model   Model
	most    limits
	line    int
	format  format
	section string
	fields  []string
	sets    map[string]string // by section: the name of its one set of right-hand sides, ranges or bounds

	rowNames, columnNames names
	rows                  []row // the objective among them
	objective             int   // one more than its place in rows, or 0
	columns               []column
	matrix                matrix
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
	if p.rowNames.has(name) {
		return fmt.Errorf("row %.40q is declared twice", name)
	}
	p.rowNames.add(name)
	p.rows = append(p.rows, row{kind: kind[0]})
	if kind == "N" && p.objective == 0 {
		p.objective = len(p.rows)
	}
	return p.checkSize()
}

func (p *parser) checkSize() error {
	switch {
	case len(p.rows)+len(p.columns) > p.most.names:
		return fmt.Errorf("more rows and columns than the limit of %d", p.most.names)
	case len(p.matrix.index) > p.most.entries:
		return fmt.Errorf("more entries than the limit of %d", p.most.entries)
	}
	return nil
}

// objectiveRow stands for the objective among the indices of the problem's rows.
const objectiveRow = -1

func (p *parser) findRow(name string) (int, *row, error) {
	k, known := p.rowNames.find(name)
	switch {
	case !known:
		return 0, nil, fmt.Errorf("row %.40q is not declared under ROWS", name)
	case k+1 == p.objective:
		return objectiveRow, &p.rows[k], nil
	case k >= p.objective && p.objective > 0:
		return k - 1, &p.rows[k], nil
	default:
		return k, &p.rows[k], nil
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
	j, known := p.columnNames.find(fields[0])
	if !known {
		j = len(lp.Cost)
		p.columnNames.add(fields[0])
		lp.Cost, lp.Lower, lp.Upper = append(lp.Cost, 0), append(lp.Lower, 0), append(lp.Upper, math.Inf(1))
		p.columns = append(p.columns, column{integer: p.inMarker})
		p.matrix.starts = append(p.matrix.starts, int32(len(p.matrix.index)))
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
		if r.lastColumn == int32(j+1) {
			return fmt.Errorf("column %.40q has two entries in row %.40q", fields[0], pair[0])
		}
		r.lastColumn = int32(j + 1)
		if i == objectiveRow {
			lp.Cost[j] = value
		} else if value != 0 {
			p.matrix.index, p.matrix.value = append(p.matrix.index, int32(i)), append(p.matrix.value, value)
		}
	}
	return p.checkSize()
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

// boundFields returns the parts of a line under BOUNDS, whose set name is optional.
func (p *parser) boundFields(kind string, fields []string) (set string, j int, value float64, err error) {
	valued := true
	switch kind {
	case "UP", "LO", "FX", "UI", "LI":
	case "FR", "MI", "PL", "BV":
		valued = len(fields) == 3 // some writers add a value that means nothing
	default:
		return "", 0, 0, fmt.Errorf("unknown bound type %.40q; want UP, LO, FX, FR, MI, PL, BV, UI or LI", kind)
	}
	if valued && len(fields) > 0 {
		if value, err = parseBound(fields[len(fields)-1]); err != nil {
			return "", 0, 0, err
		}
		fields = fields[:len(fields)-1]
	}
	if len(fields) == 2 {
		set, fields = fields[0], fields[1:]
	}
	if len(fields) != 1 {
		return "", 0, 0, errors.New("want a bound type, a set name, a column and, for most types, a value")
	}
	j, known := p.columnNames.find(fields[0])
	if !known {
		return "", 0, 0, fmt.Errorf("column %.40q is not declared under COLUMNS", fields[0])
	}
	return set, j, value, nil
}

func (p *parser) addBound(fields []string) error {
	kind := strings.ToUpper(fields[0])
	set, j, value, err := p.boundFields(kind, fields[1:])
	if err == nil && set != "" {
		err = p.useSet(set)
	}
	if err != nil {
		return err
	}
	c, lower, upper := &p.columns[j], &p.model.Problem.Lower[j], &p.model.Problem.Upper[j]
	setsLower, setsUpper := kind != "UP" && kind != "UI" && kind != "PL", kind != "LO" && kind != "LI" && kind != "MI"
	if setsLower && c.hasLower || setsUpper && c.hasUpper {
		p.warnOnce("a column's bound is stated again, and the last one counts. HiGHS takes the first")
	}
	switch kind {
	case "UP", "UI":
		*upper = value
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
	c.hasLower, c.hasUpper = c.hasLower || setsLower, c.hasUpper || setsUpper
	c.integer = c.integer || kind == "BV" || kind == "UI" || kind == "LI"
	if math.IsInf(*lower, 1) || math.IsInf(*upper, -1) {
		return fmt.Errorf("the column gets the impossible bounds [%g, %g]", *lower, *upper)
	}
	return nil
}

func (p *parser) warnOnce(warning string) {
	if !slices.Contains(p.model.Warnings, warning) {
		p.model.Warnings = append(p.model.Warnings, warning)
	}
}

// finish returns a model that keeps nothing else of the parser alive.
func (p *parser) finish() *Model {
	lp := &p.model.Problem
	lp.RowLower, lp.RowUpper = make([]float64, 0, len(p.rows)), make([]float64, 0, len(p.rows))
	for k, r := range p.rows {
		if k+1 == p.objective {
			p.model.Constant = 0 - r.side
			continue
		}
		lower, upper := r.bounds()
		lp.RowLower, lp.RowUpper = append(lp.RowLower, lower), append(lp.RowUpper, upper)
	}
	for j, c := range p.columns {
		switch {
		case c.integer && !c.hasLower && !c.hasUpper:
			lp.Upper[j] = 1
		case lp.Upper[j] < 0 && !c.hasLower:
			lp.Lower[j] = math.Inf(-1)
			p.warnOnce("a column with only a negative upper bound has no lower one, as in CLP. HiGHS and GLPK keep it at 0")
		}
		if c.integer {
			p.model.Integers++
		}
		if p.model.Maximise {
			lp.Cost[j] = 0 - lp.Cost[j]
		}
	}
	p.matrix.rows = len(lp.RowLower)
	lp.A = new(p.matrix)
	return new(p.model)
}
