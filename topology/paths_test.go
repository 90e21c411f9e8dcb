package topology

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// scattered returns a small graph that need not be connected, with many ties among its paths.
func scattered(t *testing.T, seed uint64) *Graph {
	t.Helper()
	random := rand.New(rand.NewPCG(seed, 0))
	var b builder
	b.addRouters(1+random.IntN(40), nil)
	for low, high := range randomPairs(random, len(b.nodes), 0.03+0.2*random.Float64()) {
		b.join(low, high).Weight = float64(1+random.IntN(4)) / 2
	}
	g, err := b.graph()
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func floydWarshall(g *Graph, length Length) [][]float64 {
	distance := make([][]float64, len(g.Nodes))
	for i := range distance {
		distance[i] = slices.Repeat([]float64{math.Inf(1)}, len(g.Nodes))
		distance[i][i] = 0
	}
	for i, link := range g.Links {
		distance[link.A][link.B], distance[link.B][link.A] = length(i), length(i)
	}
	for via := range distance {
		for i := range distance {
			for j := range distance {
				distance[i][j] = min(distance[i][j], distance[i][via]+distance[via][j])
			}
		}
	}
	return distance
}

// shortestPaths lists every shortest path, backwards, where links are one long.
func shortestPaths(g *Graph, distance [][]float64, from, to NodeID) (paths [][]NodeID) {
	if from == to {
		return [][]NodeID{{to}}
	}
	for _, arc := range g.Arcs(from) {
		if next := g.Head(arc); distance[next][to] < distance[from][to] {
			for _, path := range shortestPaths(g, distance, next, to) {
				paths = append(paths, append(path, from))
			}
		}
	}
	return paths
}

func TestTowardMatchesFloydWarshall(t *testing.T) {
	for seed := range uint64(200) {
		g := scattered(t, seed)
		length := func(link int) float64 {
			if link%7 == 0 {
				return math.Inf(1)
			}
			return g.ByWeight(link)
		}
		distance := floydWarshall(g, length)
		first, second := NodeID(0), NodeID(int(seed)%len(g.Nodes))
		tree := g.Toward(length, first, second)
		for node := range NodeID(len(g.Nodes)) {
			want, path := min(distance[node][first], distance[node][second]), tree.Path(node)
			if tree.Distance[node] != want || (path == nil) != math.IsInf(want, 1) {
				t.Fatalf("seed %d: node %d is %v away by %v, want %v", seed, node, tree.Distance[node], path, want)
			}
			if len(path) < 2 {
				continue
			}
			best := NoNode
			for _, arc := range g.Arcs(node) {
				next := g.Head(arc)
				if tree.Distance[next]+length(arc.Link()) == want &&
					(best == NoNode || tree.Distance[next] < tree.Distance[best] || tree.Distance[next] == tree.Distance[best] && next < best) {
					best = next
				}
			}
			if path[1] != best {
				t.Fatalf("seed %d: node %d goes through %d, want %d", seed, node, path[1], best)
			}
		}
	}
}

func TestBetweennessMatchesCountingPaths(t *testing.T) {
	for seed := range uint64(60) {
		g := scattered(t, seed)
		n, distance := len(g.Nodes), floydWarshall(g, g.ByHops)
		want := make([]float64, n)
		for from := range NodeID(n) {
			for to := range from {
				paths := shortestPaths(g, distance, from, to)
				for _, path := range paths {
					for _, node := range path[1 : len(path)-1] {
						want[node] += 2 / float64(len(paths)*(n-1)*(n-2))
					}
				}
			}
		}
		got, err := g.Betweenness(t.Context())
		if err != nil || !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-12 }) {
			t.Fatalf("seed %d: got %v (%v), want %v", seed, got, err, want)
		}
	}
}

func TestBetweennessRefusals(t *testing.T) {
	// A chain of diamonds doubles its shortest paths with each one.
	var b builder
	for last, i := b.add(Router), 0; i < 1030; i++ {
		up, down, next := b.add(Router), b.add(Router), b.add(Router)
		for _, middle := range []NodeID{up, down} {
			b.join(last, middle)
			b.join(middle, next)
		}
		last = next
	}
	g, err := b.graph()
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := g.Betweenness(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("when cancelled: %v", err)
	}
	if _, err := g.Betweenness(t.Context()); !strings.Contains(fmt.Sprint(err), "equally short paths") {
		t.Errorf("with 2^1030 paths: %v", err)
	}
}

func TestNewRefusesWhatIsNotASimpleGraph(t *testing.T) {
	nodes := []Node{{Name: "a", Role: User}, {Name: "b", Role: Server}}
	for want, links := range map[string][]Link{
		"to itself":      {{A: 1, B: 1}},
		"two links":      {{A: 0, B: 1}, {A: 1, B: 0}},
		"use ids from 0": {{A: 0, B: 2}},
		"a loss above 1": {{A: 0, B: 1, Loss: math.NaN()}},
	} {
		if _, err := New(nodes, links); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func BenchmarkToward(b *testing.B) {
	g := generate(b, "{kind: barabasi-albert, routers: 50000}", 1)
	for b.Loop() {
		g.Toward(g.ByWeight, 0)
	}
}
