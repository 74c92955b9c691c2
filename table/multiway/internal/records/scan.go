package records

import (
	"slices"
	"strings"

	"github.com/unimod/unimod/internal/halt"
)

// findSeparator returns the separator under which the start of a file looks most like a table.
func (s *sheet) findSeparator(file string) (best byte) {
	const headLines = 1000
	end := 0
	for range headLines {
		line, _, _ := strings.Cut(file[end:], "\n")
		end = min(end+len(line)+1, len(file))
	}
	separators := []byte(",;\t|")
	if strings.Contains(file[:end], `" "`) { // as R's write.table saves it
		separators = append(separators, ' ')
	}
	var highest []int
	for _, separator := range separators {
		rows := scan(s.m, file[:end], separator)
		var proof, width, figures, fields int
		if h := s.locateHeader(rows); h != nil {
			proof, width = 1+h.proof, len(h.fields)
		}
		for _, r := range rows {
			figures, fields = figures+countFigures(r.fields), fields+len(r.fields)
		}
		if score := []int{proof, width, figures, fields}; slices.Compare(score, highest) > 0 {
			best, highest = separator, score
		}
	}
	return best
}

// scan splits a file into rows, by RFC 4180. Unlike a csv.Reader, it takes up the next line after
// a quote that is not closed, since that may stand in a title or a note.
func scan(m *halt.Meter, file string, separator byte) []row {
	// A quote that is not closed may cost a pass over the whole file. After so many,
	// a record has to end with its line.
	retries := 20

	lines := 1 + strings.Count(file, "\n")
	rows, store := allocateRows(m, lines, lines+strings.Count(file, string(separator)))
	for number := 1; file != ""; {
		line, _, _ := strings.Cut(file, "\n")
		reach := file
		if retries <= 0 {
			reach = line
		}
		fields, length, ok := splitRecord(store, reach, separator)
		if !ok {
			if length > len(line) {
				retries--
			}
			fields, length = append(store, line), len(line)
		}
		for i, field := range fields {
			fields[i] = unmark(field)
		}
		r := row{fields: slices.Clip(fields), number: number, broken: !ok, quoted: strings.HasPrefix(line, `"`)}
		r.lines = int32(1 + strings.Count(file[:length], "\n"))
		rows, store = appendRow(m, rows, r), fields[len(fields):]
		file, number = file[min(length+1, len(file)):], number+int(r.lines)
	}
	return rows
}

// splitRecord appends the fields of the first record of a file, and returns its length. If its
// quotes do not pair up, it returns how far it has read.
func splitRecord(fields []string, file string, separator byte) (_ []string, length int, ok bool) {
	ends := func(at int) bool { return at == len(file) || file[at] == separator || file[at] == '\n' }
	skipSpace := func(at int) int {
		for !ends(at) && (file[at] == ' ' || file[at] == '\t' || file[at] == '\r') {
			at++
		}
		return at
	}
	for at := 0; ; at++ {
		start := at
		at = skipSpace(at)
		if ends(at) || file[at] != '"' {
			for !ends(at) {
				at++
			}
			fields = append(fields, file[start:at])
		} else {
			field, closed := cutQuoted(file[at+1:])
			at = skipSpace(min(at+len(field)+2, len(file)))
			if !closed || !ends(at) {
				return nil, at, false
			}
			fields = append(fields, strings.ReplaceAll(field, `""`, `"`))
		}
		if at == len(file) || file[at] == '\n' {
			return fields, at, true
		}
	}
}

// cutQuoted returns s up to the first quote that is not doubled.
func cutQuoted(s string) (field string, closed bool) {
	for at := 0; at < len(s); at++ {
		if s[at] == '"' {
			if !strings.HasPrefix(s[at+1:], `"`) {
				return s[:at], true
			}
			at++
		}
	}
	return s, false
}
