// Package tree is the branch-and-bound search, written once for every [Relaxation].
//
// A [Tree] holds the open nodes and the pseudocosts. Its workers run in rounds: before a round the tree deals its best
// nodes to them, during it each works on its own, and after it the tree collects what is left, in the workers' order.
// The search therefore depends on the work that is counted, and never on timing.
//
// Each node may have an [Observer], which the tree and the relaxation tell of every step on which a proof rests.
package tree
