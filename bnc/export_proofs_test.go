package bnc

import (
	"context"

	"github.com/topstmin/topstmin/instance"
)

// CoreOf returns a network's core, and the node of the network for each of its own.
func CoreOf(ctx context.Context, net *instance.Network) (*instance.Instance, []int) {
	c := newCore(ctx, net)
	return c.in, c.nodes
}

// ColouringRefutes reports whether colouring proves that the mandatory customers cannot all be served.
func ColouringRefutes(net *instance.Network) bool { return uncolourable(net, mandatoryCustomers(net)) }

// WithoutRules lifts all the rules that an explanation can blame.
func WithoutRules(in *instance.Instance) *instance.Instance {
	for _, r := range rules {
		in, _ = r.without(in)
	}
	return in
}
