package instance

// bitMatrix is a set of ordered pairs of nodes. At the limit of 5,000 nodes it takes 3 MB.
type bitMatrix struct {
	n     int
	words []uint64
}

func newBitMatrix(n int) bitMatrix {
	return bitMatrix{n: n, words: make([]uint64, (n*n+63)/64)}
}

func (m bitMatrix) add(i, j int) {
	k := uint(i*m.n + j)
	m.words[k/64] |= 1 << (k % 64)
}

func (m bitMatrix) has(i, j int) bool {
	k := uint(i*m.n + j)
	return m.words[k/64]>>(k%64)&1 != 0
}
