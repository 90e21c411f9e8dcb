package config

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/lexer"
	"github.com/goccy/go-yaml/parser"
	"github.com/goccy/go-yaml/token"
)

const (
	maxDepth = 64
	// maxValues counts an alias as all that it stands for.
	maxValues = 5_000_000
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

var leadingSpace = regexp.MustCompile(`(?m)^[ \t]+`)

func (c *converter) parse(text string) (root *Node, err error) {
	defer func() {
		if recover() != nil { // the YAML library panics on a few malformed inputs
			root, err = nil, c.errorf(nil, "this is not valid YAML or JSON; check its brackets, quotes and indentation")
		}
	}()
	if strings.ContainsRune(text, 0) {
		return nil, c.errorf(nil, "this is a binary file; give a YAML or JSON one")
	}
	if strings.HasPrefix(strings.TrimSpace(text), "{") {
		// JSON may be indented with tabs, which YAML forbids.
		text = leadingSpace.ReplaceAllStringFunc(text, func(s string) string { return strings.Repeat(" ", len(s)) })
	}
	tokens := lexer.Tokenize(text)
	if err := c.checkNesting(tokens); err != nil {
		return nil, err
	}
	file, err := parser.Parse(tokens, 0)
	if syntax, ok := errors.AsType[yaml.Error](err); ok {
		return nil, c.errorf(syntax.GetToken(), "%s; correct the YAML here (indent with spaces, close brackets and quotes, give each key once)", syntax.GetMessage())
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

// checkNesting runs before the parser, whose time grows with the square of the depth.
func (c *converter) checkNesting(tokens token.Tokens) error {
	brackets, dashes := 0, 0
	for _, t := range tokens {
		switch t.Type {
		case token.SequenceStartType, token.MappingStartType:
			brackets++
		case token.SequenceEndType, token.MappingEndType:
			brackets--
		case token.SequenceEntryType:
			dashes++
		default:
			dashes = 0
		}
		if brackets+dashes > maxDepth {
			return c.tooDeep(t)
		}
	}
	return nil
}

func (c *converter) tooDeep(t *token.Token) error {
	return c.errorf(t, "values nest over the limit of %d deep; check the brackets and indentation", maxDepth)
}

func (c *converter) convert(syntax ast.Node, depth int) (*Node, error) {
	at := syntax.GetToken()
	if depth > maxDepth {
		return nil, c.tooDeep(at)
	}
	if c.values++; c.values > maxValues {
		return nil, c.errorf(at, "the document has over %d values once aliases are expanded; make it smaller", maxValues)
	}
	n := &Node{Pos: c.pos(at)}
	switch syntax := syntax.(type) {
	case *ast.NullNode:
	case *ast.StringNode:
		n.Kind, n.Text = Scalar, syntax.Value
		n.Quoted = at.Type == token.SingleQuoteType || at.Type == token.DoubleQuoteType
	case *ast.LiteralNode:
		n.Kind, n.Text, n.Quoted = Scalar, syntax.Value.Value, true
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
		c.values += target.values
		return target.node, nil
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
			n.Entries = append(n.Entries, Entry{key.Value, c.pos(key), value})
			continue
		}
		merged = append(merged, value.Entries...)
		for _, item := range value.Items {
			merged = append(merged, item.Entries...)
		}
	}
	for _, entry := range merged {
		if n.Get(entry.Key) == nil {
			n.Entries = append(n.Entries, entry)
		}
	}
	return n, nil
}
