package workload

import (
	"fmt"
	"math"
	"slices"
	"testing"
)

func TestEightyTwentyFollowsItsRule(t *testing.T) {
	w, all := newBench(t, 2, 10).requests(t, "{kind: eighty-twenty, nodes: [r1, u3], requests: 20000}")
	contents, nodes := make([]float64, 10), make([]float64, 2)
	for _, r := range all {
		contents[r.Content-1]++
		nodes[r.Node/2]++
	}
	checkShares(t, "contents", contents, []float64{16, 16, 1, 1, 1, 1, 1, 1, 1, 1})
	checkShares(t, "nodes", nodes, []float64{1, 1})
	if len(all) != 20000 || w.Predicted != nil {
		t.Errorf("%d requests, and the prediction %v", len(all), w.Predicted)
	}
}

func TestPredictionIsAsAccurateAsAsked(t *testing.T) {
	b := newBench(t, 1, 5)
	var first []Request
	for _, accuracy := range []float64{0, 0.3, 0.9} {
		// Every request is for content 1.
		w, _ := b.requests(t, fmt.Sprintf("{kind: eighty-twenty, share: 1, requests: 20000, accuracy: %g}", accuracy))
		foreseen := 0.0
		if i := slices.Index(w.Predicted[0].Contents, 1); i >= 0 {
			foreseen = w.Predicted[0].Weights[i] / 20000
		}
		if math.Abs(foreseen-accuracy) > accuracy/30 {
			t.Errorf("at accuracy %g, %g of the requests are foreseen", accuracy, foreseen)
		}
		if _, all := b.requests(t, fmt.Sprintf("{kind: eighty-twenty, requests: 50, accuracy: %g}", accuracy)); first == nil {
			first = all
		} else if !slices.Equal(all, first) {
			t.Errorf("the real requests change at accuracy %g", accuracy)
		}
	}
}

func TestEightyTwentyRefusesBadNodes(t *testing.T) {
	b := newBench(t, 0, 1)
	b.refuses(t, "eighty-twenty", "nodes", "no node")
	b.refuses(t, "{kind: eighty-twenty, nodes: [s0]}", "nodes.0", "server")
	b.refuses(t, "{kind: eighty-twenty, nodes: [r1, r1]}", "nodes.1", "twice")
	b.refuses(t, "{kind: eighty-twenty, nodes: [r2]}", "nodes.0", "r1")
}
