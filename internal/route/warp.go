// Time warp (Nagata, Bräysy and Dullaert 2010): a vehicle that is late travels back in time, and pays for that. A head
// is known by its least time and the warp up to there, and a tail by its greatest time and the warp from there on.
// Joined over a leg, they have the warp
//
//	head.Warp + max(0, head.Time + leg − tail.Time) + tail.Warp.
//
// With breaks there is such a pair for each number of breaks taken. Breaks and several windows leave choices, of which
// only the one with the least warp so far is kept. So the warp may be more than the least possible, but it is 0 exactly
// where the route keeps its limits.

package route

// Warped is a time at a node, and the time warp on the way to it or on from it.
type Warped struct{ Time, Warp float64 }

// Forward returns a head's least time within a window, after a leg.
func (h Warped) Forward(leg float64, w Window) Warped {
	if h.Time += leg; h.Time < w.Earliest {
		h.Time = w.Earliest
	}
	if h.Time > w.Latest {
		return Warped{w.Latest, h.Warp + h.Time - w.Latest}
	}
	return h
}

// Backward returns a tail's greatest time within a window, before a leg.
func (h Warped) Backward(leg float64, w Window) Warped {
	if h.Time -= leg; h.Time > w.Latest {
		h.Time = w.Latest
	}
	if h.Time < w.Earliest {
		return Warped{w.Earliest, h.Warp + w.Earliest - h.Time}
	}
	return h
}

// Join returns the warp of the route that a head makes with a tail, over a leg.
func (h Warped) Join(leg float64, tail Warped) float64 {
	if late := h.Time + leg - tail.Time; late > 0 {
		return h.Warp + tail.Warp + late
	}
	return h.Warp + tail.Warp
}

// WarpSetout sets the heads at the start, one for each number of breaks taken.
func WarpSetout(heads []Warped) {
	for taken := range heads {
		heads[taken] = Warped{0, never}
	}
	heads[0].Warp = 0
}

// WarpReady sets when a vehicle with the given heads at i is ready at j, with any breaks on the leg. The two slices may
// be the same.
func (t *Type) WarpReady(ready, heads []Warped, i, j int, leg float64) {
	for until := len(heads) - 1; until >= 0; until-- {
		best := Warped{heads[until].Time + leg, heads[until].Warp}
		for from := range until {
			h := heads[from]
			if h.Warp > best.Warp {
				continue
			}
			free := h.Time + t.Half[i]
			h.Time += leg
			for _, b := range t.Breaks[from:until] {
				if late := free - b.Latest; late > 0 {
					h, free = Warped{h.Time - late, h.Warp + late}, b.Latest
				} else if free < b.Earliest {
					free = b.Earliest
				}
				if opens := b.Earliest + t.Half[j]; h.Time < opens {
					h.Time = opens
				}
				h.Time, free = h.Time+b.Duration, free+b.Duration
			}
			if h.Warp < best.Warp || h.Warp == best.Warp && h.Time < best.Time {
				best = h
			}
		}
		ready[until] = best
	}
}

// WarpDue is the inverse of [Type.WarpReady]: it sets the greatest times at i that keep the tails at j.
func (t *Type) WarpDue(due, tails []Warped, i, j int, leg float64) {
	for from := range tails {
		best := Warped{tails[from].Time - leg, tails[from].Warp}
		for until := from + 1; until < len(tails); until++ {
			h, free := tails[until], never
			if h.Warp > best.Warp {
				continue
			}
			for k := until - 1; k >= from; k-- {
				b := &t.Breaks[k]
				h, free = h.Backward(b.Duration, Window{b.Earliest + t.Half[j], never}), free-b.Duration
				if free > b.Latest {
					free = b.Latest
				} else if free < b.Earliest {
					h.Warp, free = h.Warp+b.Earliest-free, b.Earliest
				}
			}
			if h = h.Backward(leg, Window{-never, free - t.Half[i]}); h.Warp < best.Warp || h.Warp == best.Warp && h.Time > best.Time {
				best = h
			}
		}
		due[from] = best
	}
}

// WarpOpen sets the heads at j, within w and j's own windows, from the times at which a vehicle is ready there.
func (t *Type) WarpOpen(heads, ready []Warped, j int, w Window) {
	var several []Window
	if t.Windows != nil {
		several = t.Windows[j]
	}
	for k, h := range ready {
		within := w
		for _, own := range several {
			if max(h.Time, w.Earliest) <= own.Latest-t.Leave {
				within.Earliest = max(w.Earliest, own.Earliest-t.Leave)
				break
			}
		}
		heads[k] = h.Forward(0, within)
	}
}

// WarpClose is the inverse of [Type.WarpOpen]: it sets the tails at i from the times at which a vehicle is due there.
func (t *Type) WarpClose(tails, due []Warped, i int, w Window) {
	var several []Window
	if t.Windows != nil {
		several = t.Windows[i]
	}
	for k, h := range due {
		within := w
		for _, own := range several {
			if min(h.Time, w.Latest) >= own.Earliest-t.Leave {
				within.Latest = min(w.Latest, own.Latest-t.Leave)
			}
		}
		tails[k] = h.Backward(0, within)
	}
}

// WarpAt returns the warp of a route with the given heads and tails at one node.
func WarpAt(heads, tails []Warped) float64 {
	least := never
	for taken, h := range heads {
		if warp := h.Join(0, tails[taken]); warp < least {
			least = warp
		}
	}
	return least
}
