// Package result is the result file: the JSON that solve writes and that verify, plot and re-planning read.
// schema/result.schema.json describes it.
//
// A file names nodes by id, so it can be read against an instance other than the one that it was made for.
package result
