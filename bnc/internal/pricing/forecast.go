package pricing

import "math"

// The levels of an enumeration grow by a factor that falls about evenly with the mean time of their paths, until they peak
// near the end of the horizon. So the first levels tell whether the rest can be afforded. Where this stops an
// enumeration, the sample of docs/benchmarks.md would take 1.36 times the work without it.
const (
	peakTime   = 0.9 // as a share of the horizon
	peakLevels = 4   // all levels together take the work of so many at the peak
	// A forecast counts once trialShare of the work is spent, and must pass a limit by the factor forecastMargin.
	trialShare, forecastMargin = 0.04, 1.5
)

// A forecast holds the last level of an enumeration.
type forecast struct {
	pathBytes   float64
	paths, time float64
	work        int64 // of all levels so far
}

// hopeless takes the next level and the work so far, and reports whether the enumeration is likely to pass its limits.
func (f *forecast) hopeless(next *level, work int64, limits Limits) bool {
	last := *f
	f.paths, f.time, f.work = float64(len(next.labels)), 0, work
	for p := range next.labels {
		f.time += float64(next.labels[p].time) / horizon / f.paths
	}
	if float64(work) < trialShare*float64(limits.Work) || f.paths <= last.paths || f.time <= last.time || f.time >= peakTime {
		return false
	}
	factor := math.Pow(f.paths/last.paths, (peakTime-f.time)/(f.time-last.time)/2)
	return peakLevels*factor*float64(work-last.work) > forecastMargin*float64(limits.Work) || 2*factor*f.paths*f.pathBytes > forecastMargin*float64(limits.Bytes)
}
