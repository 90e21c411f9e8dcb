package trace

import (
	"syscall"
	"unsafe"
)

// preferHugePages spares a large table most of its page faults and TLB misses.
func preferHugePages(table []object) {
	const hugePage = 2 << 20
	if length := len(table) * int(unsafe.Sizeof(object{})); length >= hugePage {
		// This is only a hint, which the kernel may refuse.
		_ = syscall.Madvise(unsafe.Slice((*byte)(unsafe.Pointer(&table[0])), length), syscall.MADV_HUGEPAGE)
	}
}
