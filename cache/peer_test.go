package cache

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/icnsim/icnsim/workload"
)

// The misses of libCacheSim (commit aa0fc40) on skewedTrace(200000, 5000, largest, 1), from cold.
var libCacheSimMisses = []struct {
	largest     uint64
	capacity    workload.Size
	replacement string
	misses      int
}{
	{1, 100, "lru", 134146},
	{1, 100, "fifo", 139679},
	{1, 100, "lfu", 115754},
	{1, 100, "clock", 132214},
	{1, 100, "sieve", 112984},
	{1, 100, "s3fifo", 113975},
	{1, 100, "arc", 116008},
	{1, 100, "2q", 117770},
	{1, 100, "belady", 95594},
	{1, 1000, "lru", 75332},
	{1, 1000, "fifo", 82993},
	{1, 1000, "lfu", 64643},
	{1, 1000, "clock", 73366},
	{1, 1000, "sieve", 63236},
	{1, 1000, "s3fifo", 64536},
	{1, 1000, "arc", 67558},
	{1, 1000, "2q", 67889},
	{1, 1000, "belady", 39607},
	{1000, 50000, "lru", 134470},
	{1000, 50000, "fifo", 139933},
	{1000, 50000, "lfu", 115470},
	{1000, 50000, "clock", 132540},
	{1000, 50000, "sieve", 113142},
	{1000, 50000, "s3fifo", 114200},
	{1000, 50000, "arc", 115383},
	{1000, 50000, "2q", 118177},
	{1000, 50000, "gdsf", 114047},
	{1000, 50000, "belady", 96154},
	{1000, 500000, "lru", 75385},
	{1000, 500000, "fifo", 83090},
	{1000, 500000, "lfu", 64747},
	{1000, 500000, "clock", 73392},
	{1000, 500000, "sieve", 62652},
	{1000, 500000, "s3fifo", 64565},
	{1000, 500000, "arc", 67240},
	{1000, 500000, "2q", 67934},
	{1000, 500000, "gdsf", 55804},
	{1000, 500000, "belady", 39723},
}

func TestMissesAgreeWithLibCacheSim(t *testing.T) {
	traces := map[uint64][]Item{1: skewedTrace(200_000, 5000, 1, 1), 1000: skewedTrace(200_000, 5000, 1000, 1)}
	for _, row := range libCacheSimMisses {
		t.Run(fmt.Sprintf("%s/%d", row.replacement, row.capacity), func(t *testing.T) {
			tolerance := 0.01 // for the policies that have variants
			if slices.Contains([]string{"lru", "fifo", "lfu", "clock", "sieve"}, row.replacement) || row.replacement == "belady" && row.largest == 1 {
				tolerance = 0
			}
			misses := newPlayer(t, row.replacement, row.capacity, traces[row.largest]).play()
			off := float64(misses-row.misses) / float64(row.misses)
			t.Logf("%d misses against %d: %+.2f%%", misses, row.misses, 100*off)
			if math.Abs(off) > tolerance {
				t.Errorf("the tolerance is %g%%", 100*tolerance)
			}
		})
	}
}
