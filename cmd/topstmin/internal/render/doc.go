// Package render writes a day for people and their tools: as text, as a CSV itinerary, as a workbook and as GeoJSON.
package render
