// Package geo measures distances in the plane and on the sphere, with the same bits on every machine.
//
// The math package cannot promise that: Hypot has assembly on some architectures, and the polynomials behind Sin, Cos
// and Atan are compiled to fused multiply-adds on others. Only +, −, ×, ÷ and the square root are used here, which
// IEEE 754 defines exactly, and each product that feeds a sum is converted explicitly, which forbids fusing.
package geo

import "math"

// EarthRadius is the mean radius of the Earth, in km.
const EarthRadius = 6371.0088

// Length returns the Euclidean length of a vector.
func Length(x, y, z float64) float64 {
	return math.Sqrt(float64(x*x) + float64(y*y) + float64(z*z))
}

// Point is a point of the unit sphere.
type Point struct{ x, y, z float64 }

// FromDegrees returns the point at a latitude and a longitude in degrees.
func FromDegrees(lat, lon float64) Point {
	const radians = math.Pi / 180
	return FromRadians(float64(lat*radians), float64(lon*radians))
}

// FromRadians returns the point at a latitude and a longitude in radians.
func FromRadians(lat, lon float64) Point {
	sinLat, cosLat := sincos(lat)
	sinLon, cosLon := sincos(lon)
	return Point{float64(cosLat * cosLon), float64(cosLat * sinLon), sinLat}
}

// Angle returns the great-circle distance between two points, in radians. It is 2·atan(|a−b| / |a+b|), which unlike
// the law of cosines or the haversine is accurate both for neighbours and for antipodes.
func Angle(a, b Point) float64 {
	apart := Length(a.x-b.x, a.y-b.y, a.z-b.z)
	along := Length(a.x+b.x, a.y+b.y, a.z+b.z)
	if apart <= along {
		return float64(2 * atan(apart/along))
	}
	return math.Pi - float64(2*atan(along/apart))
}

// sincos sums the Taylor series after taking whole quarter turns out of x, which is a few turns at most.
func sincos(x float64) (sin, cos float64) {
	quarters := math.Round(x / (math.Pi / 2))
	x -= float64(quarters * (math.Pi / 2))
	square := x * x
	sin, cos = 1, 1
	for k := 18.0; k > 0; k -= 2 {
		sin = 1 - square*sin/(k*(k+1))
		cos = 1 - square*cos/(k*(k-1))
	}
	sin = float64(sin * x)
	switch int(math.Mod(quarters, 4)) & 3 {
	case 1:
		return cos, -sin
	case 2:
		return -sin, -cos
	case 3:
		return -cos, sin
	}
	return sin, cos
}

// atan takes 0 ≤ x ≤ 1. It halves the angle until seven terms of the Taylor series are exact to the last bit.
func atan(x float64) float64 {
	scale := 1.0
	for x > 1.0/16 {
		x /= 1 + math.Sqrt(1+float64(x*x))
		scale *= 2
	}
	square, sum := x*x, 0.0
	for _, coefficient := range [...]float64{1.0 / 13, 1.0 / 11, 1.0 / 9, 1.0 / 7, 1.0 / 5, 1.0 / 3, 1} {
		sum = coefficient - float64(square*sum)
	}
	return float64(scale * x * sum)
}
