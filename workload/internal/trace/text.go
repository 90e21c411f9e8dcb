package trace

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/cespare/xxhash/v2"
	"golang.org/x/text/unicode/norm"

	"github.com/icnsim/icnsim/internal/textio"
)

const (
	longestLine = 1 << 20
	// sampleLines at the start of a file decide its format and its columns.
	sampleLines = 200
	// mostBarren lines in a row may hold no request, so that reading always returns soon.
	mostBarren = 1_000_000
)

// entry is the text of one request. A field that the trace lacks is not read.
type entry struct{ time, id, size, user []byte }

// parser reads a line that is not blank. It returns false for one that holds no request.
type parser func(line []byte, e *entry) (bool, error)

// textDecoder does what all the text formats share.
type textDecoder struct {
	*state
	lines
	format  string
	parse   parser
	entry   entry
	sized   bool
	clock   clock
	userIDs map[string]uint32
	skipped int64
	lastKey uint64
}

func newTextDecoder(s *state, content io.Reader) (*textDecoder, error) {
	d := &textDecoder{state: s, format: s.options.Format, userIDs: map[string]uint32{}}
	d.source = bufio.NewReaderSize(textio.NewReader(content), longestLine)
	sample := d.sample()
	if d.format == auto {
		d.format = textFormatOf(sample, s.options)
	}
	d.timed, d.sized, d.hasUsers = true, true, true
	switch d.format {
	case formatSquid:
		d.parse = d.logParser(parseSquid)
	case formatCLF:
		d.parse = d.logParser(parseCLF)
	default:
		if err := d.startTable(sample); err != nil {
			return nil, err
		}
	}
	d.timed = d.timed && s.options.Times != ignore
	d.sized = d.sized && s.options.Sizes != ignore
	d.hasUsers = d.hasUsers && s.options.Users == "trace"
	return d, nil
}

func (d *textDecoder) decode(records []Record) (int, error) {
	for i := range records {
		if err := d.decodeOne(&records[i]); errors.Is(err, io.EOF) {
			d.warnOfEnd()
			return i, io.EOF
		} else if err != nil {
			return i, d.at(d.number, err)
		}
	}
	return len(records), nil
}

func (d *textDecoder) at(line int64, err error) error {
	return fmt.Errorf("%s:%d: %w", d.name, line, err)
}

func (d *textDecoder) decodeOne(record *Record) error {
	for range mostBarren {
		line, err := d.next()
		if err != nil {
			return err
		}
		if isFiller(line) {
			continue
		}
		if isRequest, err := d.parse(line, &d.entry); err != nil {
			return err
		} else if isRequest {
			return d.convert(&d.entry, record)
		}
	}
	return fmt.Errorf("%d lines in a row hold no request; remove them, or check format", mostBarren)
}

// isFiller reports whether a line is blank, a comment, or a Markdown code fence.
func isFiller(line []byte) bool {
	line = bytes.TrimSpace(line)
	return len(line) == 0 || line[0] == '#' && (len(line) == 1 || line[1] == ' ') || bytes.HasPrefix(line, []byte("```"))
}

func (d *textDecoder) convert(e *entry, record *Record) (err error) {
	if len(e.id) == 0 {
		return errors.New("the id is empty; fill it in, or remove the line")
	}
	*record = Record{Key: xxhash.Sum64(composed(e.id)), Size: 1}
	d.lastKey = record.Key
	if d.sized {
		if record.Size, err = parseSize(e.size); err != nil {
			return err
		}
		record.Size = d.size(record.Size)
	}
	if d.hasUsers {
		if len(e.user) == 0 {
			return errors.New("the user is empty; fill it in, or set users: random")
		}
		record.User = d.userID(composed(e.user))
	}
	if !d.timed {
		return nil
	}
	if record.Time, err = d.clock.parse(e.time); err != nil || d.order.advances(record.Time) {
		return err
	}
	return d.order.admit(record.Time)
}

// composed makes the two ways to write an accent one.
func composed(text []byte) []byte {
	if norm.NFC.QuickSpan(text) == len(text) {
		return text
	}
	return norm.NFC.Bytes(text)
}

func (d *textDecoder) userID(name []byte) uint32 {
	id, known := d.userIDs[string(name)]
	if !known {
		id = uint32(len(d.users))
		d.users = append(d.users, string(name))
		d.userIDs[d.users[id]] = id
	}
	return id
}

func (d *textDecoder) warnOfEnd() {
	if d.unended {
		d.warnf("the last line has no line end; check that the file is not cut short")
	}
	for _, word := range []string{"Total", "total", "TOTAL", "Sum"} {
		if d.lastKey == xxhash.Sum64String(word) {
			d.warnf("the last line is read as a request for %q; remove it if it is a row of totals", word)
		}
	}
}

// lines reads and counts the lines of a text.
type lines struct {
	source *bufio.Reader
	// ahead holds lines that were read for the sample, and err the fault that ended it.
	ahead [][]byte
	err   error
	// number is that of the line last returned.
	number  int64
	unended bool
}

// sample returns the first lines, which next will return again.
func (l *lines) sample() [][]byte {
	for len(l.ahead) < sampleLines {
		var line []byte
		if line, l.err = l.read(); l.err != nil {
			break
		}
		l.ahead = append(l.ahead, bytes.Clone(line))
	}
	return l.ahead
}

// next returns a line without its end, valid until the next call.
func (l *lines) next() (line []byte, err error) {
	l.number++
	switch {
	case len(l.ahead) > 0:
		line, l.ahead = l.ahead[0], l.ahead[1:]
	case l.err == nil:
		line, err = l.read()
	default:
		err = l.err
	}
	return line, err
}

func (l *lines) read() ([]byte, error) {
	line, err := l.source.ReadSlice('\n')
	switch {
	case bytes.IndexByte(line, 0) >= 0:
		return nil, errors.New("the line holds a NUL character, so the file is damaged or is not text; mend it, or check format")
	case err == nil:
		return line[:len(line)-1], nil
	case errors.Is(err, bufio.ErrBufferFull):
		return nil, fmt.Errorf("the line is over the limit of %d bytes; write one request a line", longestLine)
	case errors.Is(err, io.EOF) && len(line) > 0:
		l.unended = !isFiller(line)
		return line, nil
	}
	return nil, err
}

// quote shows a user's text in a message.
func quote(text []byte) string {
	const most = 60
	if len(text) > most {
		return strconv.Quote(string(bytes.ToValidUTF8(text[:most], nil))) + "…"
	}
	return strconv.Quote(string(text))
}
