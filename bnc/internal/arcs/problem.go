package arcs

import (
	"cmp"
	"math"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/profit"
	"github.com/topstmin/topstmin/bnc/internal/tree"
	"github.com/topstmin/topstmin/cuts"
	"github.com/topstmin/topstmin/instance"
)

// Model names a relaxation.
type Model int

const (
	// Small has no flow of time, and uses undirected edges where it can.
	Small Model = iota
	// Compact is the flow model with one variable for each arc.
	Compact
	// Mixed is the flow model with a copy of each variable for each vehicle.
	Mixed
)

// A problem is what all subproblems share. It is made at the root, and never changes.
//
// Variables come in blocks. Block 0 counts over all vehicles. If vehicles are told apart, block v+1 is that of vehicle
// v, and block 0 has no arcs of its own. Blocks only tell routes apart: each is relaxed to what any vehicle can do, so
// they are alike even if the vehicles are not, and the check of a whole point gives each route its vehicle.
type problem struct {
	net        *instance.Network
	graph      *cuts.Graph
	flow       *flowModel // or nil
	families   cuts.Family
	size       int32 // nodes
	end        int32
	blocks     int32
	serving    []*instance.VehicleType // the types that serve some customer
	routes     int                     // the most that a plan has
	order      []int32                 // the customers by which vehicles are numbered, if they are told apart
	scale      float64                 // cost for each unit of profit
	negligible float64                 // a cost too small to matter

	certifying bool
	timeCuts   []*tree.Cut // by block: the witness of the row of time, or nil if that row is left open
	nodes      []int32     // all
}

func newProblem(net *instance.Network, settings Settings, spare int64, spend func(int64) bool) *problem {
	model := settings.Model
	p := &problem{net: net, families: settings.Families, certifying: settings.Certifying, size: int32(net.Size()), end: int32(net.Size() - 1), blocks: 1, scale: 1}
	p.findServingTypes()
	symmetry := cuts.Reversible
	if model != Small {
		symmetry = cuts.Directed
		if !p.certifying {
			p.flow = newFlowModel(net, model == Mixed, spare, spend)
		}
		// In a certificate, and where the flow model is too large, duration cuts stand in for it. They give the same bound.
		if p.flow == nil {
			p.families |= cuts.Duration
		} else {
			p.families &^= cuts.Duration
		}
	}
	p.graph = cuts.NewGraph(net, symmetry, spend)
	if net.Vehicles() > 1 && (!p.certifying || p.routes == net.Vehicles()) && (model == Mixed && p.flow != nil || model == Small && p.worthTellingApart()) {
		p.blocks, p.order = 1+int32(net.Vehicles()), p.orderCustomers()
	}
	if p.certifying {
		p.prepareCertificate()
	}
	richest := 0.0
	for i := range net.Size() {
		richest = max(richest, net.Profit(i))
	}
	if _, exponent := math.Frexp(richest); richest > 0 {
		p.scale = math.Ldexp(1, min(4-exponent, 1000))
	}
	p.negligible = max(min(costTolerance, stepShare*p.scale*profit.NewLattice(net).Above(0)), dualRounding)
	return p
}

// prepareCertificate leaves out what a certificate cannot state. That includes time where no route can be too long, for
// the network's limit may then be one of the preprocessor's making.
func (p *problem) prepareCertificate() {
	p.families &^= uncertified
	longestWay := 0.0
	for i := range p.size {
		longest := 0.0
		for _, leg := range p.net.Legs(int(i)) {
			if !math.IsInf(leg, 1) {
				longest = max(longest, leg)
			}
		}
		p.nodes, longestWay = append(p.nodes, i), longestWay+longest
	}
	if p.net.Limit() > longestWay {
		p.families &^= cuts.Duration
		return
	}
	for block := range p.blocks {
		perRoute, _ := p.fleetTime(block)
		p.timeCuts = append(p.timeCuts, &tree.Cut{Kind: tree.Time, Class: block, PerRoute: perRoute * p.timeUnit()})
	}
}

func (p *problem) findServingTypes() {
	for _, t := range p.net.Types() {
		for i := 1; i < int(p.end); i++ {
			if t.Serves(i) {
				p.serving, p.routes = append(p.serving, t), min(p.routes+len(t.Vehicles()), int(p.end)-1)
				break
			}
		}
	}
}

// maxNodesApart is the size up to which a program with a copy for each vehicle is still quick.
const maxNodesApart = 200

// worthTellingApart reports whether the small model should have variables for each vehicle. With two or three vehicles
// and many conflicts, giving one customer a vehicle decides that of many others.
func (p *problem) worthTellingApart() bool {
	ends := 0
	for i := range p.net.Size() {
		ends += len(p.net.Conflicts(i))
	}
	return p.net.Vehicles() <= 3 && p.size <= maxNodesApart && ends >= 2*p.net.Size()
}

// orderCustomers puts first the customers that say most about a vehicle: those that must be visited, that are apart
// from many, and that lie far out.
func (p *problem) orderCustomers() []int32 {
	mandatory := func(i int32) int {
		if p.net.Mandatory(int(i)) {
			return 1
		}
		return 0
	}
	var customers []int32
	weight := make([]float64, p.size)
	for i := int32(1); i < p.end; i++ {
		customers = append(customers, i)
		weight[i] = p.shortestRoute(i) / p.timeUnit()
		for j := int32(1); j < p.end; j++ {
			if p.graph.Apart(i, j) {
				weight[i] += float64(1 + mandatory(j))
			}
		}
	}
	slices.SortStableFunc(customers, func(i, j int32) int {
		return cmp.Or(cmp.Compare(mandatory(j), mandatory(i)), cmp.Compare(weight[j], weight[i]))
	})
	return customers
}

func (p *problem) bytes() int64 {
	n := int64(p.size)
	bytes := n*n/8 + 8*min(n*n, 400_000)
	if p.flow != nil {
		bytes += p.flow.bytes()
	}
	return bytes
}

// cutoff returns the cost from which a subproblem surely holds no plan that reaches a target.
func (p *problem) cutoff(target float64) float64 {
	cost := -target * p.scale
	return cost + p.negligible + 1e-14*math.Abs(cost)
}

// profitBound turns a lower bound on the cost into an upper bound on the profit.
func (p *problem) profitBound(cost float64) float64 {
	if math.IsNaN(cost) {
		return math.Inf(1)
	}
	return math.Nextafter(-cost/p.scale, math.Inf(1))
}

// firstBlock returns the first block that has arcs.
func (p *problem) firstBlock() int32 { return min(1, p.blocks-1) }

// visit returns the column of a customer's visit in a block or, for node 0, that of the block's number of routes.
func (p *problem) visit(block, node int32) int32 { return block*p.end + node }

// visitColumns returns the number of visit columns. They are the first of the program, and always in it.
func (p *problem) visitColumns() int { return int(p.blocks * p.end) }

func (p *problem) vehicles(block int32) int {
	if block > 0 {
		return 1
	}
	return p.routes
}

func (p *problem) directed() bool { return p.graph.Symmetry() == cuts.Directed }

// most returns how often a plan can drive an arc.
func (p *problem) most(from int32) int8 {
	if from == 0 && p.graph.Symmetry() == cuts.Reversible {
		return 2
	}
	return 1
}

// degree returns the arcs at a node, in and out together, for each unit of its visit column.
func (p *problem) degree(node int32) float64 {
	switch {
	case node != 0 && node != p.end:
		return 2
	case p.graph.Symmetry() != cuts.Reversible:
		return 1
	case node == 0:
		return 2
	}
	return 0
}

func (p *problem) shortestRoute(i int32) float64 {
	return p.net.FromStart(int(i)) + p.net.ToEnd(int(i))
}

// timeShare returns an arc's coefficient in the row of total time.
func (p *problem) timeShare(from, to int32) float64 {
	return p.net.Leg(int(from), int(to)) / p.timeUnit()
}

// fleetTime returns the time of a block's routes, as shares of the limit: at most so much for each, and so much more.
// Unlike vehicles each have the shortest shift, and between them all that their shifts are longer.
func (p *problem) fleetTime(block int32) (perRoute, spare float64) {
	if block > 0 || len(p.net.Types()) == 1 {
		return 1, 0
	}
	perRoute = 1
	for _, t := range p.serving {
		perRoute = min(perRoute, t.Limit()/p.timeUnit())
	}
	for _, t := range p.serving {
		spare += float64(len(t.Vehicles())) * (t.Limit()/p.timeUnit() - perRoute)
	}
	return perRoute, spare
}

func (p *problem) timeUnit() float64 { return max(p.net.Limit(), math.SmallestNonzeroFloat64) }

// The fixed rows come first: for each block with arcs its degree rows and its time row, and then, if vehicles are told
// apart, the rows that add their visits up.

func (p *problem) rowsPerBlock() int32 {
	if p.directed() {
		return 2*p.size - 2
	}
	return p.size + 1
}

func (p *problem) tailRow(block, node int32) int32 {
	return (block-p.firstBlock())*p.rowsPerBlock() + node
}

// headRow returns -1 for the end of directed arcs, whose row would be redundant.
func (p *problem) headRow(block, node int32) int32 {
	switch {
	case !p.directed():
		return p.tailRow(block, node)
	case node == 0 || node == p.end:
		return -1
	}
	return p.tailRow(block, p.end-1+node)
}

func (p *problem) timeRow(block int32) int32 { return p.tailRow(block, p.rowsPerBlock()-1) }

func (p *problem) fixedRows() int {
	return int((p.blocks-p.firstBlock())*p.rowsPerBlock() + p.firstBlock()*p.end)
}
