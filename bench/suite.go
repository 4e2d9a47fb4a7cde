package bench

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/topstmin/topstmin/bench/internal/record"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/paper"
)

// Suite chooses instances. An instance's name is that of its file, without the extension.
type Suite struct {
	// Paths are files, and folders to search at any depth for .json, .txt and .oplib files.
	Paths []string
	// Vehicles, if set, makes an instance of each file for each of these numbers of vehicles. With 2,
	// the name of c101.txt is c101-m2.
	Vehicles []int
	// Match, if set, keeps the instances whose name it matches.
	Match *regexp.Regexp
	// Sample, if positive, keeps that many of those, drawn by SampleSeed. A larger sample with the
	// same seed holds the smaller one.
	Sample     int
	SampleSeed uint64
	// Shard and Shards, if set, keep every Shards-th of those in the order of names, beginning with
	// number Shard, from 1.
	Shard, Shards int
}

// member is an instance file of a suite.
type member struct {
	name, path string
	vehicles   int // 0 for the file's own
}

func inputErrorf(format string, args ...any) error {
	return &instance.InputError{Message: fmt.Sprintf(format, args...)}
}

// members returns the instances of all shards, by name.
func (s Suite) members() ([]member, error) {
	if s.Sample < 0 {
		return nil, inputErrorf("the sample is %d, expected 0 (all) or more", s.Sample)
	}
	if (s.Shard != 0 || s.Shards != 0) && (s.Shard < 1 || s.Shard > s.Shards) {
		return nil, inputErrorf("the shard is %d/%d, expected i/n with i from 1 to n", s.Shard, s.Shards)
	}
	if slices.ContainsFunc(s.Vehicles, func(m int) bool { return m < 1 }) {
		return nil, inputErrorf("the numbers of vehicles are %v, expected 1 or more", s.Vehicles)
	}
	all, err := s.walk()
	if err != nil {
		return nil, err
	}
	if len(all) == 0 {
		return nil, inputErrorf("found no .json, .txt or .oplib file in %q", s.Paths)
	}
	if s.Match != nil {
		all = slices.DeleteFunc(all, func(m member) bool { return !s.Match.MatchString(m.name) })
		if len(all) == 0 {
			return nil, inputErrorf("no instance has a name that matches %q", s.Match)
		}
	}
	byName := func(a, b member) int { return strings.Compare(a.name, b.name) }
	slices.SortStableFunc(all, byName)
	all = slices.Compact(all)
	for i := 1; i < len(all); i++ {
		if all[i].name == all[i-1].name {
			return nil, inputErrorf("%q and %q have the same name, so their runs could not be told apart", all[i-1].path, all[i].path)
		}
	}
	if s.Sample > 0 && s.Sample < len(all) {
		slices.SortFunc(all, func(a, b member) int { return bytes.Compare(s.ticket(a), s.ticket(b)) })
		all = all[:s.Sample]
		slices.SortFunc(all, byName)
	}
	return all, nil
}

// ticket is an instance's place in the draw. It depends on nothing but the seed and the name.
func (s Suite) ticket(m member) []byte {
	sum := sha256.Sum256(fmt.Appendf(nil, "%d %s", s.SampleSeed, m.name))
	return sum[:]
}

func (s Suite) walk() ([]member, error) {
	var all []member
	add := func(path string) {
		name, path := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)), filepath.Clean(path)
		for _, m := range s.Vehicles {
			all = append(all, member{record.WithVehicles(name, m), path, m})
		}
		if len(s.Vehicles) == 0 {
			all = append(all, member{name, path, 0})
		}
	}
	for _, root := range s.Paths {
		info, err := os.Stat(root)
		if err != nil {
			return nil, record.FileError(root, err)
		}
		if !info.IsDir() {
			add(root)
			continue
		}
		// The separator makes the walk enter a root that is a symbolic link.
		err = filepath.WalkDir(root+string(filepath.Separator), func(path string, entry fs.DirEntry, err error) error {
			if err == nil && !entry.IsDir() && slices.Contains([]string{".json", ".txt", ".oplib"}, strings.ToLower(filepath.Ext(path))) {
				add(path)
			}
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return all, nil
}

func (s Suite) inShard(position int) bool { return s.Shards == 0 || position%s.Shards == s.Shard-1 }

// load returns the instance, and a run that describes it.
func (m member) load() (*instance.Instance, record.Run, error) {
	in, err := instance.ReadFile(m.path, instance.ReadOptions{Vehicles: m.vehicles})
	if err != nil {
		return nil, record.Run{}, err
	}
	data, err := os.ReadFile(m.path)
	if err != nil {
		return nil, record.Run{}, err
	}
	sum := sha256.Sum256(data)
	return in, record.Run{
		Instance: m.name, Digest: hex.EncodeToString(sum[:6]),
		Size: len(in.Nodes), Vehicles: in.FleetSize(), Variant: variant(in),
	}, nil
}

func variant(in *instance.Instance) string {
	some := func(test func(instance.Node) bool) bool { return slices.ContainsFunc(in.Nodes, test) }
	switch {
	case paper.Beyond(in) != "":
		return record.Extended
	case len(in.Conflicts) > 0 || some(func(n instance.Node) bool { return n.Group != "" }):
		return record.PL
	case len(in.ForbiddenArcs) > 0 || some(func(n instance.Node) bool { return n.Mandatory || n.Service > 0 }):
		return record.P
	}
	return record.TOP
}
