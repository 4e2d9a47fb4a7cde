package record

import (
	"os"
	"os/exec"
	"runtime"
	"strings"
	"sync"

	"github.com/topstmin/topstmin/internal/version"
)

// Origin is the build and the machine that made a run. Runs under one label may differ in it, as the shards of a cluster
// do. It is zero in the logs of earlier releases.
type Origin struct {
	Build     string `json:"build,omitempty"`    // topstmin's version
	Platform  string `json:"platform,omitempty"` // Go's version, the system and the architecture
	Processor string `json:"processor,omitempty"`
	Cores     int    `json:"cores,omitempty"`
}

// Here returns the origin of this program's runs.
func Here() Origin {
	return Origin{
		Build: version.String(), Platform: runtime.Version() + " " + runtime.GOOS + "/" + runtime.GOARCH,
		Processor: processor(), Cores: runtime.NumCPU(),
	}
}

// processor returns "" where the system does not name it.
var processor = sync.OnceValue(func() string {
	switch runtime.GOOS {
	case "windows":
		return os.Getenv("PROCESSOR_IDENTIFIER")
	case "darwin":
		name, _ := exec.Command("/usr/sbin/sysctl", "-n", "machdep.cpu.brand_string").Output()
		return strings.TrimSpace(string(name))
	}
	info, _ := os.ReadFile("/proc/cpuinfo")
	return processorIn(string(info))
})

// processorIn reads Linux's /proc/cpuinfo. On ARM that names the board, or only the numbers of the maker and the core.
func processorIn(info string) string {
	values := map[string]string{}
	for line := range strings.Lines(info) {
		key, value, _ := strings.Cut(line, ":")
		values[strings.TrimSpace(key)] = strings.TrimSpace(value)
	}
	for _, key := range []string{"Model", "model name"} {
		if values[key] != "" {
			return values[key]
		}
	}
	if part := values["CPU part"]; part != "" {
		return "ARM implementer " + values["CPU implementer"] + ", part " + part
	}
	return ""
}
