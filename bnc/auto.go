package bnc

// weighLanes sets each lane's share of the threads.
func (s *search) weighLanes() {
	for _, l := range s.lanes {
		l.weight = 1 / float64(len(s.lanes))
	}
}
