// Package version names the running program's release.
package version

import "runtime/debug"

// stamped is set by the linker in release builds.
var stamped string

// String returns the stamped version, or else the one that Go recorded for the module.
func String() string {
	if stamped != "" {
		return stamped
	}
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, module := range append(info.Deps, &info.Main) {
			if module.Path == "github.com/icnsim/icnsim" && module.Version != "" && module.Version != "(devel)" {
				return module.Version
			}
		}
	}
	return "devel"
}
