package node

import "math"

// series samples a run every so many requests. When it is full it keeps every
// other sample and doubles its stride, so it needs no length in advance.
type series struct {
	limit   int
	stride  int64
	samples []Sample
}

func (s *series) isDue(issued int64) bool { return s.limit > 0 && issued%s.stride == 0 }

func (s *series) nextAfter(issued int64) int64 {
	if s.limit == 0 {
		return math.MaxInt64
	}
	return (issued/s.stride + 1) * s.stride
}

func (s *series) add(sample Sample) {
	s.samples = append(s.samples, sample)
	if len(s.samples) < s.limit {
		return
	}
	kept := s.samples[:0]
	for i := 0; i < len(s.samples); i += 2 {
		kept = append(kept, s.samples[i])
	}
	s.samples, s.stride = kept, 2*s.stride
}
