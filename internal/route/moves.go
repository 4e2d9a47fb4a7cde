package route

// A Move is one way to drive a leg from i to j: with a run of breaks on it or none, and within one window. Each has the
// form of the plain step,
//
//	time(j) = max(time(i) + Leg, Release),  if time(i) ≤ Deadline,
//
// so labelling takes breaks and several windows as parallel arcs.
type Move struct {
	Leg, Release, Deadline float64
	// Breaks has bit k set if break k is taken on the leg, or if the route is over before it is due.
	Breaks uint8
}

// Moves appends the ways to drive from i to j. They keep to the windows of at, which is one of the two.
func (t *Type) Moves(moves []Move, i, j, at int) []Move {
	leg, all := t.Leg(i, j), len(t.Breaks)
	for until := all; until >= 0; until-- {
		for from := 0; from <= until; from++ {
			if from == until && until > 0 && j != t.End {
				continue // the leg without a break comes once, and last
			}
			move := Move{Leg: leg, Release: t.Wait(j, t.Ready(i, j, -never, leg, from, until)), Deadline: t.Due(i, j, never, leg, from, until)}
			for _, b := range t.Breaks[from:until] {
				move.Leg += b.Duration
			}
			move.Breaks = 1<<until - 1<<from
			closes := t.Latest[j]
			if j == t.End {
				move.Breaks, closes = 1<<all-1<<from, min(closes, t.EndBy[until])
			}
			moves = t.inWindows(moves, move, i, j, at, closes)
		}
	}
	return moves
}

// inWindows appends a move once for each window of at in which it can be made and be at j before that closes.
func (t *Type) inWindows(moves []Move, move Move, i, j, at int, closes float64) []Move {
	add := func(move Move, opens, closes float64) {
		move.Release, move.Deadline = max(move.Release, opens+move.Leg), min(move.Deadline, closes-move.Leg)
		if opens <= move.Deadline && move.Release <= closes {
			moves = append(moves, move)
		}
	}
	if t.Windows == nil || t.Windows[at] == nil {
		add(move, t.Earliest[i], closes)
		return moves
	}
	for _, w := range t.Windows[at] {
		if within := move; at == j {
			within.Release = max(move.Release, w.Earliest-t.Leave)
			add(within, t.Earliest[i], min(closes, w.Latest-t.Leave))
		} else {
			within.Deadline = min(move.Deadline, w.Latest-t.Leave)
			add(within, max(t.Earliest[i], w.Earliest-t.Leave), closes)
		}
	}
	return moves
}

// Within returns the type with its visits held to narrower spans, on the common clock. It is t itself if none is narrower.
func (t *Type) Within(spans []Window) *Type {
	narrow := t
	for i := 1; i < t.End; i++ {
		earliest, latest := spans[i].Earliest-t.Leave, spans[i].Latest-t.Leave
		if !t.Serves(i) || earliest <= t.Earliest[i] && latest >= t.Latest[i] {
			continue
		}
		if narrow == t {
			narrow = new(*t)
			narrow.Earliest, narrow.Latest = append([]float64(nil), t.Earliest...), append([]float64(nil), t.Latest...)
		}
		narrow.Earliest[i], narrow.Latest[i] = t.Open(i, earliest), t.Close(i, latest)
		if !narrow.Serves(i) {
			narrow.Earliest[i], narrow.Latest[i] = never, -never
		}
	}
	return narrow
}

// Spans appends the least and the greatest time of each visit of a route, on the common clock. It returns false if the
// route cannot be in time.
func (t *Type) Spans(spans []Window, customers []int) ([]Window, bool) {
	least, times, last := make([]Times, len(customers)), Setout(), 0
	for k, i := range customers {
		if !t.Forward(&times, last, i, t.Leg(last, i)) {
			return spans, false
		}
		least[k], last = times, i
	}
	first := len(spans)
	spans = append(spans, make([]Window, len(customers))...)
	times, last = t.EndBy, t.End
	for k := len(customers) - 1; k >= 0; k-- {
		i, span := customers[k], Window{never, -never}
		t.Backward(&times, i, last, t.Leg(i, last))
		for taken := 0; taken <= len(t.Breaks); taken++ {
			if least[k][taken] <= times[taken] {
				span = Window{min(span.Earliest, least[k][taken]+t.Leave), max(span.Latest, times[taken]+t.Leave)}
			}
		}
		if span.Earliest > span.Latest {
			return spans[:first], false
		}
		spans[first+k], last = span, i
	}
	return spans, true
}
