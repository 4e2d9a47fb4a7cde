// Both of the paper's integer programs for forbidden arcs treat the nodes of a class alike, and have
// three classes. So each comes down to six numbers: how many pairs f_b to forbid in each block b of two
// classes. With deg_k the ends of those pairs in class k,
//
//	minimise σ  subject to  Σ f_b = F,  0 ≤ f_b ≤ room_b,  load_k − deg_k ≤ σ·weight_k.
//
// For a given σ this asks for a small edge cover of the demands load_k − σ·weight_k, and a smallest
// cover is a largest b-matching with one more edge for each unit of demand left (Gallai).

package generate

import (
	"math"
	"sort"
	"sync"
)

const classes = 3

// blocks lists the pairs of classes.
var blocks = [...][2]int{{0, 1}, {0, 2}, {1, 2}, {0, 0}, {1, 1}, {2, 2}}

// blockOf is the inverse of blocks.
var blockOf = [classes][classes]int{{3, 0, 1}, {0, 4, 2}, {1, 2, 5}}

// quota holds a number of pairs for each block.
type quota [len(blocks)]int

func (f quota) total() int {
	sum := 0
	for _, count := range f {
		sum += count
	}
	return sum
}

func (f quota) degrees() (degree [classes]int) {
	for b, count := range f {
		degree[blocks[b][0]] += count
		degree[blocks[b][1]] += count
	}
	return degree
}

// allPairs returns the number of pairs in each block.
func allPairs(size [classes]int) (room quota) {
	for b, ends := range blocks {
		if room[b] = size[ends[0]] * size[ends[1]]; ends[0] == ends[1] {
			room[b] = size[ends[0]] * (size[ends[0]] - 1) / 2
		}
	}
	return room
}

// balance is the program above.
type balance struct {
	room         quota
	load, weight [classes]int
}

// solve returns an optimal quota of that many pairs, which the room must hold.
func (p balance) solve(pairs int) quota {
	level := sort.Search(max(p.load[0], p.load[1], p.load[2]), func(level int) bool {
		f, ok := p.cover(level)
		return ok && f.total() <= pairs
	})
	f, _ := p.cover(level)
	// More pairs cannot raise σ. Each goes where it leaves the most.
	for range pairs - f.total() {
		degree := f.degrees()
		left := func(k, ends int) float64 { return float64(p.load[k]-degree[k]-ends) / float64(p.weight[k]) }
		best, most := -1, math.Inf(-1)
		for b, ends := range blocks {
			after := min(left(ends[0], 1), left(ends[1], 1))
			if ends[0] == ends[1] {
				after = left(ends[0], 2)
			}
			if f[b] < p.room[b] && after > most {
				best, most = b, after
			}
		}
		f[best]++
	}
	return f
}

// cover returns the fewest pairs that bring σ down to level, if any do.
func (p balance) cover(level int) (quota, bool) {
	var demand [classes]int
	for k, most := range p.room.degrees() {
		demand[k] = int(max(0, int64(p.load[k])-int64(level)*int64(p.weight[k])))
		if demand[k] > most {
			return quota{}, false
		}
	}
	f := p.match(demand)
	for k := range classes {
		// At most one unit is left if the class's own block has room, or the matching could grow.
		for _, b := range blockOf[k] {
			f[b] += max(0, min(p.room[b]-f[b], demand[k]-f.degrees()[k]))
		}
	}
	return f, true
}

// match returns the most pairs whose degrees stay within the demand. It starts with the same share of
// every block, so that no block is favoured without need, and then follows augmenting trails.
func (p balance) match(demand [classes]int) (f quota) {
	most := p.room.degrees()
	for b, ends := range blocks {
		if p.room[b] > 0 {
			part := func(k int) int { return int(int64(p.room[b]) * int64(demand[k]) / int64(most[k])) }
			f[b] = min(part(ends[0]), part(ends[1]))
		}
	}
	for {
		var best quota
		longest := 0
		for _, trail := range trails() {
			if times := p.repeats(f, trail, demand); times > longest {
				best, longest = trail, times
			}
		}
		if longest == 0 {
			return f
		}
		for b := range f {
			f[b] += longest * best[b]
		}
	}
}

// repeats returns how often a trail can be added to f.
func (p balance) repeats(f, trail quota, demand [classes]int) int {
	times := math.MaxInt
	for b, step := range trail {
		if step > 0 {
			times = min(times, (p.room[b]-f[b])/step)
		} else if step < 0 {
			times = min(times, f[b]/-step)
		}
	}
	degree := f.degrees()
	for k, step := range trail.degrees() {
		if step > 0 {
			times = min(times, (demand[k]-degree[k])/step)
		}
	}
	return times
}

// trails lists the changes that add one pair and lower no degree. A shortest augmenting trail meets a
// class at most twice, so it uses no block more than twice.
var trails = sync.OnceValue(func() []quota {
	var list []quota
	var fill func(trail quota, b int)
	fill = func(trail quota, b int) {
		if b < len(trail) {
			for _, trail[b] = range [...]int{0, 1, -1, 2, -2} {
				fill(trail, b+1)
			}
		} else if d := trail.degrees(); trail.total() == 1 && min(d[0], d[1], d[2]) >= 0 {
			list = append(list, trail)
		}
	}
	fill(quota{}, 0)
	return list
})
