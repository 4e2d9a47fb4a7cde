// Package scan is the lexical layer under the file readers: encodings, JSON, the cells of a CSV or a workbook's sheet,
// and numbers as people write them. Everything streams, so that a file past a limit is refused without being held in memory.
package scan
