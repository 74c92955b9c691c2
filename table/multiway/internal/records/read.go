package records

import (
	"io"
	"slices"
	"strings"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/limit"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/text"
)

// A sheet is a table in the course of being read.
type sheet struct {
	Layout
	m         *halt.Meter
	memory    limit.Budget
	separator byte // 0 if the caller has split the fields
	header    *header
	rows      []row     // below the header; none is blank
	counts    []num.Int // by row
	decimals  []int32   // by row, of a count with Fractions that is not yet scaled
	columns   []*column // the axes, and then any others that tell rows apart
}

// Read returns the data in a file.
func (l Layout) Read(m *halt.Meter, r io.Reader) *Data {
	if r == nil {
		m.Stop(fault.Invalid("the reader is nil"))
	}
	file, err := text.Read(r)
	m.Stop(err)
	if strings.Contains(file, "\r") {
		m.Reserve("the text", len(file), 1)
		lineEnd := "\r\n"
		if !strings.Contains(file, "\n") { // as Excel saves it on a Mac
			lineEnd = "\r"
		}
		file = strings.ReplaceAll(file, lineEnd, "\n")
	}
	s := &sheet{Layout: l, m: m}
	s.separator = s.findSeparator(file)
	return s.read(scan(m, file, s.separator))
}

// From returns the data in some records.
func (l Layout) From(m *halt.Meter, records [][]string) *Data {
	fields := 0
	for _, record := range records {
		fields += len(record)
	}
	rows, store := allocateRows(m, len(records), fields)
	for i, record := range records {
		store = append(store[len(store):], record...)
		rows = appendRow(m, rows, row{number: i + 1, lines: 1, fields: slices.Clip(store)})
	}
	return (&sheet{Layout: l, m: m}).read(rows)
}

func (s *sheet) read(rows []row) *Data {
	s.memory.What = "the search for totals"
	s.findHeader(rows)
	if s.Across.Name != "" {
		s.findAcross()
	}
	s.cutNotes()
	s.alignFields()
	s.readCounts()
	s.chooseColumns()
	all := len(s.rows)
	s.dropTotals()
	if len(s.Axes) == 0 && len(s.rows) < all { // a total may have broken the numbering
		s.screenAxes()
	}
	d := &Data{Counts: s.counts}
	for _, c := range s.columns {
		if !c.isAxis {
			break
		}
		if blank := slices.Index(c.Levels, ""); blank >= 0 {
			s.rejectEmpty(s.firstRow(c, blank), c.at)
		}
		c.Name = strings.Clone(c.Name) // so that a table does not keep its file in memory
		for i, level := range c.Levels {
			c.Levels[i] = strings.Clone(level)
		}
		d.Columns = append(d.Columns, c.Column)
	}
	return d
}
