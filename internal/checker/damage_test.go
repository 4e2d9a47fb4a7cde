package checker_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/brute"
	"github.com/topstmin/topstmin/internal/checker"
)

// solved is an awkward day, its best profit by brute force, and the solver's certificate.
type solved struct {
	in       *instance.Instance
	best     float64
	feasible bool
	text     string
}

var claimedGap = regexp.MustCompile(`(?m)^((?:arcs|routes|list|pool) \S+) \S+`)

// solve returns a day whose certificate lets each bound have any gap, so that its claims hide no fault of the checker.
func solve(t testing.TB, seed uint64) solved {
	day := solved{in: brute.SizedDay(seed, 8)}
	method := bnc.Routes
	if seed%2 == 0 {
		day.in, method = brute.Sized(seed, 8), []bnc.Method{bnc.Routes, bnc.Compact, bnc.Mixed}[seed%3]
	}
	day.best, _, day.feasible = brute.Solve(day.in)
	result, err := bnc.Solve(t.Context(), day.in, bnc.Settings{Method: method, Threads: 1, Certify: true})
	require.NoError(t, err)
	var text strings.Builder
	_, err = result.Certificate.WriteTo(&text)
	require.NoError(t, err)
	day.text = claimedGap.ReplaceAllString(text.String(), "$1 1152921504606846976")
	return day
}

// judge checks a text, and fails the test if that proves a false claim or gives an error of no known kind.
func (day solved) judge(ctx context.Context, t *testing.T, text string) error {
	claim, err := checker.Check(ctx, day.in, strings.NewReader(text), nil)
	if err == nil && day.feasible && (claim.Infeasible || day.best > claim.Bound+max(1e-6, 1e-14*claim.Bound)+1e-15*day.best) {
		t.Fatalf("the best plan earns %v, and this checks:\n%s", day.best, text)
	}
	if err != nil && !errors.As(err, new(*checker.StepError)) && !errors.As(err, new(*checker.FormatError)) && ctx.Err() == nil {
		t.Fatalf("%v:\n%s", err, text)
	}
	return err
}

// damage makes one change below the claim, mostly one that keeps the syntax.
func damage(random *rand.Rand, lines []string) []string {
	lines = slices.Clone(lines)
	k, other := 2+random.IntN(len(lines)-2), 2+random.IntN(len(lines)-2)
	switch fields := strings.Fields(lines[k]); random.IntN(10) {
	case 0:
		return slices.Delete(lines, k, min(k+1, len(lines)-1))
	case 1:
		return slices.Insert(lines, k, lines[other])
	case 2:
		lines[k], lines[other] = lines[other], lines[k]
	case 3:
		place := random.IntN(len(fields))
		lines[k] = strings.Join(slices.Delete(fields, place+1, min(place+2+random.IntN(3), len(fields))), " ")
	default:
		place := random.IntN(len(fields))
		if x, err := strconv.ParseInt(fields[place], 10, 64); err == nil {
			changes := []int64{x + 1, x - 1, -x, 0, 2 * x, x / 2, x + x/16, x - x/16, random.Int64N(10), 1 << 60, -1 << 60}
			fields[place] = fmt.Sprint(changes[random.IntN(len(changes))])
		}
		lines[k] = strings.Join(fields, " ")
	}
	return lines
}

// Each certificate gets a claim that is just false. A damaged copy takes its place if it is refused no sooner, so the
// damage builds up in search of a way through.
func TestNoDamagedCertificateProvesAFalseBound(t *testing.T) {
	lastLines := 0
	for seed := range 60 * *checker.Soak {
		day := solve(t, seed)
		require.NoError(t, day.judge(t.Context(), t, day.text), "seed %d", seed)
		if !day.feasible {
			continue
		}
		random := rand.New(rand.NewPCG(seed, 0))
		lines := strings.Split(strings.TrimSpace(day.text), "\n")
		lines[1] = fmt.Sprint("bound ", day.best-math.Max(2e-6, 3e-14*day.best))
		fewestLeft := int64(len(lines))
		for range 60 {
			damaged := damage(random, lines)
			var fault *checker.StepError
			if errors.As(day.judge(t.Context(), t, strings.Join(damaged, "\n")+"\n"), &fault) && int64(len(damaged))-fault.Line <= fewestLeft {
				lines, fewestLeft = damaged, int64(len(damaged))-fault.Line
				lastLines += int(1 - min(1, fewestLeft))
			}
		}
	}
	assert.Greater(t, lastLines, 100, "much of the damage should get as far as the last line")
}

func FuzzCheck(f *testing.F) {
	var days []solved
	for seed := range uint64(24) {
		days = append(days, solve(f, seed))
		f.Add(uint8(seed), days[seed].text)
	}
	for _, steps := range []string{
		"by arcs 5 | 3 4\ntime 1 1 5\nduration 2 0 | 3 4\nblossom 3 0 | 3 4 | 3 5 4 0\npath 4 0 0 | 3 4 5\ndrives 1 0 | 3 4\n" +
			"arcs 0 99999 | 1 1 2 1 3 1 4 1 -1 1 | 3 1 1 | | | |\nentries 0 1 | 3 4\ntour 5 0 | 3 4 5\ncycle 6 0 | 3 4 5\nend\n",
		"by routes\nregion 3 0 | 3 4 |\npairs 1 0 | 3 4 5 | 3 4\nroutes 0 99999 | 1 1 | 3 1 | 1\nlist 0 99999 | | 4 1\n" +
			"together 3 4\nrank 2 2 | 3 1 4 1 5 1\npool 0 99999 | 2 1 |\nvisits 1 0 | 0\nend\n",
	} {
		f.Add(uint8(2), "topstmin certificate 1\nbound 1\ngrid 0\nclock 40\n"+steps)
	}
	f.Fuzz(func(t *testing.T, which uint8, text string) {
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		_ = days[int(which)%len(days)].judge(ctx, t, text)
	})
}
