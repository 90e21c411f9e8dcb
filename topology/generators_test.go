package topology

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/icnsim/icnsim/sim"
)

func TestShapes(t *testing.T) {
	type shape struct {
		routers, users, servers, links int
		diameter                       float64 // between users and servers too
	}
	for options, want := range map[string]shape{
		"{kind: tree, branching: 3, height: 3}":                {12, 27, 1, 39, 6},
		"{kind: tree, branching: 1, height: 1}":                {0, 1, 1, 1, 1},
		"{kind: line, routers: 3, users: 2, server_hops: 4}":   {3, 2, 1, 5, 7},
		"{kind: erdos-renyi, p: 1}":                            {30, 15, 5, 1225, 1},
		"{kind: ring, routers: 9}":                             {9, 9, 1, 9 + 10, 4 + 2},
		"{kind: grid, rows: 3, columns: 4}":                    {12, 12, 1, 17 + 13, 5 + 2},
		"{kind: grid, rows: 1, columns: 1}":                    {1, 1, 1, 2, 2},
		"{kind: mesh, routers: 6, servers: 2}":                 {6, 6, 2, 15 + 8, 1 + 2},
		"{kind: fat-tree, k: 6, users: 54}":                    {45, 54, 1, 108 + 55, 4 + 2},
		"{kind: barabasi-albert, routers: 4, m: 3, users: 12}": {4, 12, 1, 3 + 13, 2 + 2},
	} {
		g := generate(t, options, 1)
		got := shape{len(g.WithRole(Router)), len(g.WithRole(User)), len(g.WithRole(Server)), len(g.Links), 0}
		for _, row := range floydWarshall(g.Graph, g.ByHops) {
			got.diameter = max(got.diameter, slices.Max(row))
		}
		if got != want {
			t.Errorf("%s: got %+v, want %+v", options, got, want)
		}
	}
}

func TestOnlyRandomGraphsUseTheStream(t *testing.T) {
	for options, random := range map[string]bool{
		"tree": false, "line": false, "ring": false, "grid": false, "mesh": false, "fat-tree": false,
		"erdos-renyi": true, "barabasi-albert": true, "waxman": true,
		"{kind: ring, users: 5, users_at: random}": true, "{kind: tree, link: {max_delay: 2ms}}": true,
	} {
		first, again, other := generate(t, options, 1), generate(t, options, 1), generate(t, options, 2)
		if first.random != random || reflect.DeepEqual(first.Links, other.Links) == random || !reflect.DeepEqual(first, again) {
			t.Errorf("%s: used the stream: %v, want %v, and the seed alone to decide the graph", options, first.random, random)
		}
	}
}

func TestRandomGraphsAreConnected(t *testing.T) {
	for _, options := range []string{"{kind: erdos-renyi, p: 0.06}", "{kind: barabasi-albert, m: 1}", "waxman", "{kind: waxman, beta: 1e-300}"} {
		for seed := range uint64(20) {
			if !isConnected(generate(t, options, seed).Graph) {
				t.Errorf("%s is not connected with seed %d", options, seed)
			}
		}
	}
}

func TestRandomPairsAreEquallyLikely(t *testing.T) {
	const n, p, draws = 6, 0.3, 20_000
	counts, random := map[[2]NodeID]float64{}, rand.New(rand.NewPCG(1, 1))
	for range draws {
		for low, high := range randomPairs(random, n, p) {
			counts[[2]NodeID{low, high}]++
		}
	}
	for pair, count := range counts {
		if len(counts) != n*(n-1)/2 || math.Abs(count/draws-p) > 4*math.Sqrt(p*(1-p)/draws) {
			t.Errorf("pair %v of %d came up %v times in %d", pair, len(counts), count, draws)
		}
	}
}

func TestFatTreeHasAllItsPaths(t *testing.T) {
	const k = 6
	g := generate(t, "{kind: fat-tree, k: 6, users: 54}", 1)
	for _, router := range g.WithRole(Router)[1:] { // the first has the server too
		if len(g.Arcs(router)) != k {
			t.Errorf("%s uses %d ports", g.Nodes[router].Name, len(g.Arcs(router)))
		}
	}
	users := g.WithRole(User)
	distance := floydWarshall(g.Graph, g.ByHops)
	for other, want := range map[int]int{1: 1, k / 2: k / 2, k * k / 4: k * k / 4} { // same switch, same pod, next pod
		if got := len(shortestPaths(g.Graph, distance, users[0], users[other])); got != want {
			t.Errorf("%d paths to user %d, want %d", got, other, want)
		}
	}
}

func TestBarabasiAlbertDegrees(t *testing.T) {
	const routers, m = 20_000, 2
	g := generate(t, "{kind: barabasi-albert, routers: 20000, m: 2}", 1)
	share := map[int]float64{}
	for router := range NodeID(routers) {
		share[len(g.Arcs(router))-1] += 1.0 / routers // less its user
	}
	for k := m; k < 8; k++ {
		if want := 2.0 * m * (m + 1) / float64(k*(k+1)*(k+2)); math.Abs(share[k]-want) > 0.01 {
			t.Errorf("degree %d has the share %.3f, want %.3f", k, share[k], want)
		}
	}
}

func TestWaxmanLinksFollowDistance(t *testing.T) {
	const routers, alpha, beta = 600, 0.2, 0.4
	g := generate(t, "{kind: waxman, routers: 600, alpha: 0.2, beta: 0.4}", 1)
	var got, want [8]float64
	for a := range NodeID(routers) {
		for b := range a {
			d := apart(*g.Nodes[a].Position, *g.Nodes[b].Position)
			want[int(5*d)] += beta * math.Exp(-d/(alpha*math.Sqrt2))
			if g.Between(a, b) != NoArc {
				got[int(5*d)]++
			}
		}
	}
	for band := range got {
		if math.Abs(got[band]-want[band]) > 4*math.Sqrt(want[band]) {
			t.Errorf("band %d has %v links, want %.0f", band, got[band], want[band])
		}
	}
	sparse := generate(t, "{kind: waxman, routers: 5000}", 1)
	if degree := 2 * float64(len(sparse.Links)-5001) / 5000; degree < 3.9 || degree > 4.2 || sparse.warnings != "" {
		t.Errorf("without beta the mean degree is %v; %s", degree, sparse.warnings)
	}
	if warnings := generate(t, "{kind: waxman, beta: 0.01}", 1).warnings; !strings.Contains(warnings, "links were added") {
		t.Errorf("a graph that is mostly repairs warns %q", warnings)
	}
}

func apart(a, b Position) float64 { return math.Hypot(a.X-b.X, a.Y-b.Y) }

func TestConnectAddsTheShortestLinks(t *testing.T) {
	const mainland, islands = 200, 50
	var b builder
	random, points := rand.New(rand.NewPCG(1, 1)), make([]Position, mainland+islands)
	b.addRouters(len(points), nil)
	for i := range NodeID(len(points)) {
		if points[i] = (Position{random.Float64(), random.Float64()}); 0 < i && i < mainland {
			b.join(0, i)
		}
	}
	if err := b.connect(t.Context(), points); err != nil || len(b.links) != len(points)-1 {
		t.Fatal(len(b.links), err)
	}
	for _, link := range b.links[mainland-1:] {
		if slices.ContainsFunc(points[:mainland], func(p Position) bool { return apart(p, points[link.B]) < apart(points[link.A], points[link.B]) }) {
			t.Errorf("router %d has a nearer neighbour than %d", link.B, link.A)
		}
	}
}

func TestAttachment(t *testing.T) {
	// r0 r1 r2
	// r3 r4 r5
	for options, want := range map[string][2]string{
		"":                           {"r0 r1 r2 r3 r4 r5", "r1"},
		"users: 3, servers: 3":       {"r0 r2 r4", "r1 r4 r0"},
		"users_at: edge":             {"r0 r2 r3 r5", "r1"},
		"users_at: edge, users: 8":   {"r0 r0 r2 r2 r3 r3 r5 r5", "r1"},
		"users_at: core, users: 2":   {"r1 r4", "r1"},
		"users: 1, servers_at: edge": {"r0", "r0"},
		"user_routers: [r5], users: 2, server_routers: [r3, r0]": {"r5 r5", "r3 r0"},
		"user_nodes: [r1]":   {"r0", "r4"},
		"server_nodes: [r5]": {"r0 r1 r2 r3 r4", "r4"},
	} {
		g := generate(t, "{kind: grid, rows: 2, columns: 3, server_hops: 7, "+options+"}", 1)
		if got := [2]string{neighboursOf(g.Graph, User), neighboursOf(g.Graph, Server)}; got != want {
			t.Errorf("%s: users and servers are at %q, want %q", options, got, want)
		}
		for _, link := range g.Links {
			if intoServer := g.Nodes[link.A].Role == Server || g.Nodes[link.B].Role == Server; intoServer != (link.Hops == 7) {
				t.Errorf("%s: link %+v", options, link)
			}
		}
	}
}

func TestExplicit(t *testing.T) {
	g := generate(t, `{kind: explicit, server_hops: 2, link: {delay: 3ms, bandwidth: 1Mbps},
  nodes: [{name: u, role: user}, {name: r}, {name: s, role: server, prefix: /v}],
  links: [{a: u, b: r, delay: 0, hops: 4, queue: 0, loss: 0.5, bandwidth: unlimited}, {a: r, b: s, weight: 9}]}`, 1)
	nodes := []Node{{Name: "u", Role: User}, {Name: "r", Role: Router}, {Name: "s", Role: Server, Prefix: "/v"}}
	links := []Link{{A: 0, B: 1, Hops: 4, Weight: 4, Loss: 0.5}, {A: 1, B: 2, Delay: 3 * sim.Millisecond, Hops: 2, Weight: 9, Bandwidth: 1e6, Queue: 100}}
	if !slices.Equal(g.Nodes, nodes) || !slices.Equal(g.Links, links) {
		t.Errorf("got %+v and %+v", g.Nodes, g.Links)
	}
}

func TestBadOptions(t *testing.T) {
	const pair = "kind: explicit, nodes: [{name: a}, {name: b}], links: "
	for options, want := range map[string]string{
		"kind: tree, height: 40":                               "over the limit",
		"kind: tree, link: {max_delay: 1us}":                   "link.max_delay: 1µs is below",
		"kind: erdos-renyi, p: 0.001":                          "p: 0.001 is too low",
		"kind: erdos-renyi, routers: 100000, p: 0.000096":      "is too low",
		"kind: erdos-renyi, routers: 100000":                   "over the limits",
		"kind: ring, routers: 600000":                          "over the limits",
		"kind: grid, rows: 1000000, columns: 1000000":          "over the limits",
		"kind: barabasi-albert, routers: 3, m: 3":              "m: 3 links",
		"kind: barabasi-albert, routers: 100000, m: 100":       "over the limits",
		"kind: waxman, routers: 100000, beta: 0.4":             "over the limits",
		"kind: waxman, routers: 400000, alpha: 0.01":           "would try",
		"kind: fat-tree, k: 5":                                 "k: 5 is odd",
		"kind: ring, users_at: random":                         "set users too",
		"kind: ring, user_routers: [r1, r10]":                  `user_routers.1: no node is named "r10"`,
		"kind: ring, user_nodes: [r1], users: 3":               "user_nodes: these are all the users",
		"kind: ring, user_nodes: [r1], server_nodes: [r1]":     `server_nodes.0: "r1" is a user`,
		"kind: mesh, routers: 1, user_nodes: [r0]":             "no router to attach",
		pair + "[{a: a, b: c}]":                                `links.0: no node is named "c"`,
		pair + "[{a: a, b: b}, {a: b, b: a}]":                  "links.1: this link",
		"kind: explicit, nodes: [{name: a, prefix: /x}]":       "only a server",
		"kind: file, path: missing.gml":                        "path: missing.gml: file does not exist",
		"kind: explicit, links: [], nodes: [&a {name: a}, *a]": "nodes.1.name",
	} {
		if _, err := tryGenerate(t, "{"+options+"}", 1); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s: got %v, want %s", options, err, want)
		}
	}
}

func BenchmarkGenerate(b *testing.B) {
	for _, c := range []struct{ name, small, large string }{
		{"ring", "routers: 10000", "routers: 100000"},
		{"grid", "rows: 100, columns: 100", "rows: 250, columns: 400"},
		{"barabasi-albert", "routers: 10000", "routers: 100000"},
		{"waxman", "routers: 10000", "routers: 100000"},
		{"fat-tree", "k: 90", "k: 200"},
		{"mesh", "routers: 1000", "routers: 3000"},
	} {
		for _, size := range []string{c.small, c.large} {
			b.Run(c.name+"/"+size, func(b *testing.B) {
				for b.Loop() {
					generate(b, "{kind: "+c.name+", "+size+"}", 1)
				}
			})
		}
	}
}
