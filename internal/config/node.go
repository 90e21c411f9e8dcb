// Package config reads YAML and JSON into typed options, with errors that give
// the line and the remedy, and keeps the registries of plug-ins.
//
// A struct field becomes an option through its tags:
//
//	key:"alpha"      its name; embedded structs are flattened, other fields ignored
//	doc:"…"          its description
//	min, max, above  bounds on a number, or on each number of a list
//	enum:"a,b"       the words a string may be
//	required:"true"  it has no default
//	path:"true"      a file, relative to the scenario that names it
//
// Defaults are the values that the fields hold beforehand. A struct with a
// method Validate() error has it called once its fields are read.
package config

import (
	"bytes"
	"encoding/json"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Kind is the shape of a Node.
type Kind uint8

// The shapes of a Node.
const (
	Null Kind = iota
	Scalar
	List
	Map
)

// Node is a value in a document. Nodes are never changed once built, so documents can share them.
type Node struct {
	Kind    Kind
	Pos     Pos
	Text    string // of a Scalar
	Quoted  bool   // the Scalar is text even if it looks like a number
	Items   []*Node
	Entries []Entry
}

// Entry is a key of a Map and its value.
type Entry struct {
	Key   string
	Pos   Pos
	Value *Node
}

// Get returns the value of a key or the item at an index, or nil.
func (n *Node) Get(key string) *Node {
	if n == nil {
		return nil
	}
	for _, entry := range n.Entries {
		if entry.Key == key {
			return entry.Value
		}
	}
	if i, err := strconv.Atoi(key); err == nil && i >= 0 && i < len(n.Items) {
		return n.Items[i]
	}
	return nil
}

// Without returns a Map less the given keys.
func (n *Node) Without(keys ...string) *Node {
	rest := *n
	rest.Entries = slices.DeleteFunc(slices.Clone(n.Entries), func(e Entry) bool { return slices.Contains(keys, e.Key) })
	return &rest
}

// Put returns a Map with one key, taken literally, replaced or added.
func (n *Node) Put(key string, value *Node) *Node {
	changed := Node{Kind: Map, Pos: value.Pos}
	if n != nil && n.Kind == Map {
		changed.Pos, changed.Entries = n.Pos, slices.Clone(n.Entries)
	}
	entry := Entry{key, value.Pos, value}
	if i := slices.IndexFunc(changed.Entries, func(e Entry) bool { return e.Key == key }); i >= 0 {
		changed.Entries[i] = entry
	} else {
		changed.Entries = append(changed.Entries, entry)
	}
	return &changed
}

// With returns the document with the value at a dotted path replaced or added.
// A bare plug-in name on the way becomes a map with that kind.
func (n *Node) With(path string, value *Node) (*Node, error) {
	if path == "" {
		return value, nil
	}
	key, rest, _ := strings.Cut(path, ".")
	if n != nil && n.Kind == Scalar {
		n = (*Node)(nil).Put(KindKey, n)
	}
	child, err := n.Get(key).With(rest, value)
	if err != nil {
		return nil, err
	}
	if n == nil || n.Kind != List {
		return n.Put(key, child), nil
	}
	i, err := strconv.Atoi(key)
	if err != nil || n.Get(key) == nil {
		return nil, value.Errorf("%q is not an index of this list; use one from 0 to %d", key, len(n.Items)-1)
	}
	changed := *n
	changed.Items = slices.Clone(n.Items)
	changed.Items[i] = child
	return &changed, nil
}

var jsonLiteral = regexp.MustCompile(`^(true|false|-?(0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?)$`)

// MarshalJSON writes the value with its keys in order.
func (n *Node) MarshalJSON() ([]byte, error) {
	var out bytes.Buffer
	n.write(&out, jsonStyle)
	return out.Bytes(), nil
}

// String writes the value as one line of YAML.
func (n *Node) String() string {
	var out bytes.Buffer
	n.write(&out, yamlStyle)
	return out.String()
}

type style struct {
	comma, colon string
	text         func(string) string
}

var (
	plainYAML = regexp.MustCompile(`^[\pL\d_/][\pL\d_/.%+-]*$`)
	reserved  = regexp.MustCompile(`^(?i:null|true|false|yes|no|on|off|[\d._]+(e[-+]?\d+)?|0[xo][\da-f]+)$`)

	jsonStyle = style{",", ":", quote}
	yamlStyle = style{", ", ": ", func(text string) string {
		if plainYAML.MatchString(text) && !reserved.MatchString(text) {
			return text
		}
		return quote(text)
	}}
)

func quote(text string) string {
	quoted, _ := json.Marshal(text) // a string always marshals
	return string(quoted)
}

func (n *Node) write(out *bytes.Buffer, s style) {
	switch n.Kind {
	case Null:
		out.WriteString("null")
	case Scalar:
		if !n.Quoted && jsonLiteral.MatchString(n.Text) {
			out.WriteString(n.Text)
		} else {
			out.WriteString(s.text(n.Text))
		}
	case List:
		out.WriteByte('[')
		for i, item := range n.Items {
			if i > 0 {
				out.WriteString(s.comma)
			}
			item.write(out, s)
		}
		out.WriteByte(']')
	case Map:
		out.WriteByte('{')
		for i, entry := range n.Entries {
			if i > 0 {
				out.WriteString(s.comma)
			}
			out.WriteString(s.text(entry.Key) + s.colon)
			entry.Value.write(out, s)
		}
		out.WriteByte('}')
	}
}

// YAML writes the value as a document, in blocks where one line would be long.
func (n *Node) YAML() []byte {
	var out bytes.Buffer
	n.writeBlock(&out, "")
	return out.Bytes()
}

func (n *Node) writeBlock(out *bytes.Buffer, indent string) {
	const width = 100
	for _, item := range n.Items {
		out.WriteString(indent + "- " + item.String() + "\n")
	}
	for _, entry := range n.Entries {
		out.WriteString(indent + yamlStyle.text(entry.Key) + ":")
		value := entry.Value
		nested := value.Kind == Map || len(value.Items) > 0 && value.Items[0].Kind != Scalar
		if line := value.String(); !nested || len(line) <= width {
			out.WriteString(" " + line + "\n")
			continue
		}
		out.WriteByte('\n')
		value.writeBlock(out, indent+"  ")
	}
}
