package textio

import (
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

func TestEveryWayOfSavingReadsTheSame(t *testing.T) {
	for name, saved := range map[string]string{
		"plain":            "aZü\nb\n",
		"BOM":              "\xef\xbb\xbfaZü\nb\n",
		"CRLF":             "aZü\r\nb\r\n",
		"CR":               "aZü\rb\r",
		"Latin-1":          "aZ\xfc\nb\n",
		"UTF-16LE":         "\xff\xfea\x00Z\x00\xfc\x00\r\x00\n\x00b\x00\n\x00",
		"UTF-16BE":         "\xfe\xff\x00a\x00Z\x00\xfc\x00\n\x00b\x00\n",
		"UTF-16LE, no BOM": "a\x00Z\x00\xfc\x00\n\x00b\x00\n\x00",
	} {
		got, err := io.ReadAll(NewReader(iotest.OneByteReader(strings.NewReader(saved))))
		if err != nil || string(got) != "aZü\nb\n" {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}
