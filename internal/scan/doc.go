// Package scan is the lexical layer under the file readers: encodings, JSON, delimited records and numbers as people
// write them. Everything streams, so that a file past a limit is refused without being held in memory.
package scan
