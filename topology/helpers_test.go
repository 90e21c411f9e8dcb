package topology

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/icnsim/icnsim/internal/config"
)

type generated struct {
	*Graph
	warnings string
	random   bool
}

func tryGenerate(t testing.TB, options string, seed uint64) (result generated, err error) {
	choice, err := config.ParseChoice[Generator](options)
	if err != nil {
		return result, err
	}
	random := rand.New(rand.NewPCG(seed, 0))
	graph, err := choice.Value.Generate(t.Context(), Env{
		Rand: func() *rand.Rand { result.random = true; return random },
		Warn: func(message string) { result.warnings += message + "\n" },
	})
	result.Graph = graph
	return result, err
}

func generate(t testing.TB, options string, seed uint64) generated {
	t.Helper()
	result, err := tryGenerate(t, options, seed)
	if err != nil {
		t.Fatalf("%s: %v", options, err)
	}
	return result
}

func writeFile(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// neighboursOf names the first neighbour of each node with a role.
func neighboursOf(g *Graph, role Role) string {
	var names []string
	for _, id := range g.WithRole(role) {
		names = append(names, g.Nodes[g.Head(g.Arcs(id)[0])].Name)
	}
	return strings.Join(names, " ")
}

func isConnected(g *Graph) bool {
	tree := g.Toward(g.ByHops, 0)
	for node := range NodeID(len(g.Nodes)) {
		if !tree.Reaches(node) {
			return false
		}
	}
	return true
}
