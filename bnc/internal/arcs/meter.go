package arcs

import "github.com/topstmin/topstmin/bnc/internal/tree"

// A meter gathers a worker's counted work and reports it to the host in batches. The worker pauses, and the host's
// target moves, only in spend and flush; add is safe in the middle of a change.
type meter struct {
	host    tree.Host
	work    int64 // done and not yet reported
	stopped bool
}

func (m *meter) add(work int) { m.work += int64(work) }

// spend counts work, reports it once enough has gathered, and returns whether to go on.
func (m *meter) spend(work int) bool {
	const batch = 30_000
	m.add(work)
	if m.work >= batch {
		m.flush()
	}
	return !m.stopped
}

func (m *meter) flush() bool {
	m.stopped, m.work = !m.host.Spend(m.work), 0
	return !m.stopped
}
