// Topstmin plans the most profitable routes for a fleet with a time limit, and proves the plan best.
//
//	topstmin solve day.json
//
// Run "topstmin help" for the other commands, or read docs/command.md.
//
// Each command has a file of its own, which registers it. Flags are parsed before any work begins, and every error
// passes through exit.go, which chooses the exit code.
package main
