// Package render writes a result for people and their tools: as text, as a CSV itinerary, as a workbook and as
// GeoJSON.
//
// Every function takes a result and the instance that it was made from.
package render
