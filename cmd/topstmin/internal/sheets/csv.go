package sheets

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"strings"
)

var (
	// twoWays matches the numbers that would be whole in a CSV with decimal commas.
	twoWays = regexp.MustCompile(`^-?[1-9]\d{0,2}\.\d{3}$`)
	// commaNumber matches text that may show a CSV to have those.
	commaNumber = regexp.MustCompile(`^\W*\d[\d. ]*,\d+\W*$`)
	oneLine     = strings.NewReplacer("\r\n", " ", "\n", " ", "\r", " ", `"`, `""`)
)

// CSV returns a sheet as CSV, and warnings about what a reader of the sheet would see otherwise.
func (b *Book) CSV(name string) (text []byte, warnings []string, err error) {
	defer recoverDamage(&err)
	m, err := b.readMarks(name)
	if err != nil {
		return nil, nil, err
	}
	if m.merged != "" {
		warnings = append(warnings, fmt.Sprintf("the merged cells %.30s count for their first row alone: unmerge them, and fill in each row", m.merged))
	}
	if m.hidden != 0 {
		warnings = append(warnings, fmt.Sprintf("reading the hidden rows too, such as row %d: delete those that are not meant", m.hidden))
	}
	text, mixed, err := b.write(name, m, false)
	if mixed && err == nil {
		text, _, err = b.write(name, m, true)
	}
	return text, warnings, err
}

// write reports whether numbers that are stored as text might be taken to have decimal commas. If so, it must write
// again with guard set, which gives true numbers such as 1.125 a fourth decimal, so that they stay fractions.
func (b *Book) write(name string, m *marks, guard bool) (text []byte, mixed bool, err error) {
	rows, err := b.file.Rows(name)
	if err != nil {
		return nil, false, damaged(err)
	}
	defer rows.Close()
	settings, _ := b.file.GetWorkbookProps()
	in1904 := settings.Date1904 != nil && *settings.Date1904
	var out bytes.Buffer
	hasCommas, hasTwoWays := false, false
	for number := 1; rows.Next(); number++ {
		cells, err := rows.Columns()
		if err != nil {
			return nil, false, damaged(err)
		}
		formats := m.formats[number]
		for k := 0; k < m.width && formats != nil; k++ {
			if k > 0 {
				out.WriteByte(',')
			}
			if k >= min(len(cells), len(formats)) || cells[k] == "" {
				continue
			}
			cell := formats[k].text(cells[k], in1904)
			if formats[k] == asText {
				hasCommas = hasCommas || commaNumber.MatchString(cell)
			} else if twoWays.MatchString(cell) {
				if hasTwoWays = true; guard {
					cell += "0"
				}
			}
			if strings.ContainsAny(cell, ",;\t\"\r\n") {
				cell = `"` + oneLine.Replace(cell) + `"`
			}
			// A short workbook can repeat one long text in every cell.
			if out.WriteString(cell); out.Len() > maxSize {
				return nil, false, errorf("the sheet's text is larger than the limit of %d MiB", maxSize>>20)
			}
		}
		out.WriteByte('\n')
	}
	if shared := b.file.SharedStrings; m.texts > 0 && (shared == nil || m.texts > len(shared.SI)) {
		return nil, false, damaged(errors.New("the text of a cell is missing"))
	}
	return out.Bytes(), hasCommas && hasTwoWays, nil
}
