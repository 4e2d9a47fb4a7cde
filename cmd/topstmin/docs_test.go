//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A block is a fenced block of a page, with the comment on the line before it. docs/releases.md lists the comments.
type block struct{ directive, language, body string }

var fence = regexp.MustCompile("(?ms)(?:^ *<!-- ([^\n]*?) -->\n+)?^ *```(\\w*)\n(.*?)^ *```$")

func pages(t *testing.T) []string {
	t.Helper()
	paths, err := filepath.Glob(checkout + "/docs/*.md")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	return append(paths, checkout+"/README.md")
}

func TestCommandsInTheDocs(t *testing.T) {
	if testing.Short() {
		t.Skip("runs every command of the manual")
	}
	bin := t.TempDir()
	require.NoError(t, os.Symlink(executable(t), filepath.Join(bin, "topstmin")))
	t.Setenv("PATH", bin+string(os.PathListSeparator)+os.Getenv("PATH"))
	for _, page := range pages(t) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			folder := t.TempDir()
			for _, name := range []string{"examples", "testdata"} {
				require.NoError(t, os.CopyFS(filepath.Join(folder, name), os.DirFS(filepath.Join(checkout, name))))
			}
			for _, match := range fence.FindAllStringSubmatch(contentOf(t, page), -1) {
				block{match[1], match[2], match[3]}.check(t, folder)
			}
		})
	}
}

func (b block) check(t *testing.T, folder string) {
	word, rest, _ := strings.Cut(b.directive, " ")
	code := 0
	switch word {
	case "":
	case "file":
		require.NoError(t, os.WriteFile(filepath.Join(folder, rest), []byte(b.body), 0o644))
		return
	case "from":
		assert.Contains(t, withoutIndents(contentOf(t, filepath.Join(checkout, rest))), withoutIndents(b.body), "not an excerpt of %s", rest)
		return
	case "not":
		assert.Regexp(t, `^run: \S`, rest, "a block that is not run says why")
		checkFlagsExist(t, b.body)
		return
	case "needs":
		for program := range strings.FieldsSeq(rest) {
			if _, err := exec.LookPath(program); err != nil {
				t.Logf("a block is skipped: %v", err)
				checkFlagsExist(t, b.body)
				return
			}
		}
	case "exit":
		var err error
		code, err = strconv.Atoi(rest)
		require.NoError(t, err)
	default:
		t.Fatalf("unknown comment before a block: %q", b.directive)
	}
	switch b.language {
	case "sh", "console":
		b.run(t, folder, code)
	case "", "bash", "shell":
		assert.NotRegexp(t, `(?m)^(\$ )?topstmin `, b.body, "commands belong in an sh or a console block")
	}
}

func (b block) run(t *testing.T, folder string, code int) {
	script, shown := b.body, ""
	if b.language == "console" {
		script, shown = splitSession(b.body)
	}
	cmd := process(t, "bash", "-e", "-o", "pipefail", "-c", strings.ReplaceAll(script, "go run ./cmd/topstmin", "topstmin"))
	cmd.Dir = folder
	got := finish(t, cmd)
	require.Equal(t, code, got.code, "%s\n%s", script, got.stderr)
	if b.language == "console" {
		pattern := strings.ReplaceAll(regexp.QuoteMeta(strings.TrimSpace(shown)), `\.\.\.`, ".*")
		assert.Regexp(t, "(?s)^"+pattern+"$", strings.TrimSpace(got.stdout), script)
	}
}

// splitSession parts the lines that follow a prompt from the output that is shown.
func splitSession(session string) (script, shown string) {
	for line := range strings.Lines(session) {
		if command, prompted := strings.CutPrefix(line, "$ "); prompted || strings.HasSuffix(script, "\\\n") {
			script += command
		} else {
			shown += line
		}
	}
	return script, shown
}

func withoutIndents(text string) string {
	return regexp.MustCompile(`(?m)^[ \t]+`).ReplaceAllString(text, "")
}

var invocation = regexp.MustCompile(`(?m)(?:^|[ /'"])topstmin ([a-z][^|;&#\n'"]*)`)

// checkFlagsExist is the least that is asked of commands that cannot be run.
func checkFlagsExist(t *testing.T, script string) {
	t.Helper()
	for _, match := range invocation.FindAllStringSubmatch(strings.ReplaceAll(script, "\\\n", " "), -1) {
		cmd, words, err := newRootCommand().Find(strings.Fields(match[1]))
		require.NoError(t, err, match[0])
		cmd.InitDefaultHelpFlag()
		for _, word := range words {
			if name, isFlag := strings.CutPrefix(word, "--"); isFlag {
				name, _, _ = strings.Cut(name, "=")
				assert.NotNil(t, cmd.Flag(name), "%s has no flag %s", cmd.CommandPath(), word)
			}
		}
	}
}

func TestExamplesInTheHelpUseRealFlags(t *testing.T) {
	for _, cmd := range allCommands(newRootCommand()) {
		checkFlagsExist(t, cmd.Example)
	}
}

func TestLinksInTheDocs(t *testing.T) {
	link := regexp.MustCompile(`\]\(([\w./-]+)(#[\w-]+)?\)`)
	readme := contentOf(t, checkout+"/README.md")
	for _, page := range pages(t) {
		if name := filepath.Base(page); name != "README.md" {
			assert.True(t, strings.Contains(readme, "(docs/"+name+")"), "the README does not list %s", name)
		}
		for _, match := range link.FindAllStringSubmatch(fence.ReplaceAllString(contentOf(t, page), ""), -1) {
			_, err := os.Stat(filepath.Join(filepath.Dir(page), match[1]))
			assert.NoError(t, err, "a link in %s", page)
		}
	}
}
