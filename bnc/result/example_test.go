package result_test

import (
	"bytes"
	"context"
	"fmt"
	"log"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/bnc/result"
	"github.com/topstmin/topstmin/instance"
)

func Example() {
	day := &instance.Instance{Vehicles: 1, MaxDuration: 12, Nodes: []instance.Node{
		{ID: instance.TextID("depot")},
		{ID: instance.TextID("A"), X: 3, Y: 4, Profit: 10},
		{ID: instance.TextID("B"), X: -4, Profit: 7},
	}}
	settings := bnc.Settings{Threads: 1}
	found, err := bnc.Solve(context.Background(), day, settings)
	if err != nil {
		log.Fatal(err)
	}
	var saved bytes.Buffer
	if err := result.New(day, &found, settings).Write(&saved); err != nil {
		log.Fatal(err)
	}

	file, err := result.Read(&saved)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(file.Status, *file.Profit, file.Routes[0].Stops[1].ID, file.Verify(day))
	// Output: optimal 10 A []
}
