//go:build !linux

package trace

func preferHugePages([]object) {}
