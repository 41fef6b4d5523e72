package text

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math/big"
	"regexp"
	"slices"
	"strings"
)

// A Table is a CSV or TSV file below its header.
type Table struct {
	Header Row
	Rows   []Row
	// Warnings are about rows that were left out, or about there being none.
	Warnings []string
	// comma and point are cells that can only be read with that decimal mark.
	comma, point bool
}

// A Row is a line of a table, with its cells trimmed.
type Row struct {
	Line  int
	Cells []string
}

// maxTitle is how many lines may stand above the header.
const maxTitle = 20

// ReadTable reads a table whose cells are separated by commas, semicolons or tabs.
// The header is the first line that isHeader accepts; want describes it. Lines
// above it and empty rows are skipped. Every row has the header's length.
func ReadTable(r io.Reader, want string, isHeader func(cells []string) bool) (*Table, error) {
	src, err := ReadAll(r)
	if err != nil {
		return nil, err
	}
	for skipped, titles := 0, 0; src != "" && titles < maxTitle; skipped++ {
		first, rest, _ := strings.Cut(src, "\n")
		// A line with no separator at all is one column, in which a comma is decimal.
		for _, separator := range ";\t," {
			if !strings.ContainsRune(first, separator) && (separator != ';' || strings.ContainsAny(first, "\t,")) {
				continue
			}
			if cells, err := newCSV(first, separator).Read(); err == nil && isHeader(trimmed(cells)) {
				return readRows(newCSV(src, separator), skipped)
			}
		}
		src = rest
		if strings.TrimSpace(first) != "" {
			titles++
		}
	}
	return nil, Errorf(1, 0, "expected a header line with %s", want)
}

func newCSV(src string, separator rune) *csv.Reader {
	r := csv.NewReader(strings.NewReader(src))
	r.Comma = separator
	r.FieldsPerRecord = -1
	r.TrimLeadingSpace = separator != '\t'
	return r
}

func trimmed(cells []string) []string {
	for i, cell := range cells {
		cells[i] = strings.TrimSpace(cell)
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

func readRows(r *csv.Reader, skipped int) (*Table, error) {
	t := &Table{}
	for {
		cells, err := r.Read()
		if errors.Is(err, io.EOF) {
			t.dropTotals()
			if len(t.Rows) == 0 {
				t.Warnings = append(t.Warnings, "there are no rows below the header")
			}
			return t, nil
		}
		if e, ok := errors.AsType[*csv.ParseError](err); ok {
			return nil, Wrap(skipped+e.Line, e.Column, e.Err)
		}
		line, _ := r.FieldPos(0)
		row := Row{skipped + line, trimmed(cells)}
		switch width := len(t.Header.Cells); {
		case t.Header.Line == 0:
			t.Header = row
		case len(row.Cells) > width:
			return nil, Errorf(row.Line, 0, "%s under a header of %d; quote a cell that holds %q",
				Plural(len(row.Cells), "cell"), width, r.Comma)
		case len(row.Cells) > 0:
			row.Cells = append(row.Cells, make([]string, width-len(row.Cells))...)
			t.Rows = append(t.Rows, row)
		}
	}
}

// totalLabel is what spreadsheets and people call a row of sums.
var totalLabel = regexp.MustCompile(`^(?i:(grand |sub-?)?totals?|sum|summe|gesamt)\s?:?$`)

// dropTotals leaves out the rows that start with such a label, unless it is a name
// that other rows use, as a letter or a leaf.
func (t *Table) dropTotals() {
	label := func(row Row) string { return cmp.Or(row.Cells...) }
	var kept []Row
	for _, row := range t.Rows {
		name := label(row)
		usesName := func(other Row) bool {
			parts := strings.FieldsFunc(label(other), func(r rune) bool { return strings.ContainsRune(" (),", r) })
			return len(parts) > 1 && slices.Contains(parts, name) && !totalLabel.MatchString(label(other))
		}
		if len(name) > len("grand totals :") || !totalLabel.MatchString(name) || slices.ContainsFunc(t.Rows, usesName) {
			kept = append(kept, row)
			continue
		}
		t.Warnings = append(t.Warnings, fmt.Sprintf("line %d: the row %s is taken for a sum, and left out", row.Line, Quote(name)))
	}
	t.Rows = kept
}

// Column finds a name among cells, in another letter case if need be, or
// returns −1.
func Column(cells []string, name string) int {
	if i := slices.Index(cells, name); i >= 0 {
		return i
	}
	return slices.IndexFunc(cells, func(cell string) bool { return strings.EqualFold(cell, name) })
}

// Columns finds a column of its own for each name.
func (t *Table) Columns(names ...string) ([]int, error) {
	columns := make([]int, len(names))
	cells := t.Header.Cells
	owner := map[int]string{}
	exact := map[string]int{}
	folded := map[string]int{}
	count := map[string]int{}
	for j, cell := range slices.Backward(cells) {
		exact[cell] = j
		folded[strings.ToLower(cell)] = j
		count[cell]++
	}
	for i, name := range names {
		j, ok := exact[name]
		if !ok {
			j, ok = folded[strings.ToLower(name)]
		}
		switch {
		case !ok:
			return nil, Errorf(t.Header.Line, 0, "there is no column %s", Quote(name))
		case owner[j] != "":
			return nil, Errorf(t.Header.Line, 0, "the column %s could be %s or %s", Quote(cells[j]), Quote(owner[j]), Quote(name))
		case count[cells[j]] > 1:
			return nil, Errorf(t.Header.Line, 0, "there are two columns %s", Quote(cells[j]))
		}
		columns[i], owner[j] = j, name
	}
	return columns, nil
}

// Numbers reads the given columns of every row. The decimal mark is a point or
// a comma, the same throughout. Where nothing tells a mark from a thousands
// separator, as in a lone 1,234, that is an error.
func (t *Table) Numbers(columns []int) ([][]*big.Rat, error) {
	grouped := regexp.MustCompile(`^\D?[1-9]\d{0,2}[.,]\d{3}$`)
	for _, row := range t.Rows {
		for _, j := range columns {
			if cell := row.Cells[j]; strings.ContainsAny(cell, ".,") && !grouped.MatchString(cell) {
				t.comma = t.comma || strings.Contains(cell, ",")
				t.point = t.point || strings.Contains(cell, ".")
			}
		}
	}
	numbers := make([][]*big.Rat, len(t.Rows))
	for i, row := range t.Rows {
		for _, j := range columns {
			x, err := t.number(row.Cells[j])
			if err != nil {
				return nil, Errorf(row.Line, 0, "column %s: %w", Quote(t.Header.Cells[j]), err)
			}
			numbers[i] = append(numbers[i], x)
		}
	}
	return numbers, nil
}

func (t *Table) number(cell string) (*big.Rat, error) {
	hasComma := strings.Contains(cell, ",")
	if hasComma && (!t.comma || t.point) || t.comma && strings.Contains(cell, ".") {
		return nil, fmt.Errorf("%s is ambiguous: the mark could be decimal or set off thousands; "+
			"use decimal points and no thousands separators", Quote(cell))
	}
	x, err := ParseRat(strings.ReplaceAll(cell, ",", "."))
	if err != nil && hasComma {
		return ParseRat(cell) // for the message
	}
	return x, err
}
