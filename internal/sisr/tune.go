package sisr

import (
	"fmt"
	"os"
	"strconv"
)

func T(name string, value float64) float64 {
	if v, err := strconv.ParseFloat(os.Getenv("T_"+name), 64); err == nil {
		return v
	}
	return value
}

func (a *Annealer) Debug() string {
	w, o := 0.0, 0.0
	for r := range a.routes {
		w, o = w+a.routes[r].warp, o+a.routes[r].overload
	}
	return fmt.Sprintf("late %d %.1f heavy %d %.2f travel %.0f profit %.0f W/leg %.2f O/leg %.2f", a.sum.Late, w, a.sum.Heavy, o, a.sum.Travel, a.sum.Profit, a.Warp/a.Leg, a.Overload/a.Leg)
}
