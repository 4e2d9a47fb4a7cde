package record

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestTheProcessorIsNamed(t *testing.T) {
	for info, want := range map[string]string{
		"processor\t: 0\nmodel\t\t: 17\nmodel name\t: AMD EPYC 9654\n\n":                 "AMD EPYC 9654",
		"model name\t: ARMv7 Processor rev 4\n\nModel\t\t: Raspberry Pi 3 Model B\n":     "Raspberry Pi 3 Model B",
		"processor\t: 0\nCPU implementer\t: 0x41\nCPU variant\t: 0x3\nCPU part\t: 0xd0c": "ARM implementer 0x41, part 0xd0c",
		"": "",
	} {
		assert.Equal(t, want, processorIn(info))
	}
}
