package main

import (
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/topstmin/topstmin/bnc/result"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/agenda"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/page"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/picture"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/render"
	"github.com/topstmin/topstmin/instance"
)

// A resultFormat writes the result of solving an instance.
type resultFormat func(io.Writer, *instance.Instance, *result.File) error

var resultFormats = map[string]resultFormat{
	".json":    resultJSON,
	".csv":     render.Itinerary,
	".geojson": render.GeoJSON,
	".html":    resultPage,
	".txt":     render.Text,
	".xlsx":    render.Workbook,
}

// foreignExtensions promise content that JSON is not, so JSON is never written under them.
var foreignExtensions = strings.Fields(`.xls .ods .tsv .docx .htm .md .xml .yaml .yml .kml .gpx .shp
	.jpg .jpeg .gif .eps .lp .mps .gz .zip`)

func resultJSON(w io.Writer, _ *instance.Instance, file *result.File) error {
	return inertJSON(file.Write)(w)
}

func resultPage(w io.Writer, in *instance.Instance, file *result.File) error {
	return page.Write(w, agenda.New(in, file))
}

func extensionOf(path string) string { return strings.ToLower(filepath.Ext(path)) }

// namesFormat reports whether an extension says what a file holds.
func namesFormat(extension string) bool {
	return resultFormats[extension] != nil || picture.Supports(extension) || slices.Contains(foreignExtensions, extension)
}

// resultFormatOf returns the format that the extension of path asks for, or JSON if it asks for none.
func resultFormatOf(path string) (resultFormat, error) {
	switch extension := extensionOf(path); {
	case resultFormats[extension] != nil:
		return resultFormats[extension], nil
	case picture.Supports(extension):
		return nil, usagef("cannot write the result to %s: use --plot for a picture", path)
	case namesFormat(extension):
		return nil, usagef("cannot write the result as %s: expected .json, .csv, .xlsx, .html, .geojson or .txt", path)
	}
	return resultJSON, nil
}

// checkPositions refuses GeoJSON for an instance that has no positions.
func checkPositions(cmd *cobra.Command, path string, in *instance.Instance) error {
	if extensionOf(path) != ".geojson" {
		return nil
	}
	switch in.Coordinates {
	case instance.NoCoordinates:
		return usagef("cannot write %s: GeoJSON needs coordinates, and the instance has only travel times", path)
	case instance.Planar:
		warnf(cmd, "the instance has x and y, which maps will take for longitude and latitude in %s", path)
	}
	return nil
}
