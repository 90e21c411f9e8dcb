package config

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"sync"

	"github.com/icnsim/icnsim/internal/units"
)

// KindKey names the plug-in in a map of its options.
const KindKey = "kind"

// Registry holds the plug-ins that implement the interface T.
type Registry[T any] struct{ *Family }

// Family is a registry seen without its type, for listings.
type Family struct {
	Name string
	// NumberKind and NumberKey, if set, make a bare number short for {kind: NumberKind, NumberKey: number}.
	NumberKind, NumberKey string

	mutex   sync.RWMutex
	plugins map[string]Plugin
}

// Plugin is an entry of a registry.
type Plugin struct {
	Name, Description string
	// Defaults is a struct of options that implements the registry's interface.
	Defaults any
}

var families = map[reflect.Type]*Family{} // written only while packages initialise

// NewRegistry returns the one registry for T. Call it from a package-level variable.
func NewRegistry[T any](name string) Registry[T] {
	family := &Family{Name: name, plugins: map[string]Plugin{}}
	families[reflect.TypeFor[T]()] = family
	return Registry[T]{family}
}

// Families returns every registry, by name.
func Families() []*Family {
	byName := map[string]*Family{}
	for _, family := range families {
		byName[family.Name] = family
	}
	return sortedValues(byName)
}

func sortedValues[V any](m map[string]V) []V {
	var values []V
	for _, key := range slices.Sorted(maps.Keys(m)) {
		values = append(values, m[key])
	}
	return values
}

// Register adds a plug-in. It panics if the name is taken or defaults is not a struct or a pointer to one.
func (r Registry[T]) Register(name, description string, defaults T) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if _, taken := r.plugins[name]; taken || name == "" {
		panic(fmt.Sprintf("the %s name %q is empty or already registered", r.Name, name))
	}
	if reflect.Indirect(reflect.ValueOf(defaults)).Kind() != reflect.Struct {
		panic(fmt.Sprintf("the options of %s %q must be a struct", r.Name, name))
	}
	r.plugins[name] = Plugin{name, description, defaults}
}

// Plugins returns the entries by name.
func (f *Family) Plugins() []Plugin {
	f.mutex.RLock()
	defer f.mutex.RUnlock()
	return sortedValues(f.plugins)
}

// Names returns the entries' names in order.
func (f *Family) Names() []string {
	f.mutex.RLock()
	defer f.mutex.RUnlock()
	return slices.Sorted(maps.Keys(f.plugins))
}

func (f *Family) find(name *Node) (Plugin, error) {
	f.mutex.RLock()
	plugin, found := f.plugins[name.Text]
	f.mutex.RUnlock()
	if !found {
		return plugin, name.Errorf("unknown %s %q; %s", f.Name, name.Text, Suggest(name.Text, f.Names()))
	}
	return plugin, nil
}

// Choice is an option whose value is a plug-in of the registry for T, written
// as a bare name or as a map with a kind and that plug-in's options.
type Choice[T any] struct {
	Kind  string
	Value T
}

// ParseChoice reads a plug-in from YAML, such as "{kind: probp, p: 0.5}".
func ParseChoice[T any](text string) (Choice[T], error) {
	var choice Choice[T]
	n, err := ParseValue(nil, text)
	if err == nil {
		err = Decode(n, &choice)
	}
	return choice, err
}

// Must is [ParseChoice] for text in the program, such as a default. It panics on an error.
func Must[T any](text string) Choice[T] {
	choice, err := ParseChoice[T](text)
	if err != nil {
		panic(err)
	}
	return choice
}

// Family returns the registry that the choice is made from.
func (Choice[T]) Family() *Family { return families[reflect.TypeFor[T]()] }

// UnmarshalConfig reads the choice. A map without a kind keeps the default one.
func (c *Choice[T]) UnmarshalConfig(n *Node) error {
	family := c.Family()
	name, options := n, &Node{Kind: Map, Pos: n.Pos}
	if n.Kind == Map {
		name, options = n.Get(KindKey), n.Without(KindKey)
		if name == nil && c.Kind == "" {
			return n.Errorf("the key %q is missing; add it, with a name from `icnsim list %s`", KindKey, family.Name)
		} else if name == nil {
			name = Text(c.Kind)
		}
	}
	// The number stands as a kind once [Node.With] has set an option beside it.
	if _, unit, number := units.Split(name.Text); number && family.NumberKind != "" {
		if unit != "" {
			return name.mismatch("a plain number with no unit, or a name from `icnsim list " + family.Name + "`")
		}
		if options.Get(family.NumberKey) == nil {
			options = options.Put(family.NumberKey, name)
		}
		name = Text(family.NumberKind)
	}
	if name.Kind != Scalar {
		return name.mismatch("the name of one " + family.Name + ", or a map with its kind; lists of choices belong under sweep")
	}
	plugin, err := family.find(name)
	if err != nil {
		return err
	}
	defaults := reflect.ValueOf(plugin.Defaults)
	value := reflect.New(reflect.Indirect(defaults).Type())
	value.Elem().Set(reflect.Indirect(defaults))
	if err := decodeStruct(options, value.Elem()); err != nil {
		return err
	}
	if defaults.Kind() != reflect.Pointer {
		value = value.Elem()
	}
	c.Kind, c.Value = plugin.Name, value.Interface().(T)
	return nil
}

// MarshalConfig writes the choice with all its options.
func (c Choice[T]) MarshalConfig(e Encoder) *Node {
	if c.Kind == "" {
		return &Node{}
	}
	n := e.Encode(c.Value)
	if e.brief {
		family, name := c.Family(), Text(c.Kind)
		if c.Kind == family.NumberKind {
			return n.Get(family.NumberKey)
		}
		if plugin, err := family.find(name); err == nil && e.Encode(plugin.Defaults).String() == n.String() {
			return name
		}
	}
	if len(n.Entries) == 0 {
		return Text(c.Kind)
	}
	n.Entries = slices.Insert(n.Entries, 0, Entry{Key: KindKey, Value: Text(c.Kind)})
	return n
}
