package geo

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func between(r *rand.Rand, bound int) float64 {
	return float64(r.IntN(2*bound*1e6+1)-bound*1e6) / 1e6
}

func TestAngleAgreesWithVincenty(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for k := range 5000 {
		lat1, lon1, lat2, lon2 := between(r, 90), between(r, 180), between(r, 90), between(r, 180)
		switch k % 3 {
		case 1:
			lat2, lon2 = lat1+lat2/1e5, lon1+lon2/1e5
		case 2:
			lat2, lon2 = -lat1+lat2/1e5, lon1+180
		}
		sin1, cos1 := math.Sincos(lat1 * math.Pi / 180)
		sin2, cos2 := math.Sincos(lat2 * math.Pi / 180)
		sin, cos := math.Sincos((lon2 - lon1) * math.Pi / 180)
		want := math.Atan2(math.Hypot(cos2*sin, cos1*sin2-sin1*cos2*cos), sin1*sin2+cos1*cos2*cos)
		a, b := FromDegrees(lat1, lon1), FromDegrees(lat2, lon2)
		require.InDelta(t, want, Angle(a, b), 5e-15)
		require.Equal(t, Angle(a, b), Angle(b, a))
		require.Zero(t, Angle(a, a))
	}
}

// The digest is the same on every architecture, and a single fused multiply-add changes it.
func TestBitsDoNotDependOnTheMachine(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	var digest uint64
	for range 2000 {
		a, b, c, d := between(r, 90), between(r, 180), between(r, 90), between(r, 180)
		digest = 31*digest + math.Float64bits(Angle(FromDegrees(a, b), FromDegrees(c, d)))
		digest = 31*digest + math.Float64bits(Length(a, b, c))
	}
	assert.Equal(t, uint64(0xf3c79f1746c9cbf), digest)
}
