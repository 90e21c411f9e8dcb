package trace

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
)

const (
	longestLine = 1 << 20
	// sampleLines at the start of a file decide its format and its columns.
	sampleLines = 200
)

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
