// Package agenda joins a result to its instance, and words it for people. Text, sheets, pictures and the page all draw
// from one [Day], so they agree, and none of them times a plan again.
//
// Strings hold the user's text as it came. Each format makes it safe in its own way.
package agenda
