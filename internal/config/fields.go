package config

import (
	"encoding"
	"reflect"
	"strconv"
	"strings"
	"sync"
)

// field is a struct field that is an option.
type field struct {
	key   string
	index []int
	tag   reflect.StructTag
}

func (f field) required() bool { return f.tag.Get("required") == "true" }

var knownFields sync.Map // reflect.Type to []field

func fieldsOf(t reflect.Type) []field {
	if known, ok := knownFields.Load(t); ok {
		return known.([]field)
	}
	var fields []field
	for _, f := range reflect.VisibleFields(t) {
		if key := f.Tag.Get("key"); key != "" && f.IsExported() {
			fields = append(fields, field{key, f.Index, f.Tag})
		}
	}
	knownFields.Store(t, fields)
	return fields
}

func keysOf(fields []field) []string {
	keys := make([]string, len(fields))
	for i, f := range fields {
		keys[i] = f.key
	}
	return keys
}

func isPath(tag reflect.StructTag) bool { return tag.Get("path") == "true" }

func enumOf(tag reflect.StructTag) []string {
	if words := tag.Get("enum"); words != "" {
		return strings.Split(words, ",")
	}
	return nil
}

func bound(tag reflect.StructTag, name string) (float64, bool) {
	value, err := strconv.ParseFloat(tag.Get(name), 64)
	return value, err == nil
}

func isNumeric(v reflect.Value) bool { return v.CanInt() || v.CanUint() || v.CanFloat() }

// boundText writes a bound as a user would: that of a time, given in nanoseconds, gets its unit.
func boundText(v reflect.Value, tag reflect.StructTag, name string) string {
	if value, ok := bound(tag, name); ok && value != 0 {
		if quantity, ok := reflect.ValueOf(value).Convert(v.Type()).Interface().(encoding.TextMarshaler); ok {
			if text, err := quantity.MarshalText(); err == nil {
				return string(text)
			}
		}
	}
	return tag.Get(name)
}

// Keys returns the option names of a struct.
func Keys(options any) []string { return keysOf(fieldsOf(reflect.TypeOf(options))) }
