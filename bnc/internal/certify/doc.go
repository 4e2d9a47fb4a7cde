// Package certify records the steps of a search, and writes those that the final proof needs as a certificate, in the
// format of docs/certificates.md.
//
// A [Case] is the observer of one subproblem. It keeps the steps that narrowed it, its best bound, and the ways in which it
// was split. Most of that is not needed in the end, for the target has risen since: [Proof.WriteTo] takes from each case
// only what closes it under the final one.
//
// Nothing here is trusted. A fault can only make a certificate that the checker refuses.
package certify
