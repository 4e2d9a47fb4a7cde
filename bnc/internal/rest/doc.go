// Package rest states the rest of a day that has begun as an ordinary instance, so that the solver needs to know
// nothing of re-planning.
//
// A vehicle that is out begins with an anchor: a customer that stands for all that it has done. The anchor lies at the
// last done stop, bears the load so far, and its service lasts until the vehicle can go on. It is mandatory, so that
// the vehicle cannot "stay home" and its way to the end counts. The only road from the vehicle's start leads there.
//
// Done visits leave the instance. Their conflicts become lists of allowed vehicles, their gaps become windows, and their
// profit becomes that of a start. So the plans of the derived instance are those that keep the done visits, profit
// for profit, and its status and bound hold as they are.
package rest
