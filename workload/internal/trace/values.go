package trace

import (
	"bytes"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"time"

	"github.com/icnsim/icnsim/internal/units"
	"github.com/icnsim/icnsim/sim"
)

// leadingNumber reads the digits that text starts with, up to as many as cannot overflow.
func leadingNumber(text []byte) (number uint64, digits int) {
	for ; digits < min(len(text), 19) && text[digits]-'0' <= 9; digits++ {
		number = 10*number + uint64(text[digits]-'0')
	}
	return number, digits
}

var maybeThousands = regexp.MustCompile(`^[1-9]\d{0,2}\.\d{3}$`)

func parseSize(text []byte) (uint32, error) {
	if size, digits := leadingNumber(text); digits == len(text) && digits > 0 && size <= math.MaxUint32 {
		return uint32(size), nil
	}
	size, unit, ok := units.Split(string(text))
	switch {
	case !ok || unit != "" || size < 0 || size != math.Trunc(size) || maybeThousands.Match(text):
		return 0, fmt.Errorf("the size %s is not a whole number of bytes; write digits alone, with no thousands separator, or set sizes: ignore", quote(text))
	case size > math.MaxUint32:
		return 0, fmt.Errorf("the size %s is over the limit of %d bytes; remove or split such objects, or set sizes: ignore", quote(text), uint32(math.MaxUint32))
	}
	return uint32(size), nil
}

var timeUnits = map[string]sim.Time{"d": 86400 * sim.Second, "s": sim.Second, "ms": sim.Millisecond, "us": sim.Microsecond, "ns": sim.Nanosecond}

// furthestTime, in the year 2115, lets any two times be subtracted.
const furthestTime = 4.6e18

// clock reads the times of one trace: all numbers, or all dates.
type clock struct {
	// unit is that of numbers. If it is not given, the first number decides.
	unit         sim.Time
	decimalComma bool
	// maybeDays is set if the first number could be a spreadsheet's date.
	maybeDays bool
	// numeric or layout is set by the first time.
	numeric bool
	layout  string
	// Neighbouring lines often share a date, which is slow to read.
	lastText []byte
	last     sim.Time
}

func (c *clock) parse(text []byte) (sim.Time, error) {
	if c.layout == "" {
		if t, ok, err := c.parseNumber(text); ok {
			c.numeric = true
			return t, err
		} else if c.numeric {
			return 0, fmt.Errorf("the time %s is not a number like those before it; write digits with a decimal point at most, or set times: ignore", quote(text))
		}
	} else if bytes.Equal(text, c.lastText) {
		return c.last, nil
	}
	t, err := c.parseDate(text)
	if err == nil {
		c.lastText, c.last = append(c.lastText[:0], text...), t
	}
	return t, err
}

// parseNumber is exact to the nanosecond for plain decimals, which a float64 is not for epoch times.
func (c *clock) parseNumber(text []byte) (t sim.Time, ok bool, err error) {
	whole, digits := leadingNumber(text)
	fraction := text[digits:]
	if len(fraction) > 0 && (fraction[0] == '.' || fraction[0] == ',' && c.decimalComma) {
		fraction = fraction[1:]
	}
	plain := digits > 0 && (digits == len(text) || digits+len(fraction) < len(text)) && allDigits(fraction)
	value := float64(whole)
	if !plain {
		if value, err = strconv.ParseFloat(string(text), 64); err != nil || math.IsNaN(value) {
			return 0, false, nil //nolint:nilerr // it may be a date
		}
	}
	if c.unit == 0 {
		const year2000, year2050 = 36526, 54789
		c.unit, c.maybeDays = unitOfEpoch(value), value > year2000 && value < year2050 && len(fraction) > 0
	}
	if value *= float64(c.unit); math.Abs(value) > furthestTime {
		return 0, true, fmt.Errorf("the time %s is after the year 2115 or as far before 1970; check time_unit, or set times: ignore", quote(text))
	}
	if !plain {
		return sim.Time(math.Round(value)), true, nil
	}
	t, step := sim.Time(whole)*c.unit, c.unit
	for _, digit := range fraction {
		step /= 10
		t += sim.Time(digit-'0') * step
	}
	return t, true, nil
}

func allDigits(text []byte) bool {
	for _, c := range text {
		if c-'0' > 9 {
			return false
		}
	}
	return true
}

// unitOfEpoch returns the unit in which a number is a date after 1973, or else seconds.
func unitOfEpoch(number float64) sim.Time {
	unit := sim.Second
	for ; unit > sim.Nanosecond && number >= 1e11; number /= 1000 {
		unit /= 1000
	}
	return unit
}

// dateLayouts leaves out 1/2/2006, whose day and month cannot be told apart.
var dateLayouts = func() []string {
	layouts := []string{"2/Jan/2006:15:04:05 -0700", "2/Jan/2006:15:04:05", time.TimeOnly}
	for _, day := range []string{"2006-01-02", "2006/1/2", "2.1.2006", "2 Jan 2006"} {
		layouts = append(layouts, day)
		for _, hour := range []string{"T15:04:05", " 15:04:05", "T15:04", " 15:04"} {
			for _, zone := range []string{"", "Z07:00", "Z0700", "Z07", " Z07:00", " Z0700", " UTC"} {
				layouts = append(layouts, day+hour+zone)
			}
		}
	}
	return layouts
}()

func (c *clock) parseDate(text []byte) (sim.Time, error) {
	written := string(text)
	date, err := time.Parse(c.layout, written)
	known := err == nil && c.layout != ""
	for _, layout := range dateLayouts {
		if known {
			break
		}
		// A time of day has no place among dates.
		if c.layout == "" || c.layout != time.TimeOnly && layout != time.TimeOnly {
			if date, err = time.Parse(layout, written); err == nil {
				c.layout, known = layout, true
			}
		}
	}
	if !known {
		return 0, fmt.Errorf("the time %s cannot be read; write all times as plain numbers, or all as ISO dates such as 2024-01-31T09:30:00Z, or set times: ignore", quote(text))
	}
	if c.layout == time.TimeOnly {
		date = date.AddDate(1970, 0, 0)
	}
	if math.Abs(float64(date.Unix())*1e9) > furthestTime {
		return 0, fmt.Errorf("the time %s is after the year 2115 or as far before 1970; mend it, or set times: ignore", quote(text))
	}
	return sim.Time(date.UnixNano()), nil
}
