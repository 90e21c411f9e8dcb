// Package metric names the figures that runs report, and says what each means.
package metric

import (
	"math"
	"slices"
)

// Name is a metric's key in results.
type Name string

// Values are the metrics of one run. One that is undefined there is left out.
type Values map[Name]float64

// Set records a value unless it is undefined, as the ratio 0/0 is.
func (v Values) Set(name Name, value float64) {
	if !math.IsNaN(value) && !math.IsInf(value, 0) {
		v[name] = value
	}
}

// Better says which way a ranking by a metric runs.
type Better int8

// The directions of a metric.
const (
	Lower   Better = -1
	Neither Better = 0
	Higher  Better = 1
)

// Info describes a metric.
type Info struct {
	Name        Name
	Label       string // for an axis
	Unit        string // empty for a count or a ratio
	Better      Better
	Description string
}

var known []Info

// Define describes a metric. Call it from a package-level variable.
func Define(info Info) Name {
	if _, taken := Describe(info.Name); taken {
		panic("metric " + info.Name + " is defined twice")
	}
	known = append(known, info)
	return info.Name
}

// All returns the metrics in the order they were defined.
func All() []Info { return slices.Clone(known) }

// Describe returns what is known of a metric; for an unknown one, only a label.
func Describe(name Name) (Info, bool) {
	if i := slices.IndexFunc(known, func(info Info) bool { return info.Name == name }); i >= 0 {
		return known[i], true
	}
	return Info{Name: name, Label: string(name)}, false
}
