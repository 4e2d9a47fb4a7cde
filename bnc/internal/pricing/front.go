package pricing

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// A front lists a node's labels by cost, the cheapest last, so that those which may dominate a new label are found fast.
type front struct {
	entries []entry
	keys    []byte // two for each entry: the key of the label's forbidden slots
}

type entry struct {
	cost  float32 // rounded, so it only steers the search
	label int32
}

// keyOf folds a set of slots into 16 bits, so that a subset's key is a subset of the key.
func keyOf(slots uint64) uint16 {
	slots |= slots >> 32
	return uint16(slots | slots>>16)
}

func (f *front) reset()       { f.entries, f.keys = f.entries[:0], f.keys[:0] }
func (f *front) bytes() int64 { return int64(8*cap(f.entries) + cap(f.keys)) }

// merge adds labels, the cheapest first, whose places among the node's labels are given. It returns the work done.
func (f *front) merge(fresh []label, places []int32) int64 {
	old := len(f.entries)
	end := old + len(fresh)
	f.entries, f.keys = slices.Grow(f.entries, len(fresh))[:end], slices.Grow(f.keys, 2*len(fresh))[:2*end]
	// From the cheap end, each run of old entries moves up to make room for the fresh one that follows it.
	for k := range fresh {
		cost, run := float32(fresh[k].cost), old
		for old > 0 && f.entries[old-1].cost < cost {
			old--
		}
		end -= run - old
		copy(f.entries[end:], f.entries[old:run])
		copy(f.keys[2*end:], f.keys[2*old:2*run])
		end--
		f.entries[end] = entry{cost, places[k]}
		binary.LittleEndian.PutUint16(f.keys[2*end:], keyOf(fresh[k].forbidden))
	}
	return int64(len(f.entries) - end + 60*len(fresh))
}

// dominator returns one of the labels that dominates b, or nil, and the work done.
func (f *front) dominator(labels []label, b *label, penalties *nodePenalties, guard uint32) (a *label, work int64) {
	// Most labels fail on their memory, so a block is first filtered on its keys alone, four to a word.
	const block, ones, high = 16, 0x0001000100010001, 0x8000800080008000
	unwanted := uint64(^keyOf(b.forbidden)) * ones
	zeros := func(word []byte) uint64 {
		x := binary.LittleEndian.Uint64(word) & unwanted
		return ^((x&^high + (high - ones)) | x) & high
	}
	cost, entries, keys := float32(b.cost), f.entries, f.keys
	k := len(entries)
	for work = 12; k >= block && entries[k-1].cost <= cost; k -= block {
		words := (*[2 * block]byte)(keys[2*(k-block):])
		// Key n of word w gives bit 16n + 12 + w.
		passed := zeros(words[:8])>>3 | zeros(words[8:16])>>2 | zeros(words[16:24])>>1 | zeros(words[24:])
		for work += block / 2; passed != 0; passed &= passed - 1 {
			work += 6
			bit := bits.TrailingZeros64(passed)
			if a = &labels[entries[k-block+4*(bit&3)+bit>>4].label]; a.dominates(b, penalties, guard) {
				return a, work
			}
		}
	}
	for k--; k >= 0 && entries[k].cost <= cost; k-- {
		if a = &labels[entries[k].label]; a.dominates(b, penalties, guard) {
			return a, work
		}
	}
	return nil, work
}
