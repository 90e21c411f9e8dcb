package trace

import (
	"encoding/csv"
	"slices"
	"strings"
	"testing"

	"github.com/icnsim/icnsim/sim"
)

// FuzzReader checks that any bytes give sound records or an error that names the file.
func FuzzReader(f *testing.F) {
	var choices []Options
	for _, text := range []string{
		"", "format: oracle-general", "format: squid", "format: clf", "format: lines", "format: table, times: spread, reorder: 1h",
		"columns: {time: 1, id: 2, size: 3, user: 4}", "delimiter: space, header: 2, columns: {id: x}", "header: 0, time_unit: ns",
	} {
		choices = append(choices, optionsOf(f, text))
	}
	for i, seed := range []string{
		cleanTable, oracle(1, 2, 3, 2) + oracle(1, 2, 0, -1), squidLine + squidLine, clfLine + clfLine, "id\n1\n2\n",
		"Title\n\nDate;URL;Client\n2024-01-31T09:30:00Z;\"a;\"\"b\";c\n", "1.5,a,1e3,u\n", "t\nx y\n1 \"2 3\"\n", "\xff\xfe1\x00\n\x00",
		"\x1f\x8b\x08\x00\x00\x00\x00\x00\x00\x033\xe4\x02\x00S\xfcQg\x02\x00\x00\x00", "\x28\xb5\x2f\xfd\x20\x02\x11\x00\x001\n",
	} {
		f.Add(seed, uint8(0))
		f.Add(seed, uint8(i))
	}
	f.Fuzz(func(t *testing.T, content string, choice uint8) {
		records, _, err := readAll(content, choices[int(choice)%len(choices)])
		if err != nil && !strings.HasPrefix(err.Error(), "f:") && !strings.HasPrefix(err.Error(), "f is ") {
			t.Errorf("the error %q does not name the file", err)
		}
		var now sim.Time
		for _, r := range records {
			if r.Time < now || r.Time > sim.MaxTime || r.Size == 0 {
				t.Fatalf("got %+v after time %v", r, now)
			}
			now = r.Time
		}
	})
}

// FuzzSplit checks that the splitter reads what encoding/csv writes.
func FuzzSplit(f *testing.F) {
	f.Add("a", `b,"c"`, " d\ne", uint8(2))
	f.Add("", "x y", "\t", uint8(0))
	f.Fuzz(func(t *testing.T, a, b, c string, choice uint8) {
		want, delimiter := []string{a, b, c}, delimiters[choice%4].char
		var row strings.Builder
		w := csv.NewWriter(&row)
		w.Comma = rune(delimiter)
		if err := w.WriteAll([][]string{want}); err != nil {
			t.Fatal(err)
		}
		got, closed := (&splitter{delimiter: delimiter}).split([]byte(strings.TrimSuffix(row.String(), "\n")))
		if !closed || !slices.EqualFunc(got, want, func(g []byte, w string) bool { return string(g) == strings.TrimSpace(w) }) {
			t.Errorf("%q splits into %q, want %q", row.String(), got, want)
		}
	})
}

// FuzzClock checks that a time is in range, and the same when read again.
func FuzzClock(f *testing.F) {
	f.Add("1700000000.25", "1.7e9")
	f.Add("2024-01-31T09:30:00+01:00", "31/Jan/2024:09:30:00 +0100")
	f.Add("09:30:00", "")
	f.Fuzz(func(t *testing.T, first, second string) {
		var c clock
		for _, text := range []string{first, second} {
			at, err := c.parse([]byte(text))
			if err != nil {
				return
			}
			if again, err := c.parse([]byte(text)); err != nil || again != at || max(at, -at) > furthestTime+2*sim.Second {
				t.Errorf("%q reads as %d, then as %d, %v", text, at, again, err)
			}
		}
	})
}
