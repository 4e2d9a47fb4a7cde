// Package picture draws an instance and a plan with gonum/plot: a map with a legend, over a timeline for each vehicle.
//
// Nothing is told by colour alone. Routes have colours that colour-blind readers can tell apart, and dashes once
// those run out; stops differ in shape and fill.
package picture
