package config

import "github.com/goccy/go-yaml/token"

const (
	maxDepth = 64
	maxKeys  = 2000 // in one map
	// maxValues counts an alias as all that it stands for, and long text as a value for every bytesPerValue.
	maxValues     = 5_000_000
	bytesPerValue = 4
)

// openMap counts the keys of a map so far. Its column is 0 if it is in brackets.
type openMap struct{ column, keys int }

// checkShape runs before the parser, whose time grows with the square of the depth and of a map's keys.
func (c *converter) checkShape(tokens token.Tokens) error {
	var open []openMap
	brackets, dashes := 0, 0
	for _, t := range tokens {
		if dashes++; t.Type != token.SequenceEntryType {
			dashes = 0
		}
		switch t.Type {
		case token.SequenceStartType, token.MappingStartType:
			brackets, open = brackets+1, append(open, openMap{})
		case token.SequenceEndType, token.MappingEndType:
			if brackets > 0 {
				brackets, open = brackets-1, open[:len(open)-1]
			}
		case token.SequenceEntryType:
			if brackets == 0 {
				open = closeBeyond(open, t.Position.Column)
			}
		case token.MappingValueType:
			if brackets == 0 && t.Prev != nil {
				column := t.Prev.Position.Column
				if open = closeBeyond(open, column); len(open) == 0 || open[len(open)-1].column < column {
					open = append(open, openMap{column: column})
				}
			}
			if last := len(open) - 1; last >= 0 {
				if open[last].keys++; open[last].keys > maxKeys {
					return c.errorf(t, "this map passes the limit of %d keys; check that this is a scenario, and its indentation", maxKeys)
				}
			}
		}
		if len(open)+dashes > maxDepth {
			return c.tooDeep(t)
		}
	}
	return nil
}

// closeBeyond ends the maps that are indented further than a column.
func closeBeyond(open []openMap, column int) []openMap {
	for len(open) > 0 && open[len(open)-1].column > column {
		open = open[:len(open)-1]
	}
	return open
}

func (c *converter) tooDeep(t *token.Token) error {
	return c.errorf(t, "values nest over the limit of %d deep; check the brackets and indentation", maxDepth)
}

func (c *converter) countValues(at *token.Token, more int) error {
	if c.values += more; c.values > maxValues {
		return c.errorf(at, "the document has over %d values once aliases are expanded; make it smaller", maxValues)
	}
	return nil
}
