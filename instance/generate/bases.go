package generate

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/topstmin/topstmin/instance"
)

// chaoFile captures the instance's name, and in it the set and the fleet size.
var chaoFile = regexp.MustCompile(`^((p[1-7]\.[2-4])\.[a-z])\.txt$`)

// Bases reads the bases of the paper's family from a folder of Chao's files, named like p4.2.a.txt.
// For each set and fleet size they are the five with the longest max duration, or three in set 2. The
// full collection gives 99.
func Bases(folder string) ([]*instance.Instance, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	var keys []string
	groups := map[string][]*instance.Instance{}
	for _, entry := range entries {
		match := chaoFile.FindStringSubmatch(entry.Name())
		if match == nil {
			continue
		}
		in, err := instance.ReadFile(filepath.Join(folder, entry.Name()), instance.ReadOptions{})
		if err != nil {
			return nil, err
		}
		in.Name = match[1]
		if groups[match[2]] == nil {
			keys = append(keys, match[2])
		}
		groups[match[2]] = append(groups[match[2]], in)
	}
	if len(keys) == 0 {
		return nil, &instance.InputError{File: folder, Message: "found none of Chao's files, expected names like p4.2.a.txt"}
	}
	var bases []*instance.Instance
	for _, key := range keys {
		group, count := groups[key], 5
		if key[1] == '2' {
			count = 3
		}
		slices.SortStableFunc(group, func(a, b *instance.Instance) int { return cmp.Compare(a.MaxDuration, b.MaxDuration) })
		bases = append(bases, group[max(0, len(group)-count):]...)
	}
	return bases, nil
}

// Random returns a base with that many nodes, the start and the end included. Its customers lie at
// random in a square of side 100 and have profits from 1 to 30. The start and the end are near the
// middle. The max duration grows with the nodes and falls with the vehicles, so that a plan has to
// choose among the customers.
func Random(nodes, vehicles int, seed uint64) (*instance.Instance, error) {
	if nodes < 2 || nodes > instance.MaxNodes {
		return nil, inputErrorf("the number of nodes is %d, expected 2 to %d", nodes, instance.MaxNodes)
	}
	if vehicles < 1 {
		return nil, inputErrorf("the number of vehicles is %d, expected 1 or more", vehicles)
	}
	in := &instance.Instance{
		Name:        fmt.Sprintf("r%d.%d.%d", nodes, vehicles, seed),
		Vehicles:    vehicles,
		MaxDuration: 50 + math.Round(30*math.Sqrt(float64(nodes))/float64(vehicles)),
		Nodes:       make([]instance.Node, nodes),
		End:         nodes - 1,
	}
	random := newSource(seed, uint64(nodes))
	coordinate := func() float64 { return float64(random.below(10001)) / 100 }
	for i := 1; i < in.End; i++ {
		in.Nodes[i] = instance.Node{X: coordinate(), Y: coordinate(), Profit: float64(1 + random.below(30))}
	}
	in.Nodes[0], in.Nodes[in.End] = instance.Node{X: 45, Y: 50}, instance.Node{X: 55, Y: 50}
	return in, nil
}

// Size returns the paper's class for an instance of that many nodes: "small" below 50, "medium" below
// 80, and otherwise "large". Its own instances have 21 to 33, 64 to 66, and 100 to 102.
func Size(nodes int) string {
	switch {
	case nodes < 50:
		return "small"
	case nodes < 80:
		return "medium"
	}
	return "large"
}
