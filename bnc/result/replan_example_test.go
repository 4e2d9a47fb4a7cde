package result_test

import (
	"context"
	"fmt"
	"log"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/bnc/result"
	"github.com/topstmin/topstmin/instance"
)

func ExampleFile_Replan() {
	ctx, settings := context.Background(), bnc.Settings{Threads: 1}
	asha, ben := instance.TextID("Asha"), instance.TextID("Ben")
	day := &instance.Instance{
		ShiftStart: new(480.0), ShiftEnd: new(720.0),
		Fleet: []instance.Vehicle{{ID: asha}, {ID: ben}},
		Nodes: []instance.Node{
			{ID: instance.TextID("Clinic")},
			{ID: instance.TextID("Abara"), X: 10, Profit: 30, Service: 100, Latest: new(500.0), Vehicle: asha},
			{ID: instance.TextID("Brandt"), X: -10, Profit: 25, Service: 60, Latest: new(500.0), Vehicle: ben},
			{ID: instance.TextID("Costa"), X: -20, Profit: 40, Service: 30, Earliest: 660},
		},
	}
	found, err := bnc.Solve(ctx, day, settings)
	if err != nil {
		log.Fatal(err)
	}
	morning := result.New(day, &found, settings)

	replan, err := morning.Replan(day, result.ReplanOptions{Now: new(570.0), Off: []instance.ID{ben}, Keep: true})
	if err != nil {
		log.Fatal(err)
	}
	found, err = replan.Solve(ctx, settings)
	if err != nil {
		log.Fatal(err)
	}
	later := replan.File(&found, settings)

	fmt.Println(later.Status, *later.Changes.Profit, later.Changes.Moved)
	// Output: optimal {95 95} [{Costa Ben Asha}]
}
