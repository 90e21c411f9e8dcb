package node

import (
	"math/rand/v2"

	"github.com/icnsim/icnsim/cache"
	"github.com/icnsim/icnsim/forwarding"
	"github.com/icnsim/icnsim/policy"
	"github.com/icnsim/icnsim/sim"
	"github.com/icnsim/icnsim/topology"
)

// Network is one run's routers and links. It is not safe for concurrent use.
type Network struct {
	queue   *sim.Queue[*packet]
	routers []router
	faces   []face
	pit     *forwarding.PIT
	fib     *forwarding.FIB
	spare   *packet

	strategy forwarding.Strategy
	nextHops []forwarding.NextHop // scratch
	pinned   pinnedPaths
	// pathFixed is set if every Interest follows the FIB's best route.
	pathFixed bool
	onePrefix bool
	onePass   bool // see onepass.go
	// ideal is set, and takes the place of pit, if the network takes the short cuts of ideal.go.
	ideal *idealPIT

	timing     timing
	transfers  []*transfer
	idle       *transfer
	estimators []rttEstimator
	spareFetch *fetch
	nonce      forwarding.Nonce
	losses     *rand.Rand

	// unrouted holds the failed links after each change that routing has yet to learn of.
	unrouted [][]bool

	walker packet // the instant engine's only one
	trail  []visit
	// overflowed is set once a walk's time, or a link's, has outgrown sim.Time.
	overflowed bool

	nextCheck int64
	cancelled func() error // the Err of the run's context
	meter     meter

	producerHook policy.ServeHook
	config       Config
}

// router is the part of a node that caches. Without a store it only forwards.
type router struct {
	// What every hop reads comes first, to share a cache line.
	store *cache.Store
	// way leads on towards the producer, if there is but one prefix.
	way     way
	lookups byPhase[int64]
	held    int64 // what the meter last saw in the store
	id      topology.NodeID
	// admitsAll saves asking a module that always says yes.
	admitsAll, isRouter bool

	onInterest policy.InterestHook
	onServe    policy.ServeHook
	module     policy.Module
	view       *policy.Router
	hits       byPhase[int64]
}

// New builds a network whose routers have no caches yet.
func New(config Config) *Network {
	g := config.Graph
	n := &Network{
		config:  config,
		routers: make([]router, len(g.Nodes)),
		fib:     forwarding.NewFIB(g, config.Producers, config.PrefixOf),
		losses:  config.Streams.Rand("loss"),
	}
	for id, node := range g.Nodes {
		n.routers[id] = router{id: topology.NodeID(id), isRouter: node.Role == topology.Router}
	}
	delays := make([]sim.Time, len(g.Links))
	for i, link := range g.Links {
		delays[i] = link.Delay
	}
	n.queue = sim.NewQueue[*packet](delays...)
	n.buildFaces()
	return n
}

// Attach gives a router its store and its decision module. Producers call the
// ServeHook of the first attached module that has one.
func (n *Network) Attach(at *policy.Router, module policy.Module) {
	if at.Store.Capacity() == 0 {
		return
	}
	r := &n.routers[at.ID]
	r.store, r.view, r.module = at.Store, at, module
	if constant, ok := module.(interface{ AdmitsAll() bool }); ok {
		r.admitsAll = constant.AdmitsAll()
	}
	r.onInterest, _ = module.(policy.InterestHook)
	r.onServe, _ = module.(policy.ServeHook)
	if n.producerHook == nil {
		n.producerHook = r.onServe
	}
	n.noteStored(r)
}

// Now returns the virtual time.
func (n *Network) Now() sim.Time { return n.queue.Now() }

// Issued returns the number of requests issued so far.
func (n *Network) Issued() int64 { return n.meter.issued }

// Prepare builds the strategy, once the caches are attached and the paths pinned.
func (n *Network) Prepare() error {
	if builder := n.config.Strategy; builder != nil {
		stores := make([]*cache.Store, len(n.routers))
		for node := range n.routers {
			stores[node] = n.routers[node].store
		}
		var err error
		n.strategy, err = builder.Build(forwarding.Env{Graph: n.config.Graph, FIB: n.fib, Stores: stores, Streams: n.config.Streams})
		if err != nil {
			return err
		}
	}
	n.pathFixed = n.strategy.Choose == nil && n.strategy.Steer == nil && n.pinned.choices == nil
	n.setTiming(n.deriveTiming())
	if n.onePrefix = len(n.config.Producers) == 1; n.onePrefix {
		for id := range n.routers {
			n.routers[id].way = n.wayBy(n.fib.Best(topology.NodeID(id), 0))
		}
	}
	n.onePass = n.needsOnePass()
	if n.isIdeal() {
		n.ideal = newIdealPIT()
	}
	return nil
}

// way is a step upstream: the next router, and the face on which Data comes back from it. It is zero at a producer.
type way struct {
	next *router
	back *face
}

func (n *Network) wayBy(out forwarding.Face) way {
	if out < 0 {
		return way{}
	}
	return way{&n.routers[n.faces[out].to], &n.faces[out.Reverse()]}
}

// bestWay is the FIB's best route.
func (n *Network) bestWay(r *router, prefix forwarding.Prefix) way {
	if n.onePrefix {
		return r.way
	}
	return n.wayBy(n.fib.Best(r.id, prefix))
}

func (n *Network) pending() int {
	if n.ideal != nil {
		return n.ideal.size
	}
	return n.pit.Len()
}
