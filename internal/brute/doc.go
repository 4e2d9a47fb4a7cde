// Package brute is the oracle of the tests: small instances that are awkward on purpose, and their answers by
// exhaustive search. It works on the instance's own numbers and indices, and shares no code with the preprocessor.
package brute
