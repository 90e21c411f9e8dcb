package trace

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
)

// table parses the rows of CSV and its kin, and lists of ids.
type table struct {
	layout
	splitter splitter
	places   [roles]int
	lines    *lines
	joined   []byte
}

func (d *textDecoder) startTable(sample [][]byte) error {
	t := &table{layout: d.options.layoutOf(sample), lines: &d.lines}
	t.splitter.delimiter = t.delimiter
	if t.width == 0 {
		if d.err != nil && !errors.Is(d.err, io.EOF) {
			return d.at(int64(len(sample)+1), d.err)
		}
		t.width = 1 // parsing will say what is wrong with such lines as there are
	}
	var err error
	if t.places, err = d.options.find(t.header, t.width); err != nil {
		return d.at(int64(max(t.above, 1)), err)
	}
	d.timed, d.sized, d.hasUsers = t.places[roleTime] != absent, t.places[roleSize] != absent, t.places[roleUser] != absent
	d.clock = clock{unit: timeUnits[d.options.TimeUnit], decimalComma: t.delimiter == ';'}
	if d.timed && t.places[roleTime] < len(t.header) {
		d.clock.unit = cmp.Or(d.clock.unit, unitOfName(fold(string(t.header[t.places[roleTime]]))))
	}
	above := sample[:min(t.above, len(sample))]
	d.ahead, d.number, d.parse = sample[len(above):], int64(len(above)), t.parse
	d.warnOfLayout(t, above)
	return nil
}

// warnOfLayout says what was guessed, where a wrong guess would change the result.
func (d *textDecoder) warnOfLayout(t *table, above [][]byte) {
	for _, r := range requestRows(cutRows(above, t.delimiter)) {
		known := r.line == t.above && d.options.Columns.recognised(foldAll(r.fields)) > 0
		if d.options.Header == nil && !known && filled(r.fields) >= t.width {
			d.warnf("line %d and any others above line %d are read as a title or a header; set header to the header's line, or to 0 if they are requests", r.line, t.above+1)
			break
		}
	}
	if d.options.Columns.ID != "" || t.width == 1 {
		return
	}
	// A time or a size under an unknown name would otherwise be lost unseen.
	lacks := !d.timed && d.options.Times != ignore || !d.sized && d.options.Sizes != ignore
	for i, name := range t.header {
		if lacks && len(name) > 0 && !slices.Contains(t.places[:], i) && d.options.Columns.recognised(foldAll(t.header[i:i+1])) == 0 {
			d.warnf("the column %s is not read, and the trace lacks times or sizes; choose the columns under columns, id among them", quote(name))
		}
	}
}

func (t *table) parse(line []byte, e *entry) (bool, error) {
	fields, closed := t.splitter.split(line)
	if !closed {
		var err error
		if fields, err = t.splitAcrossLines(line); err != nil {
			return false, err
		}
	}
	switch used := filled(fields); {
	case used == 0, t.repeatsHeader(fields):
		return false, nil
	case len(fields) < t.width:
		return false, fmt.Errorf("the row has %d of the table's %d columns; mend or remove it, and check that the file is not cut short", len(fields), t.width)
	case used > max(t.width, len(t.header)):
		return false, fmt.Errorf("the row has %d columns where the table has %d; put quotes around a value that holds %q, or set delimiter", used, t.width, t.delimiter)
	}
	field := func(r role) []byte {
		if t.places[r] == absent {
			return nil
		}
		return fields[t.places[r]]
	}
	*e = entry{time: field(roleTime), id: field(roleID), size: field(roleSize), user: field(roleUser)}
	return true, nil
}

// repeatsHeader serves files that were joined end to end. In a list of ids the word may be an id.
func (t *table) repeatsHeader(fields [][]byte) bool {
	return t.width > 1 && slices.EqualFunc(fields, t.header, bytes.Equal)
}

// splitAcrossLines reads on to the end of a quoted field with line breaks in it.
func (t *table) splitAcrossLines(line []byte) ([][]byte, error) {
	const mostLines = 20
	first := t.lines.number
	t.joined = append(t.joined[:0], line...)
	for i := 1; i < mostLines && t.delimiter != wholeLine; i++ {
		line, err := t.lines.next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		t.joined = append(append(t.joined, '\n'), line...)
		fields, closed := t.splitter.split(t.joined)
		if !closed {
			continue
		}
		// A break in a column that is read is a stray quote that swallowed rows.
		if slices.ContainsFunc(t.places[:], func(i int) bool { return i != absent && i < len(fields) && bytes.ContainsRune(fields[i], '\n') }) {
			break
		}
		return fields, nil
	}
	t.lines.number = first
	return nil, errors.New("a quote opens here and does not close on this line; close or remove it")
}
