package heur_test

import (
	"context"
	"fmt"
	"log"

	"github.com/topstmin/topstmin/heur"
	"github.com/topstmin/topstmin/instance"
)

func Example() {
	in := &instance.Instance{
		Vehicles:    1,
		MaxDuration: 14,
		End:         4,
		Nodes: []instance.Node{
			{X: 0, Y: 0},
			{X: 3, Y: 4, Profit: 10, Mandatory: true},
			{X: 7, Y: 4, Profit: 25},
			{X: 5, Y: -4, Profit: 40},
			{X: 10, Y: 0},
		},
	}
	net, err := instance.Preprocess(context.Background(), in)
	if err != nil {
		log.Fatal(err)
	}

	search := heur.NewSearch(net, 1)
	left := int64(1e6) // about a millisecond
	search.Run(func(work int64) bool {
		left -= work
		return left > 0
	})
	if plan, profit, found := search.Best(); found {
		fmt.Println(net.Plan(plan), profit+net.BaseProfit())
	}
	// Output: [[1 2]] 35
}
