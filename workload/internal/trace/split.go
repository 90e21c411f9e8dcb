package trace

import "bytes"

// wholeLine is the delimiter of a table of one column.
const wholeLine = '\n'

// splitter cuts rows into fields. It differs from encoding/csv in that it
// allocates nothing, trims around quotes, and takes a run of blanks as one space.
type splitter struct {
	delimiter byte
	fields    [][]byte
	unquoted  []byte
}

// split returns the trimmed fields of a row, valid until the next call, or false if a quote is left open.
func (s *splitter) split(row []byte) (fields [][]byte, closed bool) {
	s.fields, s.unquoted = s.fields[:0], s.unquoted[:0]
	if s.delimiter == ' ' {
		row = bytes.TrimSpace(row)
	}
	for more := true; more; {
		for len(row) > 0 && (row[0] == ' ' || row[0] == '\t' && s.delimiter != '\t') {
			row = row[1:]
		}
		start, quoted := len(s.unquoted), len(row) > 0 && row[0] == '"'
		if quoted {
			if row, closed = s.unquote(row[1:]); !closed {
				return nil, false
			}
		}
		var field []byte
		if s.delimiter != ' ' {
			field, row, more = bytes.Cut(row, []byte{s.delimiter})
		} else if more = len(row) > 0; more && !isBlank(row[0]) {
			field, row = cutWord(row)
			more = len(row) > 0
		}
		if quoted {
			s.unquoted = append(s.unquoted, field...)
			field = s.unquoted[start:]
		}
		s.fields = append(s.fields, bytes.TrimSpace(field))
	}
	return s.fields, true
}

// unquote keeps the text up to the closing quote, and returns what follows it.
func (s *splitter) unquote(text []byte) (rest []byte, closed bool) {
	for {
		var part []byte
		part, text, closed = bytes.Cut(text, []byte{'"'})
		s.unquoted = append(s.unquoted, part...)
		if len(text) == 0 || text[0] != '"' {
			return text, closed
		}
		s.unquoted, text = append(s.unquoted, '"'), text[1:]
	}
}

// filled counts the fields up to the last that is not empty.
func filled(fields [][]byte) int {
	n := len(fields)
	for n > 0 && len(fields[n-1]) == 0 {
		n--
	}
	return n
}
