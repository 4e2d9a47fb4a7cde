// The pool keeps the cuts of the families that are separated by heuristics, because a later point may violate one
// that the heuristic would not find again. A cut that no point has violated for a while is forgotten.

package cuts

import "slices"

const (
	pooled   = Set | Clique | Colour | Blossom
	poolSize = 400
	poolAge  = 60 // points
)

type pool struct {
	entries []poolEntry
	keys    map[uint64]bool
}

type poolEntry struct {
	cut      *Cut
	key      uint64
	violated int // the last point that did
}

func (p *pool) add(c *Cut, now int) {
	key := c.key()
	if p.keys[key] || len(p.entries) >= poolSize {
		return
	}
	if p.keys == nil {
		p.keys = map[uint64]bool{}
	}
	p.keys[key] = true
	p.entries = append(p.entries, poolEntry{c, key, now})
}

func (p *pool) forget(now int) {
	p.entries = slices.DeleteFunc(p.entries, func(e poolEntry) bool {
		stale := now-e.violated > poolAge
		if stale {
			delete(p.keys, e.key)
		}
		return stale
	})
}

func (s *Separator) searchPool(families Family) {
	s.pool.forget(s.calls)
	for k := range s.pool.entries {
		e := &s.pool.entries[k]
		if e.cut.Family&families == 0 {
			continue
		}
		if violation := s.violation(e.cut); violation > minViolation && s.firstTime(e.key) {
			e.violated = s.calls
			s.found = append(s.found, candidate{cut: e.cut, violation: violation})
		}
		if !s.charge(20 + 10*len(e.cut.Set) + 6*len(e.cut.Arcs)) {
			return
		}
	}
}
