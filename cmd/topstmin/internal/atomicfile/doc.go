// Package atomicfile replaces files so that a reader, a full disk or a power cut
// meets either the whole of the old content or the whole of the new.
package atomicfile
