// Package result writes and reads the documented result: the JSON of topstmin solve --json, which
// schema/result.schema.json describes.
//
// [New] makes a [File] of what bnc.Solve found, with ids and a timetable. [File.Write] and [Read] store and open it.
// A file names nodes by id, so [File.Verify] can hold it against an instance other than the one that it was made for.
package result
