package trace

import (
	"bytes"
	"errors"
	"slices"
)

// logEntry is a line of a server's or a proxy's log.
type logEntry struct {
	entry
	method, status []byte
}

// textFormatOf recognises a log by any line of the sample, so that its faulty lines are reported as such.
func textFormatOf(sample [][]byte, options Options) string {
	recognises := func(parse func([]byte) (logEntry, error)) bool {
		return slices.ContainsFunc(sample, func(line []byte) bool {
			e, err := parse(line)
			if err == nil {
				_, err = new(clock).parse(e.time)
			}
			return err == nil
		})
	}
	switch {
	case options.describesTable():
		return formatTable
	case recognises(parseSquid):
		return formatSquid
	case recognises(parseCLF):
		return formatCLF
	}
	return formatTable
}

// logParser keeps the entries in which a whole content was asked for and sent.
func (d *textDecoder) logParser(parse func([]byte) (logEntry, error)) parser {
	return func(line []byte, e *entry) (bool, error) {
		logged, err := parse(line)
		if err != nil {
			return false, err
		}
		if string(logged.method) != "GET" || string(logged.status) != "200" {
			d.skipped++
			return false, nil
		}
		if *e = logged.entry; string(e.size) == "-" {
			e.size = []byte("0")
		}
		return true, nil
	}
}

var (
	errNotSquid = errors.New("the line is not a whole Squid entry (time, duration, client, result/status, bytes, method, URL, user, peer, type); mend or remove it")
	errNotCLF   = errors.New(`the line is not a whole Common Log Format entry (host ident user [time] "request" status bytes); mend or remove it`)
)

func parseSquid(line []byte) (e logEntry, err error) {
	var fields [9][]byte
	for i := range fields {
		if fields[i], line = cutWord(line); len(fields[i]) == 0 {
			return e, errNotSquid
		}
	}
	_, e.status, _ = bytes.Cut(fields[3], []byte("/"))
	if !isStatus(e.status) {
		return e, errNotSquid
	}
	e.time, e.user, e.size, e.method, e.id = fields[0], fields[2], fields[4], fields[5], fields[6]
	return e, nil
}

func parseCLF(line []byte) (e logEntry, err error) {
	e.user, line = cutWord(line)
	_, line, _ = bytes.Cut(line, []byte(" ["))
	e.time, line, _ = bytes.Cut(line, []byte(`] "`))
	// Old servers do not escape quotes in the request, so it ends at the first that a status follows.
	for end, c := range line {
		if c != '"' || end > 0 && line[end-1] == '\\' && (end == 1 || line[end-2] != '\\') {
			continue
		}
		var rest []byte
		e.status, rest = cutWord(line[end+1 : min(end+len(`" 200 `)+1, len(line))])
		if !isStatus(e.status) || len(rest) == 0 {
			continue
		}
		_, rest = cutWord(line[end+1:])
		if e.size, _ = cutWord(rest); len(e.size) == 0 {
			break
		}
		e.method, e.id = cutWord(line[:end])
		if protocol := bytes.LastIndex(e.id, []byte(" HTTP/")); protocol >= 0 {
			e.id = e.id[:protocol]
		}
		e.id = bytes.TrimSpace(e.id)
		return e, nil
	}
	return e, errNotCLF
}

func isStatus(text []byte) bool {
	_, digits := leadingNumber(text)
	return len(text) == 3 && digits == 3
}

func isBlank(c byte) bool { return c == ' ' || c == '\t' }

func skipBlanks(text []byte) []byte {
	for len(text) > 0 && isBlank(text[0]) {
		text = text[1:]
	}
	return text
}

// cutWord returns the first run of characters other than blanks, and what follows it.
func cutWord(text []byte) (word, rest []byte) {
	text = skipBlanks(text)
	end := 0
	for end < len(text) && !isBlank(text[end]) {
		end++
	}
	return text[:end], text[end:]
}
