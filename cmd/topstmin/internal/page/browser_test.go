//go:build unix

package page

import (
	"bufio"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// patience is how long the browser may take over one step before the test fails instead of hanging.
const patience = 2 * time.Minute

// A browser is a Chromium with one tab, which is driven by the DevTools protocol over a pair of pipes.
type browser struct {
	commands, pipe *os.File
	replies        *bufio.Reader
	session        string
	lastID         int
	// events holds the parameters of those that have come since the page was opened, by their name.
	events map[string][]string
}

type object = map[string]any

// startBrowser skips the test where there is no chromium on the PATH.
func startBrowser(t *testing.T) *browser {
	t.Helper()
	program, err := exec.LookPath("chromium")
	if err != nil || testing.Short() {
		t.Skip("needs chromium, and takes seconds")
	}
	cmd := exec.Command(program, "--headless", "--remote-debugging-pipe", "--user-data-dir="+t.TempDir(), "--disable-gpu", "--disable-quic",
		"--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-dev-shm-usage")
	if os.Geteuid() == 0 {
		cmd.Args = append(cmd.Args, "--no-sandbox") // As root it does not start otherwise.
	}
	theirCommands, commands, err := os.Pipe()
	require.NoError(t, err)
	replies, theirReplies, err := os.Pipe()
	require.NoError(t, err)
	cmd.ExtraFiles, cmd.SysProcAttr = []*os.File{theirCommands, theirReplies}, &syscall.SysProcAttr{Setpgid: true}
	require.NoError(t, cmd.Start())
	theirCommands.Close()
	theirReplies.Close()
	t.Cleanup(func() {
		_ = syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL)
		_ = cmd.Wait()
		commands.Close()
		replies.Close()
	})

	b := &browser{commands: commands, pipe: replies, replies: bufio.NewReader(replies), events: map[string][]string{}}
	target := b.call(t, "Target.createTarget", object{"url": "about:blank"})["targetId"]
	b.session = b.call(t, "Target.attachToTarget", object{"targetId": target, "flatten": true})["sessionId"].(string)
	for _, domain := range []string{"Page", "Network", "Runtime", "Log"} {
		b.call(t, domain+".enable", object{})
	}
	b.call(t, "Emulation.setFocusEmulationEnabled", object{"enabled": true})
	return b
}

// receive reads one message. It keeps an event, and returns a reply.
func (b *browser) receive(t *testing.T) (id int, reply object) {
	t.Helper()
	require.NoError(t, b.pipe.SetReadDeadline(time.Now().Add(patience)))
	text, err := b.replies.ReadBytes(0)
	require.NoError(t, err)
	var message struct {
		ID            int
		Method        string
		Params        json.RawMessage
		Result, Error object
	}
	require.NoError(t, json.Unmarshal(text[:len(text)-1], &message))
	require.Nil(t, message.Error)
	b.events[message.Method] = append(b.events[message.Method], string(message.Params))
	return message.ID, message.Result
}

func (b *browser) call(t *testing.T, method string, params object) object {
	t.Helper()
	b.lastID++
	message := object{"id": b.lastID, "method": method, "params": params}
	if b.session != "" {
		message["sessionId"] = b.session
	}
	text, err := json.Marshal(message)
	require.NoError(t, err)
	_, err = b.commands.Write(append(text, 0))
	require.NoError(t, err)
	for {
		if id, reply := b.receive(t); id == b.lastID {
			return reply
		}
	}
}

// A device is what a page is opened on.
type device struct {
	width     int
	noScripts bool
}

var desk, phone = device{width: 1440}, device{width: 360}

// open loads a page from a file. When the test ends, it must have asked for nothing else and reported no error.
func (b *browser) open(t *testing.T, page, fragment string, on device) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "plan.html")
	require.NoError(t, os.WriteFile(path, []byte(page), 0o644))
	b.call(t, "Emulation.setDeviceMetricsOverride", object{"width": on.width, "height": 900, "deviceScaleFactor": 1, "mobile": false})
	b.call(t, "Emulation.setScriptExecutionDisabled", object{"value": on.noScripts})
	clear(b.events)
	b.call(t, "Page.navigate", object{"url": "file://" + path + fragment})
	for b.events["Page.loadEventFired"] == nil {
		b.receive(t)
	}
	t.Cleanup(func() {
		b.eval(t, "0")
		require.Len(t, b.events["Network.requestWillBeSent"], 1, "the file itself")
		for _, event := range []string{"Runtime.exceptionThrown", "Runtime.consoleAPICalled", "Log.entryAdded", "Page.javascriptDialogOpening"} {
			require.Empty(t, b.events[event])
		}
	})
}

// eval returns the value of a JavaScript expression, in which $ and $$ select elements. It works with scripts off too.
func (b *browser) eval(t *testing.T, expression string) any {
	t.Helper()
	reply := b.call(t, "Runtime.evaluate", object{"expression": expression, "includeCommandLineAPI": true, "returnByValue": true, "awaitPromise": true})
	require.Nil(t, reply["exceptionDetails"], expression)
	return reply["result"].(object)["value"]
}

// shown returns the text of each element that a selector matches and that is in view.
func (b *browser) shown(t *testing.T, selector string) []string {
	t.Helper()
	texts := []string{}
	for _, text := range b.eval(t, "$$(`"+selector+"`).filter(e => e.checkVisibility()).map(e => e.innerText)").([]any) {
		texts = append(texts, text.(string))
	}
	return texts
}

// settle waits for the events that an input has queued, such as the change of a fragment.
func (b *browser) settle(t *testing.T) {
	t.Helper()
	b.eval(t, "new Promise(done => requestAnimationFrame(() => setTimeout(done)))")
}

func (b *browser) click(t *testing.T, selector string) {
	t.Helper()
	at := b.eval(t, "{ const e = $(`"+selector+"`); e.scrollIntoView({block: 'center'}); const r = e.getBoundingClientRect(); [r.x + r.width/2, r.y + r.height/2] }").([]any)
	for _, kind := range []string{"mousePressed", "mouseReleased"} {
		b.call(t, "Input.dispatchMouseEvent", object{"type": kind, "x": at[0], "y": at[1], "button": "left", "clickCount": 1})
	}
	b.settle(t)
}

func (b *browser) press(t *testing.T, keys ...string) {
	t.Helper()
	for _, key := range keys {
		code, text := map[string]int{"Tab": 9, "Enter": 13, "ArrowDown": 40}[key], map[string]string{"Enter": "\r"}[key]
		b.call(t, "Input.dispatchKeyEvent", object{"type": "keyDown", "key": key, "windowsVirtualKeyCode": code, "text": text})
		b.call(t, "Input.dispatchKeyEvent", object{"type": "keyUp", "key": key, "windowsVirtualKeyCode": code})
		b.settle(t)
	}
}
