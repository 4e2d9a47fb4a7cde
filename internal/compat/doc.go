// Package compat holds the project to what it has released. Tests list the exported Go API and the command's flags,
// a line for each promise, and compare the lists with the records in testdata/compat. Another test holds
// imports to one direction.
package compat
