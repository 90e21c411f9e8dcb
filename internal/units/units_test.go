package units

import (
	"regexp"
	"strings"
	"testing"
)

type reader func(string) (float64, error)

func TestQuantities(t *testing.T) {
	span, size, bandwidth := Patterns()
	for _, c := range []struct {
		read    reader
		pattern string
		values  map[string]float64
	}{
		{Nanoseconds, span, map[string]float64{"1.5ms": 1.5e6, "2 µs": 2e3, "1h30m": 5400e9, "1e3s": 1e12, "5min": 300e9, "2d": 172800e9}},
		{Bytes, size, map[string]float64{"1500B": 1500, "4KiB": 4096, "500 MB": 5e8, ".5GB": 5e8, "1_000kB": 1e6, "1TiB": 1 << 40}},
		{BitsPerSecond, bandwidth, map[string]float64{"64kbps": 64e3, "2.5Gbit/s": 2.5e9, "10 Mb/s": 1e7}},
	} {
		whole := regexp.MustCompile("^(?:" + c.pattern + ")$")
		for text, want := range c.values {
			if got, err := c.read(text); got != want || err != nil {
				t.Errorf("%q reads as %v, %v; want %v", text, got, err, want)
			}
			if !whole.MatchString(text) {
				t.Errorf("the pattern misses %q", text)
			}
		}
		if got, err := c.read("0"); got != 0 || err != nil {
			t.Errorf("a bare 0 reads as %v, %v", got, err)
		}
	}
}

func TestBadQuantitiesGetAnExample(t *testing.T) {
	for _, c := range []struct {
		read  reader
		texts []string
	}{
		{Nanoseconds, []string{"", "5", "-1s", "1,5ms", "5MB", "NaNs", "1e999s", "1e308d", "ms"}},
		{Bytes, []string{"5Mb", "5mb", "1,000B", "-1B", "Inf", "0x10B"}},
		{BitsPerSecond, []string{"100", "100MB", "100MBps", "1 0Mbps"}},
	} {
		for _, text := range c.texts {
			if got, err := c.read(text); err == nil || !strings.Contains(err.Error(), "such as") {
				t.Errorf("%q reads as %v, %v", text, got, err)
			}
		}
	}
}

func TestFormatIsExact(t *testing.T) {
	for value, want := range map[float64]string{0: "0B", 0.5: "0.5B", 1500: "1500B", 4096: "4096B", 5e8: "500MB", 1001e3: "1001kB", 2e15: "2000TB"} {
		text := Format(value, "B")
		if back, err := Bytes(text); text != want || back != value || err != nil {
			t.Errorf("%v is written %q, want %q, and reads back as %v, %v", value, text, want, back, err)
		}
	}
}
