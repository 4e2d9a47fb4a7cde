// Package plain keeps a user's text plain text wherever it is shown: a terminal
// does not obey it, and a spreadsheet does not compute it.
package plain
