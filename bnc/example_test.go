package bnc_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/instance"
)

func ExampleSolve() {
	day := &instance.Instance{
		Vehicles:    1,
		MaxDuration: 30,
		Nodes: []instance.Node{
			{ID: instance.TextID("depot")},
			{ID: instance.TextID("A"), X: 3, Y: 4, Profit: 10, Service: 2, Mandatory: true},
			{ID: instance.TextID("B"), X: 6, Y: 8, Profit: 25, Service: 1.5},
			{ID: instance.TextID("C"), X: 9, Y: 1, Profit: 5},
			{ID: instance.TextID("lab"), X: 10},
		},
		Start:         0,
		End:           4,
		ForbiddenArcs: [][2]int{{0, 3}},
		Conflicts:     [][2]int{{1, 2}},
	}
	result, err := bnc.Solve(context.Background(), day, bnc.Settings{TimeLimit: time.Minute})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Profit)
	for _, route := range result.Plan {
		for _, stop := range day.Schedule(route).Stops {
			fmt.Printf("%5.2f %s\n", stop.Arrival, day.ID(stop.Node))
		}
	}
	// Output:
	// optimal 15
	//  0.00 depot
	//  5.00 A
	// 13.71 C
	// 15.12 lab
}

func ExampleSolve_fleet() {
	day := &instance.Instance{
		ShiftStart: new(480.0),
		ShiftEnd:   new(720.0),
		Fleet: []instance.Vehicle{
			{ID: instance.TextID("Ann"), Capacity: new(5.0), Skills: []string{"lift"}},
			{ID: instance.TextID("Bo"), Start: new(1)},
		},
		Nodes: []instance.Node{
			{ID: instance.TextID("west")},
			{ID: instance.TextID("east"), X: 90},
			{ID: instance.TextID("A"), X: 10, Profit: 3, Service: 20, Earliest: 510, Latest: new(520.0), Demand: 4},
			{ID: instance.TextID("B"), X: 80, Profit: 2, Service: 15, Demand: 2},
			{ID: instance.TextID("C"), X: 5, Profit: 8, Skills: []string{"keys"}},
		},
	}
	result, err := bnc.Solve(context.Background(), day, bnc.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	for v, schedule := range day.Timetable(result.Plan) {
		for _, stop := range schedule.Stops {
			fmt.Println(day.VehicleID(v), stop.Arrival+stop.Wait, day.ID(stop.Node))
		}
	}
	fmt.Println(day.Obstacles(result.Unreachable))
	// Output:
	// Ann 480 west
	// Ann 510 A
	// Ann 540 west
	// Bo 480 east
	// Bo 490 B
	// Bo 515 east
	// [It needs the skill "keys", which no vehicle has.]
}

// The callback sees each better plan. This one ends the search at the first that is good enough.
func ExampleSolve_progress() {
	day, err := instance.ReadFile("../examples/home-care.json", instance.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	result, err := bnc.Solve(ctx, day, bnc.Settings{
		Progress: func(p bnc.Progress) {
			if p.Improved && p.Profit >= 300 {
				stop()
			}
		},
	})
	if err != nil {
		log.Print(err)
		return
	}
	fmt.Println(result.Status.HasPlan(), result.Profit >= 300, result.Bound >= result.Profit)
	// Output: true true true
}

// An earlier plan is a head start when the day changes, even if it now breaks a rule.
func ExampleSolve_replanning() {
	day, err := instance.ReadFile("../examples/home-care.json", instance.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	morning, err := bnc.Solve(context.Background(), day, bnc.Settings{})
	if err != nil {
		log.Fatal(err)
	}

	day.Vehicles--
	fmt.Println(day.Check(morning.Plan))
	noon, err := bnc.Solve(context.Background(), day, bnc.Settings{Initial: morning.Plan})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(noon.Status, len(noon.Plan), "routes")
	// Output:
	// [the plan has 3 routes, 1 more than the fleet of 2]
	// optimal 2 routes
}
