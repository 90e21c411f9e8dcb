package config

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/lexer"
	"github.com/goccy/go-yaml/parser"
	"github.com/goccy/go-yaml/token"
)

// SchemaKey tells an editor where a JSON document's schema is.
const SchemaKey = "$schema"

// Parse reads one YAML or JSON document from UTF-8 text, less its [SchemaKey].
func Parse(source *Source, text string) (*Node, error) {
	root, err := (&converter{source: source, lines: true}).parse(text)
	if err != nil {
		return nil, err
	}
	return root.Without(SchemaKey), nil
}

// ParseValue reads a value given on the command line, where lines mean nothing.
func ParseValue(source *Source, text string) (*Node, error) {
	return (&converter{source: source}).parse(text)
}

type converter struct {
	source  *Source
	lines   bool
	anchors map[string]anchor
	values  int
}

type anchor struct {
	node   *Node
	values int
}

func (c *converter) pos(t *token.Token) Pos {
	if t == nil || t.Position == nil || !c.lines {
		return Pos{Source: c.source}
	}
	return Pos{c.source, t.Position.Line, t.Position.Column}
}

func (c *converter) errorf(t *token.Token, format string, args ...any) error {
	return &Error{Pos: c.pos(t), Err: fmt.Errorf(format, args...)}
}

var (
	leadingSpace = regexp.MustCompile(`(?m)^[ \t]+`)
	// lineStart is the indentation, any dashes and any plain key.
	lineStart = regexp.MustCompile(`(?m)^[ \x{a0}-]*(?:[\w.]+:[ \x{a0}]+)?`)
)

const noBreakSpace = "\u00a0"

func (c *converter) parse(text string) (root *Node, err error) {
	defer func() {
		if recover() != nil { // the YAML library panics on a few malformed inputs
			root, err = nil, c.errorf(nil, "this is not valid YAML or JSON; check its brackets, quotes and indentation")
		}
	}()
	if strings.ContainsRune(text, 0) {
		return nil, c.errorf(nil, "this is a binary file; give a YAML or JSON one")
	}
	if strings.Contains(text, noBreakSpace) { // as in text copied from a web page
		text = lineStart.ReplaceAllStringFunc(text, func(s string) string { return strings.ReplaceAll(s, noBreakSpace, " ") })
	}
	if strings.HasPrefix(strings.TrimSpace(text), "{") {
		// JSON may be indented with tabs, which YAML forbids.
		text = leadingSpace.ReplaceAllStringFunc(text, func(s string) string { return strings.Repeat(" ", len(s)) })
	}
	tokens := lexer.Tokenize(text)
	if err := c.checkShape(tokens); err != nil {
		return nil, err
	}
	file, err := parser.Parse(tokens, 0)
	if syntax, ok := errors.AsType[yaml.Error](err); ok {
		return nil, c.errorf(syntax.GetToken(), "%s; %s", syntax.GetMessage(), syntaxRemedy(text, syntax.GetToken()))
	} else if err != nil {
		return nil, c.errorf(nil, "%w", err)
	}
	c.anchors = map[string]anchor{}
	for _, document := range file.Docs {
		if _, directive := document.Body.(*ast.DirectiveNode); directive || document.Body == nil {
			continue
		}
		if root != nil {
			return nil, c.errorf(document.Body.GetToken(), "a second document starts here; keep one in each file")
		}
		if root, err = c.convert(document.Body, 0); err != nil {
			return nil, err
		}
	}
	if root == nil {
		root = &Node{Pos: c.pos(nil)}
	}
	return root, nil
}

// syntaxRemedy says how to mend the line at which the parser gave up.
func syntaxRemedy(text string, at *token.Token) string {
	line := ""
	if lines := strings.Split(text, "\n"); at != nil && at.Position != nil && 0 < at.Position.Line && at.Position.Line <= len(lines) {
		line = strings.TrimLeft(lines[at.Position.Line-1], " ")
	}
	switch {
	case strings.HasPrefix(line, "\t"):
		return "indent with spaces, not tabs"
	case strings.HasPrefix(line, "```"):
		return "remove the Markdown fences around the text"
	case strings.HasPrefix(line, "//"), strings.HasPrefix(line, "/*"):
		return "start a comment with #, or remove it"
	case strings.Contains(line, `\`):
		return "put text with backslashes in single quotes, or write a path with /"
	}
	return "correct the YAML here (indent with spaces, close brackets and quotes, give each key once)"
}

func (c *converter) convert(syntax ast.Node, depth int) (*Node, error) {
	at := syntax.GetToken()
	if depth > maxDepth {
		return nil, c.tooDeep(at)
	}
	if err := c.countValues(at, 1+len(at.Value)/bytesPerValue); err != nil {
		return nil, err
	}
	n := &Node{Pos: c.pos(at)}
	switch syntax := syntax.(type) {
	case *ast.NullNode:
	case *ast.StringNode:
		n.Kind, n.Text = Scalar, syntax.Value
		n.Quoted = at.Type == token.SingleQuoteType || at.Type == token.DoubleQuoteType
	case *ast.LiteralNode:
		n.Kind, n.Text, n.Quoted = Scalar, syntax.Value.Value, true
		c.values += len(n.Text) / bytesPerValue
	case *ast.TagNode:
		return c.convert(syntax.Value, depth+1)
	case *ast.AnchorNode:
		before := c.values
		value, err := c.convert(syntax.Value, depth+1)
		c.anchors[syntax.Name.GetToken().Value] = anchor{value, c.values - before}
		return value, err
	case *ast.AliasNode:
		name := syntax.Value.GetToken().Value
		target, ok := c.anchors[name]
		if !ok {
			return nil, c.errorf(at, "no anchor &%s comes before this alias; define it first, or quote the text", name)
		}
		return target.node, c.countValues(at, target.values)
	case *ast.SequenceNode:
		n.Kind = List
		for _, value := range syntax.Values {
			item, err := c.convert(value, depth+1)
			if err != nil {
				return nil, err
			}
			n.Items = append(n.Items, item)
		}
	case *ast.MappingNode:
		return c.convertMap(n, syntax.Values, depth)
	case *ast.MappingValueNode:
		return c.convertMap(n, []*ast.MappingValueNode{syntax}, depth)
	default:
		n.Kind, n.Text = Scalar, at.Value
	}
	return n, nil
}

func (c *converter) convertMap(n *Node, pairs []*ast.MappingValueNode, depth int) (*Node, error) {
	n.Kind = Map
	var merged []Entry
	for i, pair := range pairs {
		key := pair.Key.GetToken()
		if i == 0 {
			n.Pos = c.pos(key)
		}
		value, err := c.convert(pair.Value, depth+1)
		if err != nil {
			return nil, err
		}
		if !pair.Key.IsMergeKey() {
			c.values += len(key.Value) / bytesPerValue
			n.Entries = append(n.Entries, Entry{key.Value, c.pos(key), value})
			continue
		}
		sources := value.Items
		if value.Kind != List {
			sources = []*Node{value}
		}
		for _, source := range sources {
			if source.Kind != Map {
				return nil, c.errorf(key, "only maps can be merged; write an alias of one, as in <<: *base")
			}
			merged = append(merged, source.Entries...)
		}
	}
	if len(merged) > 0 {
		n.Entries = firstOfEachKey(append(n.Entries, merged...))
	}
	return n, nil
}

func firstOfEachKey(entries []Entry) []Entry {
	seen := map[string]bool{}
	return slices.DeleteFunc(entries, func(e Entry) bool {
		repeated := seen[e.Key]
		seen[e.Key] = true
		return repeated
	})
}
