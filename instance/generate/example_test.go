package generate_test

import (
	"context"
	"fmt"
	"log"

	"github.com/topstmin/topstmin/instance/generate"
)

func ExampleFrom() {
	base, err := generate.Random(100, 3, 1)
	if err != nil {
		log.Fatal(err)
	}
	in, err := generate.From(context.Background(), base, "SM-DPI", generate.Settings{Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(in.Name, "has", len(in.ForbiddenArcs), "forbidden arcs")
	// Output: r100.3.1-SM-DPI has 1980 forbidden arcs
}

func ExampleDay() {
	in, err := generate.Day(context.Background(), generate.DaySettings{Kind: "agency", Customers: 120})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(in.Name, "has", in.FleetSize(), "carers")
	// Output: agency120.10.0 has 10 carers
}
