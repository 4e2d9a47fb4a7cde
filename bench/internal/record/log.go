package record

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/topstmin/topstmin/instance"
)

// Key identifies a run.
type Key struct{ Label, Instance string }

// Log holds the merged content of log files. Of two runs with one key the later counts, unless it
// failed with an error.
type Log struct {
	Runs      []*Run // in the order in which their keys first appeared
	Campaigns []Campaign
	// Torn names the files whose last line was cut off, as by a power cut.
	Torn []string

	index   map[Key]int
	setups  map[string]Setup
	digests map[string]string
}

// Find returns the run with that key, or nil.
func (l *Log) Find(label, name string) *Run {
	if i, ok := l.index[Key{label, name}]; ok {
		return l.Runs[i]
	}
	return nil
}

// Admits returns an error if the label has another setup in the log, or the instance other content.
func (l *Log) Admits(r *Run) error {
	if setup, ok := l.setups[r.Label]; ok && setup != r.Setup {
		return fmt.Errorf("the label %q stands for both %+v and %+v: give one of them another label", r.Label, setup, r.Setup)
	}
	if digest := l.digests[r.Instance]; digest != "" && r.Digest != "" && digest != r.Digest {
		return fmt.Errorf("two different instances are named %q: keep their runs in different logs", r.Instance)
	}
	return nil
}

// Add merges a run into the log.
func (l *Log) Add(r *Run) error {
	if err := l.Admits(r); err != nil {
		return err
	}
	if l.index == nil {
		l.index, l.setups, l.digests = map[Key]int{}, map[string]Setup{}, map[string]string{}
	}
	l.setups[r.Label] = r.Setup
	if r.Digest != "" {
		l.digests[r.Instance] = r.Digest
	}
	key := Key{r.Label, r.Instance}
	if i, ok := l.index[key]; !ok {
		l.index[key] = len(l.Runs)
		l.Runs = append(l.Runs, r)
	} else if r.Error == "" {
		l.Runs[i] = r
	}
	return nil
}

// Announced reports whether the log holds this campaign.
func (l *Log) Announced(c Campaign) bool {
	return slices.ContainsFunc(l.Campaigns, func(d Campaign) bool {
		return slices.Equal(c.Labels, d.Labels) && slices.Equal(c.Instances, d.Instances)
	})
}

// Missing returns the runs that a campaign asked for and that the log lacks.
func (l *Log) Missing() []Key {
	var missing []Key
	seen := map[Key]bool{}
	for _, c := range l.Campaigns {
		for _, label := range c.Labels {
			for _, name := range c.Instances {
				if key := (Key{label, name}); l.Find(label, name) == nil && !seen[key] {
					seen[key] = true
					missing = append(missing, key)
				}
			}
		}
	}
	return missing
}

type campaignLine struct {
	Campaign *Campaign `json:"campaign"`
}

// Read merges log files.
func Read(paths ...string) (*Log, error) {
	var l Log
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			return nil, FileError(path, err)
		}
		if _, err := l.parse(path, data); err != nil {
			return nil, err
		}
	}
	return &l, nil
}

// parse merges the lines of a file, and returns its length without a torn last line.
func (l *Log) parse(path string, data []byte) (int, error) {
	whole, number := 0, 0
	for line := range bytes.Lines(data) {
		number++
		if torn(line) {
			l.Torn = append(l.Torn, path)
			break
		}
		if err := l.parseLine(line); err != nil {
			return 0, &instance.InputError{File: path, Line: number, Message: err.Error()}
		}
		whole += len(line)
	}
	return whole, nil
}

// torn reports whether a line is the unfinished start of one that this package writes. Anything else
// is not ours to drop.
func torn(line []byte) bool {
	if bytes.HasSuffix(line, []byte("\n")) || json.Valid(line) {
		return false
	}
	return slices.ContainsFunc([]string{`{"label":`, `{"campaign":`}, func(start string) bool {
		return bytes.HasPrefix(line, []byte(start)) || bytes.HasPrefix([]byte(start), line)
	})
}

func (l *Log) parseLine(line []byte) error {
	if len(bytes.TrimSpace(line)) == 0 {
		return nil
	}
	var either struct {
		campaignLine
		Run
	}
	if err := json.Unmarshal(line, &either); err != nil {
		return fmt.Errorf("expected a run as one line of JSON: %w", err)
	}
	if either.Campaign != nil {
		if !l.Announced(*either.Campaign) {
			l.Campaigns = append(l.Campaigns, *either.Campaign)
		}
		return nil
	}
	if err := either.validate(); err != nil {
		return err
	}
	return l.Add(&either.Run)
}

// IsStream reports whether a path names a pipe, a terminal or the like, which takes lines but does not give them back.
func IsStream(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.Mode().IsRegular() && !info.IsDir()
}

// openStream waits for a named pipe's reader, unless ctx ends first.
func openStream(ctx context.Context, path string) (*os.File, error) {
	var file *os.File
	opened := make(chan error, 1)
	go func() {
		var err error
		file, err = os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
		opened <- err
	}()
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case err := <-opened:
		if err != nil {
			return nil, FileError(path, err)
		}
		return file, nil
	}
}

// Resume opens a log for appending, creates it if need be, and returns what it holds. A torn last
// line is removed. A stream holds nothing.
func Resume(ctx context.Context, path string) (*os.File, *Log, error) {
	var l Log
	if IsStream(path) {
		file, err := openStream(ctx, path)
		return file, &l, err
	}
	data, err := os.ReadFile(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, nil, FileError(path, err)
	}
	whole, err := l.parse(path, data)
	if err != nil {
		return nil, nil, err
	}
	if whole < len(data) {
		if err := os.Truncate(path, int64(whole)); err != nil {
			return nil, nil, err
		}
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o666)
	if err != nil {
		return nil, nil, FileError(path, err)
	}
	if whole > 0 && data[whole-1] != '\n' {
		if _, err := file.WriteString("\n"); err != nil {
			return nil, nil, errors.Join(err, file.Close())
		}
	}
	return file, &l, nil
}

// WriteRun writes a run as one line, in one call, so that a kill tears at most that line.
func WriteRun(w io.Writer, r *Run) error { return json.NewEncoder(w).Encode(r) }

// WriteCampaign writes a campaign as one line.
func WriteCampaign(w io.Writer, c Campaign) error { return json.NewEncoder(w).Encode(campaignLine{&c}) }

// FileError presents a failure to open a file that the user named as bad input.
func FileError(path string, err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	return &instance.InputError{File: path, Message: err.Error()}
}
