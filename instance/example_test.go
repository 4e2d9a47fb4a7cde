package instance_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/topstmin/topstmin/instance"
)

func ExampleRead() {
	const stops = `id,x,y,profit,service
depot,0,0,,
A,3,4,10,2
B,3,0,25,1.5
`
	in, err := instance.Read(strings.NewReader(stops), instance.ReadOptions{Vehicles: 1, MaxDuration: new(20.0)})
	if err != nil {
		log.Fatal(err)
	}
	for _, stop := range in.Schedule([]int{1, 2}).Stops {
		fmt.Println(in.ID(stop.Node), stop.Arrival, stop.Departure)
	}
	// Output:
	// depot 0 0
	// A 5 7
	// B 11 12.5
	// depot 15.5 15.5
}

func ExampleInstance_Check() {
	in := &instance.Instance{
		Vehicles:    1,
		MaxDuration: 8,
		Nodes: []instance.Node{
			{ID: instance.TextID("depot")},
			{ID: instance.TextID("A"), X: 3, Y: 4, Profit: 10},
			{ID: instance.TextID("B"), X: 3, Mandatory: true},
		},
	}
	for _, violation := range in.Check(instance.Plan{{1}}) {
		fmt.Println(violation)
	}
	// Output:
	// mandatory customer "B" is not visited
	// route 1 takes 10, which is 2 over the limit of 8
}

func ExampleInstance_Timetable() {
	in := &instance.Instance{
		MaxDuration: 120,
		Fleet: []instance.Vehicle{
			{ID: instance.TextID("Ann"), Breaks: []instance.Break{{Duration: 15, Earliest: 30, Latest: 45}}},
			{ID: instance.TextID("Bo"), SpeedFactor: 0.5},
		},
		Nodes: []instance.Node{
			{ID: instance.TextID("base")},
			{ID: instance.TextID("lift"), X: 10, Service: 20, Crew: 2},
		},
	}
	for v, schedule := range in.Timetable(instance.Plan{{1}, {1}}) {
		lift := schedule.Stops[1]
		fmt.Println(in.VehicleID(v), "arrives at", lift.Arrival, "and waits", lift.Wait)
		for _, b := range schedule.Breaks {
			fmt.Println(in.VehicleID(v), "rests from", b.Begin, "to", b.End)
		}
	}
	// Output:
	// Ann arrives at 10 and waits 10
	// Ann rests from 45 to 60
	// Bo arrives at 20 and waits 0
}
