package experiments

import (
	"bytes"
	"encoding/json"
	"errors"
	"strconv"
	"strings"

	"github.com/icnsim/icnsim/internal/config"
)

// Params are the swept keys of a run and their values, in the sweep's order. In JSON they are an object.
type Params []Param

// Param is one swept key and its value.
type Param struct {
	Key   string
	Value json.RawMessage
}

func newParam(key string, value *config.Node) Param {
	text, _ := value.MarshalJSON() // it cannot fail
	return Param{key, text}
}

// Label returns the value as a person would write it: lce, 0.8 or {kind: probp, p: 0.5}.
func (p Param) Label() string {
	var text string
	if json.Unmarshal(p.Value, &text) == nil {
		return text
	}
	if _, isNumber := p.Number(); !isNumber {
		if n, err := config.ParseValue(nil, string(p.Value)); err == nil {
			return n.String()
		}
	}
	return string(p.Value)
}

// Number returns the value if it is a plain number.
func (p Param) Number() (float64, bool) {
	number, err := strconv.ParseFloat(string(p.Value), 64)
	return number, err == nil
}

// String returns key=label for each, with spaces between.
func (p Params) String() string {
	words := make([]string, len(p))
	for i, param := range p {
		words[i] = param.Key + "=" + param.Label()
	}
	return strings.Join(words, " ")
}

// MarshalJSON writes an object with the keys in order.
func (p Params) MarshalJSON() ([]byte, error) {
	object := []byte{'{'}
	for i, param := range p {
		if i > 0 {
			object = append(object, ',')
		}
		key, err := json.Marshal(param.Key)
		if err != nil {
			return nil, err
		}
		object = append(append(append(object, key...), ':'), param.Value...)
	}
	return append(object, '}'), nil
}

// UnmarshalJSON reads an object, keeping the order of its keys.
func (p *Params) UnmarshalJSON(text []byte) error {
	decoder := json.NewDecoder(bytes.NewReader(text))
	if open, err := decoder.Token(); err != nil || open != json.Delim('{') {
		return errors.Join(errors.New("params is not an object"), err)
	}
	*p = Params{}
	for decoder.More() {
		key, err := decoder.Token()
		if err != nil {
			return err
		}
		var raw json.RawMessage
		var compact bytes.Buffer
		if err := errors.Join(decoder.Decode(&raw), json.Compact(&compact, raw)); err != nil {
			return err
		}
		*p = append(*p, Param{key.(string), compact.Bytes()})
	}
	return nil
}
