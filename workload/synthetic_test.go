package workload

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/icnsim/icnsim/sim"
)

func zipfWeights(contents int, alpha, q float64) (weights []float64, total float64) {
	for rank := 1; rank <= contents; rank++ {
		weights = append(weights, math.Pow(float64(rank)+q, -alpha))
		total += weights[rank-1]
	}
	return weights, total
}

func TestStreamsRepeatWhateverTheBatchAndDifferBySeed(t *testing.T) {
	for _, options := range []string{
		"{kind: zipf, requests: 3000}",
		"{kind: zipf-drift, requests: 3000, ranking: per-user}",
		"{kind: flash-crowd, requests: 3000}",
		"{kind: shot-noise, requests: 3000}",
		"{kind: demand, requests: 3000, demand: [{node: u2, contents: [1, 2]}]}",
		traceOf(t, string(slices.Repeat([]byte("1\n2\n3\n"), 1000)), ""),
	} {
		b := newBench(t, 3, 1000)
		w, first := b.requests(t, options)
		if again, err := drain(w, 7); err != nil || !slices.Equal(first, again) {
			t.Errorf("%s: a second stream differs (%v)", options, err)
		}
		b.Streams++
		if _, other := b.requests(t, options); slices.Equal(first, other) {
			t.Errorf("%s: another seed gives the same requests", options)
		}
	}
}

func TestZipfFollowsItsFormula(t *testing.T) {
	b := newBench(t, 4, 20)
	b.Catalog = NewCatalog(20, func(c ContentID) Size { return 10 * Size(c) })
	w, all := b.requests(t, "{kind: zipf, alpha: 0.9, q: 2}")
	contents, users := make([]float64, 20), make([]float64, 4)
	for _, r := range all {
		contents[r.Content-1]++
		users[r.Node-2]++
		if r.Size != 10*Size(r.Content) {
			t.Fatalf("%+v does not have its catalogue size", r)
		}
	}
	weights, total := zipfWeights(20, 0.9, 2)
	checkShares(t, "contents", contents, weights)
	checkShares(t, "users", users, []float64{1, 1, 1, 1})
	for i, weight := range weights {
		checkNear(t, "popularity", w.Law.Popularity(ContentID(i+1)), weight/total, 1e-12)
	}
}

func TestPerUserRankingsAgreeWithTheirLaw(t *testing.T) {
	w, all := newBench(t, 3, 20).requests(t, "{kind: zipf, ranking: per-user}")
	demands, err := w.Law.Demands()
	if err != nil || len(demands) != 3 || slices.Equal(demands[0].Contents, demands[1].Contents) {
		t.Fatalf("got demands %v, %v; want three orders", demands, err)
	}
	weights, total := zipfWeights(20, 0.8, 0)
	popularity := make([]float64, 21)
	for _, d := range demands {
		byRank := make([]float64, 20)
		for _, r := range all {
			if r.Node == d.Node {
				byRank[slices.Index(d.Contents, r.Content)]++
			}
		}
		checkShares(t, "ranks", byRank, weights)
		for rank, content := range d.Contents {
			checkNear(t, "weight", d.Weights[rank], weights[rank]/total, 1e-12)
			popularity[content] += weights[rank] / total / 3
		}
	}
	for content := ContentID(1); content <= 20; content++ {
		checkNear(t, "popularity", w.Law.Popularity(content), popularity[content], 1e-12)
	}
}

func TestArrivals(t *testing.T) {
	_, all := newBench(t, 4, 10).requests(t, "{kind: zipf, rate: 5}")
	quarters := make([]float64, 4)
	for i := 1; i < len(all); i++ {
		quarters[int(4*-math.Expm1(-20*(all[i].At-all[i-1].At).Seconds()))]++
	}
	checkShares(t, "quartiles of the exponential gaps", quarters, []float64{1, 1, 1, 1})

	_, all = newBench(t, 2, 10).requests(t, "{kind: zipf, rate: 3.5e7, arrivals: regular, requests: 7000}")
	for i, r := range all {
		if want := float64(i+1) * 1e9 / 7e7; math.Abs(float64(r.At)-want) > 0.5 {
			t.Fatalf("regular request %d comes at %v, want %g ns", i, r.At, want)
		}
	}
}

func TestDemand(t *testing.T) {
	const rows = "demand: [{node: u2, contents: [1, 2, 1], weights: [1, 3, 1]}, {node: r1, contents: [2, 3], weights: [5, 0]}]"
	count := func(all []Request) []float64 {
		counts := make([]float64, 3)
		for _, r := range all {
			counts[slices.Index([]demandKey{{2, 1}, {2, 2}, {1, 2}}, demandKey{r.Node, r.Content})]++
		}
		return counts
	}
	w, all := newBench(t, 1, 3).requests(t, "{kind: demand, rate: 2, "+rows+"}")
	checkShares(t, "pairs", count(all), []float64{2, 3, 5})
	checkNear(t, "popularity", w.Law.Popularity(2), 0.8, 1e-12)
	checkNear(t, "duration", all[len(all)-1].At.Seconds(), 100_000/4, 0.02)

	w, all = newBench(t, 1, 3).requests(t, "{kind: demand, replay: true, "+rows+"}")
	if !slices.Equal(count(all), []float64{2, 3, 5}) || w.Until != 10*sim.Second || all[len(all)-1].At >= w.Until {
		t.Errorf("the replay is %v until %v", all, w.Until)
	}
}

func TestDriftRotatesTheRanks(t *testing.T) {
	b := newBench(t, 2, 20)
	_, still := b.requests(t, "{kind: zipf, requests: 5000}")
	w, drifting := b.requests(t, "{kind: zipf-drift, requests: 5000, interval: 50s, shift: 3}")
	order := make([]ContentID, 20)
	for i := range order {
		order[i] = ContentID(i + 1)
	}
	change := 50 * sim.Second
	for i, want := range still {
		for ; change <= want.At; change += 50 * sim.Second {
			order = slices.Concat(order[17:], order[:17])
		}
		if want.Content = order[want.Content-1]; drifting[i] != want {
			t.Fatalf("request %d is %+v, want %+v", i, drifting[i], want)
		}
	}
	if w.Law != nil {
		t.Error("drifting ranks have a fixed law")
	}
}

func TestFlashCrowdAddsToTheOrdinaryRequests(t *testing.T) {
	b := newBench(t, 2, 10)
	w, all := b.requests(t, "{kind: flash-crowd, rate: 50, start: 100s, duration: 100s, surge: 3, contents: 2, requests: 70000}")
	counts := make([]float64, 30)
	for _, r := range all {
		if period := int(r.At / (100 * sim.Second)); period < 3 {
			counts[10*period+int(r.Content)-1]++
		}
	}
	weights, total := zipfWeights(10, 0.8, 0)
	weights = slices.Repeat(weights, 3)
	weights[18] += 1.5 * total
	weights[19] += 1.5 * total
	checkShares(t, "contents before, during and after", counts, weights)
	checkNear(t, "requests in 300 s", 30*stat.Mean(counts, nil), 60_000, 0.02)
	if w.Law != nil || b.warnings != nil {
		t.Errorf("got law %v and warnings %q", w.Law, b.warnings)
	}
	if b.requests(t, "{kind: flash-crowd, requests: 10}"); len(b.warnings) != 1 {
		t.Errorf("a crowd after the end gave warnings %q", b.warnings)
	}
}

// In a Poisson cluster process, the pairs of requests for one content within a lag τ number
// E[V²]/E[V] × P(|X−Y| < τ)/2 for each request, where X and Y are ages drawn from the profile.
func TestShotNoiseHasTheModelsRateAndCorrelation(t *testing.T) {
	const volume, shape, lifetime = 10.0, 5.0, 20.0
	meanSquare := volume * volume * (shape - 1) * (shape - 1) / (shape * (shape - 2))
	for profile, within := range map[string]func(lag float64) float64{
		"exponential": func(lag float64) float64 { return 1 - math.Exp(-lag/lifetime) },
		"uniform":     func(lag float64) float64 { return lag / lifetime * (2 - lag/lifetime) },
	} {
		_, all := newBench(t, 2, 60_000).requests(t, "{kind: shot-noise, requests: 400000, rate: 500, volume: 10, shape: 5, lifetime: 20s, profile: "+profile+"}")
		checkNear(t, profile+" duration", all[len(all)-1].At.Seconds(), 400, 0.02)
		checkNear(t, profile+" time of request 5000, from a stationary start", all[5000].At.Seconds(), 5, 0.1)
		for _, lag := range []float64{2, 10} {
			earlier, pairs := map[ContentID][]sim.Time{}, 0.0
			for _, r := range all {
				for _, at := range earlier[r.Content] {
					if (r.At - at).Seconds() < lag {
						pairs++
					}
				}
				earlier[r.Content] = append(earlier[r.Content], r.At)
			}
			checkNear(t, profile+" pairs", pairs/float64(len(all)), meanSquare/volume*within(lag)/2, 0.04)
		}
	}
}

func TestSyntheticOptionsAreChecked(t *testing.T) {
	b := newBench(t, 2, 100)
	for options, word := range map[string]string{
		"{kind: zipf, requests: 10, warmup: 10}":                                           "warmup",
		"{kind: zipf, rate: 1e8}":                                                          "lower the rate",
		"{kind: zipf, rate: 1e-9}":                                                         "raise the rate",
		"{kind: zipf-drift, shift: 100}":                                                   "shift",
		"{kind: flash-crowd, contents: 101}":                                               "only 100 contents",
		"{kind: flash-crowd, rate: 1000, surge: 1e6}":                                      "lower the rate",
		"{kind: shot-noise}":                                                               "catalog.contents",
		"{kind: shot-noise, lifetime: 1000d, volume: 1}":                                   "lifetime",
		"{kind: shot-noise, requests: 4900, volume: 50, shape: 1.1, lifetime: 1s}":         "used all 100 contents",
		"{kind: shot-noise, requests: 10, rate: 1e-6, volume: 1e9}":                        "100 years",
		"{kind: demand, demand: [{node: s0, contents: [1]}]}":                              "server",
		"{kind: demand, demand: [{node: u2, contents: [101]}]}":                            "no content 101",
		"{kind: demand, demand: [{node: u2, contents: [1], weights: [0]}]}":                "nothing is asked for",
		"{kind: demand, replay: yes, demand: [{node: u2, contents: [1], weights: [1.5]}]}": "whole weights",
	} {
		b.refuses(t, options, word)
	}
	newBench(t, 0, 100).refuses(t, "zipf", "no user")
}
