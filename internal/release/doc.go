// Release builds topstmin for every supported system, packs each binary with the
// manual and the examples, and lists the archives' checksums. From the root of the checkout:
//
//	go run ./internal/release v1.2.3
//
// The same source, version and Go toolchain give the same bytes on any machine.
package main
