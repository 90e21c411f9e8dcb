package trace

import (
	"fmt"

	"github.com/icnsim/icnsim/internal/draw"
)

// mostObjects keeps numbers and places within 32 bits.
const mostObjects = 1_000_000_000

// Objects numbers the objects of a trace from 1, in order of first request, and
// remembers their first sizes. It takes O(1) a request, and 23 to 46 bytes an object.
type Objects struct {
	// A hash table with linear probing, whose length is a power of two.
	table     []object
	shift     uint8
	count     uint32
	scrambled bool
	// versions is all ones if the size is part of an object's identity, else zero.
	versions uint32
	// Resized counts the requests that were given another size than their own.
	Resized int64
	// fetched is stored only so that the compiler keeps the loads that it sums.
	fetched uint32
}

type object struct {
	key          uint64
	number, size uint32 // number is 0 in a free place
}

// NewObjects returns an empty numbering under the options' rule for sizes.
func NewObjects(options Options) *Objects {
	const firstWidth = 10
	o := &Objects{}
	o.rehash(64 - firstWidth)
	if options.Sizes == "versions" {
		o.versions = ^uint32(0)
	}
	return o
}

// Number replaces each record's Key with its object's number, and its Size with the object's.
func (o *Objects) Number(records []Record) error {
	const group, clustered = 256, 8
	var homes [group]uint32
	for len(records) > 0 {
		part := records[:min(len(records), group)]
		records = records[len(part):]
		if int(o.count)+group > len(o.table)/10*7 {
			o.rehash(o.shift - 1)
		}
		for i := range part {
			homes[i] = o.home(part[i].Key, part[i].Size)
		}
		// Loads that no branch depends on miss the processor's cache side by side;
		// in the look-ups they would miss one after another.
		table, fetched := o.table, uint32(0)
		for _, home := range homes[:len(part)] {
			fetched += table[home].number
		}
		o.fetched = fetched
		if collisions := o.lookUp(part, homes[:len(part)]); collisions > clustered*len(part) && !o.scrambled {
			o.scrambled = true
			o.rehash(o.shift)
		}
		if o.count > mostObjects {
			return fmt.Errorf("the trace has over the limit of %d objects; set requests to read less of it", mostObjects)
		}
	}
	return nil
}

func (o *Objects) lookUp(records []Record, homes []uint32) (collisions int) {
	table, mask, versions := o.table, uint32(len(o.table)-1), o.versions
	for i, place := range homes {
		record := &records[i]
		found := &table[place]
		for found.number != 0 && (found.key != record.Key || (found.size^record.Size)&versions != 0) {
			place = (place + 1) & mask
			found = &table[place]
			collisions++
		}
		if found.number == 0 {
			o.count++
			*found = object{record.Key, o.count, record.Size}
		}
		if record.Size != found.size {
			record.Size = found.size
			o.Resized++
		}
		record.Key = uint64(found.number)
	}
	return collisions
}

// home is Fibonacci hashing, under which consecutive ids never collide, until keys prove to cluster.
func (o *Objects) home(key uint64, size uint32) uint32 {
	const golden = 0x9e3779b97f4a7c15
	key += uint64(size&o.versions) << 32
	if o.scrambled {
		key = draw.Mix(key)
	}
	return uint32(key * golden >> (o.shift & 63))
}

// rehash moves the objects to a table of 2^(64-shift) places.
func (o *Objects) rehash(shift uint8) {
	old := o.table
	o.table, o.shift = make([]object, 1<<(64-shift)), shift
	preferHugePages(o.table)
	mask := uint32(len(o.table) - 1)
	for _, entry := range old {
		if entry.number == 0 {
			continue
		}
		place := o.home(entry.key, entry.size)
		for o.table[place].number != 0 {
			place = (place + 1) & mask
		}
		o.table[place] = entry
	}
}
