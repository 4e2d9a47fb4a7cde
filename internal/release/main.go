package main

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// A target is a system that gets an archive.
type target struct{ name, os, arch string }

var targets = []target{
	{"linux-amd64", "linux", "amd64"},
	{"linux-arm64", "linux", "arm64"},
	{"linux-armv7", "linux", "arm"},
	{"macos-amd64", "darwin", "amd64"},
	{"macos-arm64", "darwin", "arm64"},
	{"windows-amd64", "windows", "amd64"},
}

// shipped are the files and folders that go beside the binary.
var shipped = []string{"CITATION.cff", "LICENSE", "README.md", "docs", "examples", "schema"}

var semanticVersion = regexp.MustCompile(`^v\d+\.\d+\.\d+(-[0-9A-Za-z.-]+)?$`)

func main() {
	folder := flag.String("o", "dist", "the `folder` to write to")
	only := flag.String("only", "", "build these `targets` alone, parted by commas")
	flag.Parse()
	if flag.NArg() != 1 || !semanticVersion.MatchString(flag.Arg(0)) {
		fmt.Fprintln(os.Stderr, "usage: go run ./internal/release [-o FOLDER] [-only TARGET,...] v1.2.3")
		os.Exit(2)
	}
	if err := release(flag.Arg(0), *folder, *only); err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

func release(version, folder, only string) error {
	chosen, err := choose(only)
	if err != nil {
		return err
	}
	manual, err := collect(os.DirFS("."), shipped)
	if err != nil {
		return fmt.Errorf("%w: run this from the root of the checkout", err)
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	var sums bytes.Buffer
	for _, t := range chosen {
		name, archive, err := t.pack(version, manual)
		if err != nil {
			return fmt.Errorf("%s: %w", t.name, err)
		}
		if err := os.WriteFile(filepath.Join(folder, name), archive, 0o666); err != nil {
			return err
		}
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(archive), name)
		fmt.Println(filepath.Join(folder, name))
	}
	return os.WriteFile(filepath.Join(folder, "SHA256SUMS"), sums.Bytes(), 0o666)
}

func choose(only string) ([]target, error) {
	if only == "" {
		return targets, nil
	}
	var chosen []target
	for name := range strings.SplitSeq(only, ",") {
		i := slices.IndexFunc(targets, func(t target) bool { return t.name == name })
		if i < 0 {
			return nil, fmt.Errorf("unknown target %q: expected a name such as %s", name, targets[0].name)
		}
		chosen = append(chosen, targets[i])
	}
	return chosen, nil
}

// collect reads the files under roots, in an order that does not depend on the file system.
func collect(source fs.FS, roots []string) ([]entry, error) {
	var entries []entry
	for _, root := range roots {
		err := fs.WalkDir(source, root, func(path string, d fs.DirEntry, err error) error {
			if err != nil || d.IsDir() || strings.HasPrefix(d.Name(), ".") {
				return err
			}
			data, err := fs.ReadFile(source, path)
			entries = append(entries, entry{path, 0o644, data})
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return entries, nil
}

// pack returns the name and the content of the target's archive.
func (t target) pack(version string, manual []entry) (string, []byte, error) {
	binary, buildErr := t.build(version)
	notices, noticeErr := t.notices()
	if err := errors.Join(buildErr, noticeErr); err != nil {
		return "", nil, err
	}
	program, extension, write := "topstmin", ".tar.gz", writeTarball
	if t.os == "windows" {
		program, extension, write = "topstmin.exe", ".zip", writeZip
	}
	top := "topstmin-" + version + "-" + t.name
	entries := append([]entry{{program, 0o755, binary}, {"THIRD-PARTY.txt", 0o644, notices}}, manual...)
	var archive bytes.Buffer
	err := write(&archive, top, entries)
	return top + extension, archive.Bytes(), err
}

func (t target) build(version string) ([]byte, error) {
	folder, err := os.MkdirTemp("", "release")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(folder)
	path := filepath.Join(folder, "topstmin")
	if _, err := t.goTool("build", "-trimpath", "-buildvcs=false", "-gcflags=all=-dwarf=false",
		"-ldflags=-s -w -buildid= -X github.com/topstmin/topstmin/internal/version.stamp="+version, "-o", path, "./cmd/topstmin"); err != nil {
		return nil, err
	}
	return os.ReadFile(path)
}

// notices joins the licences of Go and of the modules in the binary, which ask to be passed on with it.
func (t target) notices() ([]byte, error) {
	list, err := t.goTool("list", "-deps", "-f",
		"{{if .Standard}}Go {{.Root}}{{else if not .Module.Main}}{{.Module.Path}} {{.Module.Dir}}{{end}}", "./cmd/topstmin")
	if err != nil {
		return nil, err
	}
	modules := strings.Split(strings.TrimSpace(list), "\n")
	slices.Sort(modules)
	var text bytes.Buffer
	for _, module := range slices.Compact(modules) {
		name, folder, _ := strings.Cut(module, " ")
		files, err := fs.Glob(os.DirFS(folder), "[Ll][Ii][Cc][Ee][Nn][CcSs][Ee]*")
		if err != nil {
			return nil, err
		}
		licences, err := collect(os.DirFS(folder), files)
		if err != nil {
			return nil, err
		}
		for _, licence := range licences {
			fmt.Fprintf(&text, "======== %s: %s\n\n%s\n", name, licence.path, licence.data)
		}
	}
	return text.Bytes(), nil
}

// goTool runs go for the target, with every setting that changes the binary pinned.
func (t target) goTool(args ...string) (string, error) {
	cmd := exec.Command("go", args...)
	cmd.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+t.os, "GOARCH="+t.arch,
		"GOAMD64=v1", "GOARM=7", "GOARM64=v8.0", "GOFLAGS=-mod=readonly", "GOEXPERIMENT=", "GOWORK=off")
	cmd.Stderr = os.Stderr
	out, err := cmd.Output()
	return string(out), err
}
