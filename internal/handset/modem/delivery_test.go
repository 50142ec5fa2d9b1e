package modem

import (
	"bufio"
	"context"
	"io"
	"net"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/umlab/umlab/api/v1alpha1"
)

// A case waits 30 s for CONNECT, and a command twice as long for its result. What
// comes back in between leaves no error, so the case must know whom it waited for.
func TestAStalledLinkIsNotTakenForAPhoneThatDoesNotAnswerItsCall(t *testing.T) {
	const stall = 45 * time.Second
	for name, c := range map[string]struct {
		echoes      bool
		link, phone time.Duration // how long each holds ATA up
		spoiled     bool
	}{
		"the link stalls":                  {echoes: true, link: stall, spoiled: true},
		"the phone dawdles":                {echoes: true, phone: stall},
		"a phone without its echo dawdles": {phone: stall},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				talk := func(conn net.Conn) {
					for u, r := new(uart), bufio.NewReader(conn); ; {
						command, err := r.ReadString('\r')
						if err != nil {
							return
						}
						if command == "ATA\r" {
							time.Sleep(c.link)
						}
						if c.echoes {
							_, _ = io.WriteString(conn, command)
						}
						if command == "ATA\r" {
							time.Sleep(c.phone)
						}
						_, _ = io.WriteString(conn, u.answer(strings.TrimSpace(command)))
					}
				}
				d, err := New(&v1alpha1.ModemDriver{Address: "unused", TimeoutSeconds: 60})
				must(t, err)
				d.open = func(context.Context) (io.ReadWriteCloser, error) {
					ours, phones := net.Pipe()
					go talk(phones)
					return ours, nil
				}
				h := open(t, d)
				must(t, h.Do(on))
				time.Sleep(5 * time.Second)
				must(t, h.Do(take))
				// Before and after the command has got through.
				for _, wait := range []time.Duration{30 * time.Second, 20 * time.Second} {
					if time.Sleep(wait); (h.Spoiled() != "") != c.spoiled {
						t.Errorf("after another %s: spoiled %q", wait, h.Spoiled())
					}
				}
				must(t, h.Close())
			})
		})
	}
}
