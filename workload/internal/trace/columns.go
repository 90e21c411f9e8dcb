package trace

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/icnsim/icnsim/sim"
)

// Columns choose the columns of a table, each by its name or by its number from 1.
type Columns struct {
	ID   string `key:"id" doc:"what is asked for"`
	Time string `key:"time" doc:"when"`
	Size string `key:"size" doc:"its size in bytes"`
	User string `key:"user" doc:"who asks"`
}

// role is what a column is for.
type role int

const (
	roleID role = iota
	roleTime
	roleSize
	roleUser
	roles
)

// usualNames are in the form that fold gives. The first is the option's key.
var usualNames = [roles][]string{
	roleID:   {"id", "objid", "objectid", "object", "obj", "contentid", "content", "itemid", "item", "key", "url", "uri", "path", "name", "file", "fileid"},
	roleTime: {"time", "timestamp", "ts", "t", "clocktime", "datetime", "date", "requesttime", "arrivaltime"},
	roleSize: {"size", "objsize", "objectsize", "contentsize", "filesize", "sizebytes", "sizeb", "bytes", "length", "contentlength"},
	roleUser: {"user", "userid", "client", "clientid", "clientip", "consumer", "node"},
}

func (c Columns) byRole() [roles]string { return [roles]string{c.ID, c.Time, c.Size, c.User} }

// fold drops case, spaces and punctuation from a column's name. It keeps slashes, since /file is an id.
func fold(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '/' {
			return unicode.ToLower(r)
		}
		return -1
	}, string(composed([]byte(name))))
}

// unitOfName returns the unit in a folded name such as timestampms, or 0.
func unitOfName(name string) sim.Time {
	for _, usual := range usualNames[roleTime] {
		// "ts" is not t in seconds, nor "dated" a date in days.
		if suffix, found := strings.CutPrefix(name, usual); found && usual != "t" && suffix != "d" && timeUnits[suffix] != 0 {
			return timeUnits[suffix]
		}
	}
	return 0
}

// candidates returns the columns, from 0, that the folded names offer for a role.
func (c Columns) candidates(r role, names []string) (found []int) {
	chosen := c.byRole()[r]
	for i, name := range names {
		if chosen != "" && name == fold(chosen) && name != "" ||
			chosen == "" && (slices.Contains(usualNames[r], name) || r == roleTime && unitOfName(name) != 0) {
			found = append(found, i)
		}
	}
	return found
}

// recognised counts the roles that the folded names offer a column for.
func (c Columns) recognised(names []string) (count int) {
	for r := range roles {
		if len(c.candidates(r, names))+len(Columns{}.candidates(r, names)) > 0 {
			count++
		}
	}
	return count
}

// absent is the place of a column that the table lacks.
const absent = -1

// find returns the place of each role among width columns. header is nil if the table has none.
func (o Options) find(header [][]byte, width int) (places [roles]int, err error) {
	names := foldAll(header)
	unused := [roles]bool{roleTime: o.Times == ignore, roleSize: o.Sizes == ignore, roleUser: o.Users != "trace"}
	places = [roles]int{absent, absent, absent, absent}
	for r, chosen := range o.Columns.byRole() {
		if chosen == "" {
			continue
		}
		key, found := usualNames[r][0], o.Columns.candidates(role(r), names)
		if number, err := strconv.Atoi(chosen); err == nil && number >= 1 && number <= width {
			found = []int{number - 1}
		} else if err == nil {
			return places, fmt.Errorf("there is no column %d; set columns.%s to a number from 1 to %d, or check delimiter", number, key, width)
		}
		switch {
		case len(found) != 1:
			return places, fmt.Errorf("%d columns are named %q%s; set columns.%s to the name or number of one", len(found), chosen, among(header), key)
		case slices.Contains(places[:], found[0]):
			return places, fmt.Errorf("column %d is chosen twice; give columns.%s another", found[0]+1, key)
		}
		places[r] = found[0]
	}
	for r := range roles {
		if places[r] != absent || unused[r] {
			continue
		}
		found := slices.DeleteFunc(o.Columns.candidates(r, names), func(i int) bool { return slices.Contains(places[:], i) })
		if len(found) > 1 {
			return places, fmt.Errorf("both %s and %s could be the %s; set columns.%[3]s to one of them", quote(header[found[0]]), quote(header[found[1]]), usualNames[r][0])
		} else if len(found) == 1 {
			places[r] = found[0]
		}
	}
	if places[roleID] == absent && width == 1 && !slices.Contains(places[:], 0) {
		places[roleID] = 0
	} else if places[roleID] == absent {
		return places, fmt.Errorf("none of the %d columns is named id%s; choose them by name or number, as in columns: {time: 1, id: 2, size: 3}, or set format: lines if each line is one id", width, among(header))
	}
	return places, nil
}

func foldAll(fields [][]byte) []string {
	names := make([]string, len(fields))
	for i, field := range fields {
		names[i] = fold(string(field))
	}
	return names
}

func among(header [][]byte) string {
	const mostListed = 20
	if header == nil {
		return " (no header was found)"
	}
	var names []string
	for _, name := range header[:min(len(header), mostListed)] {
		names = append(names, quote(name))
	}
	return " (the header has " + strings.Join(names, ", ") + ")"
}
