package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
)

// maxLinks bounds a chain of symbolic links, as operating systems do.
const maxLinks = 40

// Write puts what content writes at path, by way of a temporary file beside it.
// A file that exists keeps its permissions, and a symbolic link keeps pointing at it.
// A device or a pipe cannot be replaced, so it is written to directly.
func Write(path string, content func(io.Writer) error) error {
	if IsStream(path) {
		return describe(path, writeStream(path, content))
	}
	return describe(path, replace(path, content))
}

// Check reports whether Write could begin at path, and leaves nothing behind.
func Check(path string) error {
	if IsStream(path) {
		return nil
	}
	temp, _, err := createBeside(path)
	if err != nil {
		return describe(path, err)
	}
	return describe(path, errors.Join(temp.Close(), os.Remove(temp.Name())))
}

// openDescriptor matches the names of streams that are open already. Replacing the file behind one would lose what
// the shell was asked to append to.
var openDescriptor = regexp.MustCompile(`^/(dev/std(out|err)|(dev|proc/self)/fd/\d+)$`)

// IsStream reports whether path is a device or a pipe, where a second Write adds to the first.
func IsStream(path string) bool {
	if openDescriptor.MatchString(path) {
		return true
	}
	info, err := os.Stat(path)
	return err == nil && !info.Mode().IsRegular() && !info.IsDir()
}

func writeStream(path string, content func(io.Writer) error) error {
	stream, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	return errors.Join(buffered(stream, content), stream.Close())
}

func replace(path string, content func(io.Writer) error) error {
	temp, target, err := createBeside(path)
	if err != nil {
		return err
	}
	renamed := false
	defer func() {
		if !renamed { // also if content panics; the first failure is the one to report
			_, _ = temp.Close(), os.Remove(temp.Name())
		}
	}()
	if err = buffered(temp, content); err == nil {
		err = temp.Sync()
	}
	if closeErr := temp.Close(); err == nil {
		err = closeErr
	}
	if err == nil {
		err = os.Rename(temp.Name(), target)
	}
	if renamed = err == nil; !renamed {
		return err
	}
	// Syncing the folder makes the new name last. Not every system can, and the content is whole either way.
	if folder, err := os.Open(filepath.Dir(target)); err == nil {
		_ = folder.Sync()
		_ = folder.Close()
	}
	return nil
}

// createBeside opens a new file in the folder of the file that path leads to, and names that file.
func createBeside(path string) (temp *os.File, target string, err error) {
	if target, err = followLinks(path); err != nil {
		return nil, "", err
	}
	old, err := os.Stat(target)
	switch {
	case err == nil && old.IsDir():
		return nil, "", errors.New("it is a folder")
	case err == nil && old.Mode().Perm()&0o222 == 0:
		return nil, "", errors.New("it is read-only")
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return nil, "", err
	}
	folder, _ := filepath.Split(target)
	temp, err = os.OpenFile(folder+".topstmin-"+rand.Text()[:10], os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, "", errors.New("its folder does not exist")
	}
	if err == nil && old != nil {
		_ = temp.Chmod(old.Mode().Perm()) // a FAT memory card has no permissions to keep
	}
	return temp, target, err
}

// followLinks differs from filepath.EvalSymlinks in that the file need not exist yet.
func followLinks(path string) (string, error) {
	for range maxLinks {
		next, err := os.Readlink(path)
		if err != nil {
			return path, nil //nolint:nilerr // not a link: this is the file
		}
		if !filepath.IsAbs(next) {
			folder, _ := filepath.Split(path)
			next = folder + next
		}
		path = next
	}
	return "", errors.New("too many levels of symbolic links")
}

func buffered(w io.Writer, content func(io.Writer) error) error {
	buffer := bufio.NewWriter(w)
	if err := content(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}

// describe names the user's path in place of the temporary one.
func describe(path string, err error) error {
	if err == nil {
		return nil
	}
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	} else if cause, ok := errors.AsType[*os.LinkError](err); ok {
		err = cause.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
