package config

import (
	"encoding/json"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

var testSource = &Source{Name: "s.yaml", Dir: "study"}

func TestWaysOfWritingADocumentReadTheSame(t *testing.T) {
	const want = `{"a":{"b":1,"c":["x y",2.5]}}`
	for name, text := range map[string]string{
		"blocks":          "a:\n  b: 1\n  c:\n  - x y\n  - 2.5\n",
		"brackets":        "a: {b: 1, c: [x y, 2.5]} # a remark",
		"markers":         "%YAML 1.2\n---\na: {b: 1, c: [x y, 2.5]}\n...\n",
		"compact JSON":    want,
		"JSON with tabs":  "{\n\t\"a\": {\n\t\t\"b\": 1, \"c\": [\"x\\u0020y\", 2.5]}\n}",
		"a schema":        `{"$schema": "s.json", "a": {"b": 1, "c": ["x y", 2.5]}}`,
		"no-break spaces": "a:\n\u00a0\u00a0b:\u00a01\n\u00a0 c:\n  -\u00a0x y\n  - 2.5\n",
		"a merge":         "a: {b: 1, <<: [{b: 2}, {c: [x y, 2.5]}, {c: 3}]}",
	} {
		n, err := Parse(testSource, text)
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if got, _ := n.MarshalJSON(); string(got) != want {
			t.Errorf("%s: got %s", name, got)
		}
	}
}

func aliasBomb(first string, levels int) string {
	text := "k0: &k0 " + first + "\n"
	for i := 1; i <= levels; i++ {
		text += fmt.Sprintf("k%d: &k%[1]d [%s]\n", i, strings.Repeat(fmt.Sprintf("*k%d, ", i-1), 9))
	}
	return text
}

func lines(count int, line func(int) string) string {
	var text strings.Builder
	for i := range count {
		text.WriteString(line(i) + "\n")
	}
	return text.String()
}

func TestBadDocumentsGetAPlaceAndARemedy(t *testing.T) {
	key := func(i int) string { return fmt.Sprintf("k%d: 1", i) }
	for _, c := range []struct{ text, place, remedy string }{
		{"a: 1\nb: [1\n", "2:4", "close brackets"},
		{"a: 1\na: 2\n", "2:1", "each key once"},
		{"a:\n\tb: 1\n", "2:1", "not tabs"},
		{"```yaml\na: 1\n```\n", "1:1", "Markdown"},
		{"// mine\n{\"a\": 1}\n", "1:1", "with #"},
		{`path: "C:\data\map.gml"`, "1:", "single quotes"},
		{"a: 1\n---\nb: 2\n", "3:", "one in each file"},
		{"a: *b\n", "1:4", "define it first"},
		{"a: &a [*a]\n", "1:8", "define it first"},
		{"a:\n  <<: base\n", "2:3", "<<: *base"},
		{"a: \x00", " ", "binary"},
		{aliasBomb("x", 30), "8:", "aliases"},
		{aliasBomb(strings.Repeat("x", 10_000), 4), "5:", "aliases"},
		{aliasBomb("{"+strings.Repeat("x", 10_000)+": 1}", 4), "5:", "aliases"},
		{strings.Repeat("[", 20_000), "1:65", "64 deep"},
		{strings.Repeat("{a: ", 20_000), "1:257", "64 deep"},
		{strings.Repeat("- ", 20_000), "1:129", "64 deep"},
		{lines(500, func(i int) string { return strings.Repeat(" ", i) + "a:" }), "65:", "64 deep"},
		{lines(20_000, key), "2001:", "2000 keys"},
		{"{" + lines(20_000, func(i int) string { return key(i) + "," }) + "}", "2001:", "2000 keys"},
	} {
		_, err := Parse(testSource, c.text)
		if err == nil || !strings.HasPrefix(err.Error(), "s.yaml:"+c.place) || !strings.Contains(err.Error(), c.remedy) {
			t.Errorf("%.40q: got %v, want %s and %q", c.text, err, c.place, c.remedy)
		}
	}
}

func TestLongListsOfMapsAreWithinTheLimits(t *testing.T) {
	for _, item := range []string{"- a: 1\n  b: [2]", "  - {a: 1, b: 2}", "-\n  a:\n    b: 2"} {
		n, err := Parse(testSource, "links:\n"+lines(maxKeys+1, func(int) string { return item }))
		if err != nil || len(n.Get("links").Items) != maxKeys+1 {
			t.Errorf("%q: %v", item, err)
		}
	}
}

func TestTextSurvivesWritingAndReading(t *testing.T) {
	awkward := rapid.StringOfN(rapid.RuneFrom([]rune("aeZ019 _-.:,#&*!|>'\"%@`{}[]\\/~=<\n\tü\u00a0😀")), 0, 12, -1)
	texts := rapid.OneOf(awkward, rapid.SampledFrom([]string{"null", "No", "1e3", "0x1f", "<<", "1_0", "007", "-", "2001-01-01"}))
	for seed := range 1000 {
		key, text := "k"+texts.Example(2*seed), texts.Example(2*seed+1)
		n := (*Node)(nil).Put(key, &Node{Kind: List, Items: []*Node{Text(text)}}).Put("other", Text(text))
		want := map[string]any{key: []any{text}, "other": text}
		asJSON, _ := n.MarshalJSON()
		for _, written := range []string{string(n.YAML()), n.String(), string(asJSON)} {
			read, err := Parse(testSource, written)
			if err != nil {
				t.Fatalf("%s: %v", written, err)
			}
			var got map[string]any
			again, _ := read.MarshalJSON()
			if err := json.Unmarshal(again, &got); err != nil || !reflect.DeepEqual(got, want) {
				t.Fatalf("%s reads as %s, %v", written, again, err)
			}
		}
	}
}

func TestWithLeavesTheOriginalAlone(t *testing.T) {
	const text = "{a: lce, b: [{c: 1}]}"
	n, err := ParseValue(nil, text)
	if err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string]string{
		"a.p":   "{a: {kind: lce, p: x}, b: [{c: 1}]}",
		"b.0.c": "{a: lce, b: [{c: x}]}",
		"d.e":   "{a: lce, b: [{c: 1}], d: {e: x}}",
	} {
		if got, err := n.With(path, Text("x")); err != nil || got.String() != want || n.String() != text {
			t.Errorf("%s: got %v, %v, from %v", path, got, err, n)
		}
	}
	if _, err := n.With("b.1.c", Text("x")); err == nil || !strings.Contains(err.Error(), "from 0 to 0") {
		t.Errorf("an index past the end gives %v", err)
	}
}
