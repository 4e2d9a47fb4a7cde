// Package bench measures solvers on suites of instances.
//
// [Run] solves each instance of a [Suite] with each [Contender], checks the result, and appends it to
// a log as a line of JSON. A contender is topstmin under some settings, HiGHS or CBC on the exported
// model, or a function of your own. [Experiment] returns the contenders of the experiments in the
// paper by Guastalla, Aringhieri and Hosteins. [Load] merges logs into a [Report], which writes tables
// and a plot.
//
// Faults in the files and settings that the caller supplies are reported as
// [github.com/topstmin/topstmin/instance.InputError].
package bench
