// Package vroom reads and solves the problems of VROOM 1.15, and writes solutions in its format.
//
// [Read] turns a problem into an instance whose most profitable plans have the most priority, and then the most jobs.
// It refuses, by name, each key that would change the answer and that an instance cannot state.
// [Problem.WriteSolution] times a plan for that instance as VROOM does.
package vroom
