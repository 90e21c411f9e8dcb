// Package testenv finds the outside programs and files that some tests need.
package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// Program returns the path of the first of the named programs that is installed.
func Program(t testing.TB, names ...string) string {
	t.Helper()
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	Missing(t, names[0]+" is not installed")
	return ""
}

// Missing skips a test that cannot run here, or fails it when CI is set.
func Missing(t testing.TB, reason string) {
	t.Helper()
	if os.Getenv("CI") != "" {
		t.Fatalf("%s, and CI is set", reason)
	}
	t.Skip(reason)
}

// Reference returns a path below ICNSIM_REFERENCE_DIR, the folder that holds
// reference/ and topologies/. It skips the test when the variable is unset.
func Reference(t testing.TB, elements ...string) string {
	t.Helper()
	dir := os.Getenv("ICNSIM_REFERENCE_DIR")
	if dir == "" {
		t.Skip("ICNSIM_REFERENCE_DIR is not set")
	}
	return filepath.Join(append([]string{dir}, elements...)...)
}
