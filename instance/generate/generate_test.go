package generate

import (
	"bytes"
	"context"
	"crypto/sha256"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/brute"
)

func made(t *testing.T, nodes int, scheme Scheme, seed uint64) (base, in *instance.Instance) {
	t.Helper()
	base, err := Random(nodes, 3, 1)
	require.NoError(t, err)
	in, err = From(t.Context(), base, scheme, Settings{Seed: seed})
	require.NoError(t, err)
	return base, in
}

func mandatoryOf(in *instance.Instance) (list []int) {
	for i, node := range in.Nodes {
		if node.Mandatory {
			list = append(list, i)
		}
	}
	return list
}

func TestCountsMatchThePapersTable(t *testing.T) {
	for _, set := range []struct{ nodes, mandatory, forbidden int }{
		{32, 2, 198}, {21, 1, 84}, {33, 2, 211}, {66, 3, 858}, {64, 3, 806}, {100, 5, 1980}, {102, 5, 2060},
	} {
		for _, scheme := range Schemes()[:4] {
			base, in := made(t, set.nodes, scheme, 0)
			assert.Len(t, mandatoryOf(in), set.mandatory)
			assert.InDelta(t, set.forbidden, len(in.ForbiddenArcs), 1)
			assert.Empty(t, in.Conflicts)
			assert.Equal(t, 1.5*base.MaxDuration, in.MaxDuration)
			service := 0.0
			for _, node := range in.Nodes {
				service += node.Service
			}
			assert.InDelta(t, 3*base.MaxDuration/2, service, 1e-9)
			for _, i := range mandatoryOf(in) {
				for _, violation := range in.Check(instance.Plan{{i}}) {
					assert.Equal(t, instance.MandatoryMissed, violation.Rule)
				}
			}
		}
	}
}

func TestDegreesAreEvenOverAllNodes(t *testing.T) {
	for _, nodes := range []int{21, 32, 33, 64, 66, 100, 102} {
		_, in := made(t, nodes, "SM-DPI", 0)
		degree := make([]int, nodes)
		for _, arc := range in.ForbiddenArcs {
			degree[arc[0]]++
		}
		assert.Equal(t, len(in.ForbiddenArcs)/nodes, slices.Min(degree))
		assert.LessOrEqual(t, slices.Max(degree), slices.Min(degree)+1)
	}
}

func TestScatteredCustomersAreFartherApartThanClusteredOnes(t *testing.T) {
	apart := func(scheme Scheme) float64 {
		_, in := made(t, 42, scheme, 0)
		return in.Travel(mandatoryOf(in)[0], mandatoryOf(in)[1])
	}
	assert.Greater(t, apart("SM-DPI"), 10*apart("CM-DPI"))
}

func TestConflictsFollowTheRule(t *testing.T) {
	for scheme, sign := range map[Scheme]float64{"CM-DPI-NLI": 1, "CM-DPI-FLI": -1} {
		_, in := made(t, 62, scheme, 0)
		want := map[[2]int]bool{}
		for i := 1; i <= 60; i++ {
			for j := 1; j <= 60; j++ {
				before := 0
				for k := 1; k <= 60; k++ {
					if k != i && sign*in.Travel(i, k) < sign*in.Travel(i, j) {
						before++
					}
				}
				if i != j && before < 3 {
					want[[2]int{min(i, j), max(i, j)}] = true
				}
			}
		}
		assert.Len(t, in.Conflicts, len(want))
		for _, pair := range in.Conflicts {
			assert.True(t, want[pair], "%s %v", scheme, pair)
		}
	}
}

func TestKMeansFindsThreeTowns(t *testing.T) {
	in, err := Random(32, 1, 0)
	require.NoError(t, err)
	for i := range in.Nodes {
		in.Nodes[i].X += float64(i % 3 * 1000)
		in.Nodes[i].Lat, in.Nodes[i].Lon = in.Nodes[i].Y/100, in.Nodes[i].X/100
	}
	in.Speed = 50
	for _, in.Coordinates = range []instance.Coordinates{instance.Planar, instance.Geographic} {
		cluster := newGenerator(t.Context(), in, 0).clusters()
		assert.ElementsMatch(t, []int{0, 1, 2}, cluster[1:4])
		assert.Equal(t, cluster[1:28], cluster[4:31])
	}
}

func digest(t *testing.T, seed uint64) string {
	hash := sha256.New()
	for _, scheme := range Schemes() {
		_, in := made(t, 66, scheme, seed)
		fmt.Fprintln(hash, in.Name, in.MaxDuration, in.ForbiddenArcs, in.Conflicts)
		for _, node := range in.Nodes {
			fmt.Fprintln(hash, node.X, node.Y, node.Profit, node.Service, node.Mandatory)
		}
	}
	return fmt.Sprintf("%.8x", hash.Sum(nil))
}

// Published results name their instances by seed, so this digest must hold on every machine and release.
func TestASeedAlwaysGivesTheSameInstances(t *testing.T) {
	assert.Equal(t, "3521989d2d17b97e", digest(t, 7))
	assert.NotEqual(t, digest(t, 7), digest(t, 8))
}

func TestAnyInstanceCanBeABaseAndIsLeftAlone(t *testing.T) {
	text := func(in *instance.Instance) string {
		var out bytes.Buffer
		require.NoError(t, in.WriteJSON(&out))
		return out.String()
	}
	succeeded := uint64(0)
	for seed := range rounds(600) {
		base := brute.Random(seed)
		before := text(base)
		percent := Percentages{Mandatory: 15, Forbidden: 30, Conflicts: 20, Service: 10, ExtraTime: 100}
		in, err := From(t.Context(), base, Schemes()[seed%12], Settings{Seed: seed, Percentages: &percent})
		require.Equal(t, before, text(base))
		if err != nil {
			require.ErrorAs(t, err, new(*instance.InputError))
			require.Regexp(t, "are to be (mandatory|forbidden)", err.Error())
			continue
		}
		succeeded++
		require.Subset(t, in.ForbiddenArcs, base.ForbiddenArcs)
		require.Subset(t, in.Conflicts, base.Conflicts)
		require.Subset(t, mandatoryOf(in), mandatoryOf(base))
	}
	assert.Greater(t, succeeded, rounds(600)/2)
}

func TestBadRequests(t *testing.T) {
	base, _ := made(t, 30, "CM-CPI", 0)
	for want, percent := range map[string]Percentages{
		"conflicts is NaN":           {Conflicts: math.NaN()},
		"forbidden arcs is 101":      {Forbidden: 101},
		"870 arcs are to be forbid":  {Mandatory: 10, Forbidden: 100},
		"fit a route of their own: ": {Mandatory: 100, Service: 1e4},
	} {
		_, err := From(t.Context(), base, "CM-CPI", Settings{Percentages: &percent})
		require.ErrorContains(t, err, want)
	}
	_, err := From(t.Context(), base, "CM-FLI", Settings{})
	require.ErrorContains(t, err, `unknown scheme "CM-FLI"`)
	_, err = Random(instance.MaxNodes+1, 1, 0)
	require.ErrorContains(t, err, "5001")

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = From(ctx, base, "SM-DPI-NLI", Settings{})
	require.ErrorIs(t, err, context.Canceled)
}

func TestARuleThatTheSchemesCannotTakeIsNamed(t *testing.T) {
	for want, change := range map[string]func(*instance.Instance){
		"time windows": func(in *instance.Instance) { in.Nodes[2].Latest = new(9.0) },
		"a capacity":   func(in *instance.Instance) { in.Capacity = new(9.0) },
		"crews":        func(in *instance.Instance) { in.Nodes[2].Crew = 2 },
		"visits after": func(in *instance.Instance) { in.Nodes[2].After = &instance.After{Node: 1} },
		"time win": func(in *instance.Instance) {
			in.Nodes[2].Windows = []instance.Window{{Latest: 5}, {Earliest: 7, Latest: 9}}
		},
		"a cap":     func(in *instance.Instance) { in.Capacities = map[string]float64{"kg": 9} },
		"max_stops": func(in *instance.Instance) { in.MaxStops = new(3) },
		"breaks":    func(in *instance.Instance) { in.Breaks = []instance.Break{{Duration: 1, Latest: 9}} },
		"a shift":   func(in *instance.Instance) { in.ShiftStart = new(9.0) },
		"a fleet":   func(in *instance.Instance) { in.Vehicles, in.Fleet = 0, make([]instance.Vehicle, 2) },
	} {
		base, err := Random(20, 2, 0)
		require.NoError(t, err)
		change(base)
		_, err = From(t.Context(), base, "CM-CPI", Settings{})
		assert.ErrorContains(t, err, "the base has "+want)
	}
}

func TestBasesAreTheLongestOfEachSetAndFleet(t *testing.T) {
	dir := t.TempDir()
	_, err := Bases(dir)
	require.ErrorContains(t, err, "none of Chao's files")
	for _, group := range []string{"p1.2", "p2.3"} {
		for k, limit := range []int{70, 10, 20, 30, 40, 50, 60} {
			content := fmt.Sprintf("n 3\nm 2\ntmax %d\n0 0 0\n1 1 5\n2 2 0\n", limit)
			require.NoError(t, os.WriteFile(filepath.Join(dir, fmt.Sprintf("%s.%c.txt", group, 'a'+k)), []byte(content), 0o600))
		}
	}
	bases, err := Bases(dir)
	require.NoError(t, err)
	var names []string
	for _, base := range bases {
		names = append(names, base.Name)
	}
	assert.Equal(t, []string{"p1.2.d", "p1.2.e", "p1.2.f", "p1.2.g", "p1.2.a", "p2.3.f", "p2.3.g", "p2.3.a"}, names)
}
