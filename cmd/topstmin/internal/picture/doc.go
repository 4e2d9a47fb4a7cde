// Package picture draws an instance and a plan with gonum/plot: a map with a legend, over a timeline for each vehicle.
// Routes that cross a lot get a small map each.
//
// Nothing is told by colour alone. Routes have colours that differ in lightness too, and dashes once
// those run out; stops differ in shape and fill.
package picture
