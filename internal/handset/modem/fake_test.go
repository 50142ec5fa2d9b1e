package modem

import (
	"bufio"
	"io"
	"net"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/umlab/umlab/api/v1alpha1"
	"github.com/umlab/umlab/internal/scenario"
)

// fake is a scripted phone on TCP. It echoes, and says OK to what it has no reply for.
type fake struct {
	address string

	mu sync.Mutex
	// replies has the lines, joined by |, that answer a command. See talk for those that act.
	replies map[string]string
	heard   []string
	conn    net.Conn
	// dead is set while it has no power, and drops every connection.
	dead, mute, noEcho bool
}

func newFake(t *testing.T, replies map[string]string) *fake {
	l, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	f := &fake{address: l.Addr().String(), replies: map[string]string{
		"AT+CMEE?": "+CMEE: 1|OK", "AT+CGMI": "Acme|OK", "AT+CGMM": "+CPIN: READY|M1|OK", "AT+CGMR": "Revision: R7|OK",
	}}
	for command, reply := range replies {
		f.replies[command] = reply
	}
	t.Cleanup(func() { _ = l.Close(); f.power(false) })
	go func() {
		for {
			conn, err := l.Accept()
			if err != nil {
				return
			}
			f.with(func() {
				if f.conn = conn; f.dead {
					_ = conn.Close()
				}
			})
			go f.talk(conn)
		}
	}()
	return f
}

func (f *fake) with(do func()) {
	f.mu.Lock()
	defer f.mu.Unlock()
	do()
}

func (f *fake) talk(conn net.Conn) {
	for in := bufio.NewReader(conn); ; {
		line, err := in.ReadString('\r')
		if err != nil {
			_ = conn.Close()
			return
		}
		f.with(func() {
			command := strings.TrimSpace(line)
			if f.heard = append(f.heard, command); f.mute {
				return
			}
			if !f.noEcho {
				_, _ = io.WriteString(conn, line)
			}
			reply, ok := f.replies[command]
			if !ok {
				reply = "OK"
			}
			for line := range strings.SplitSeq(reply, "|") {
				switch line {
				case "(drop)":
					_ = conn.Close()
				case "(once)":
					delete(f.replies, command)
				default:
					_, _ = io.WriteString(conn, "\r\n"+line+"\r\n")
				}
			}
		})
	}
}

func (f *fake) say(line string) { f.with(func() { _, _ = io.WriteString(f.conn, "\r\n"+line+"\r\n") }) }

func (f *fake) reply(command, lines string) { f.with(func() { f.replies[command] = lines }) }

func (f *fake) note(event string) { f.with(func() { f.heard = append(f.heard, event) }) }

func (f *fake) power(on bool) {
	f.with(func() {
		if f.dead = !on; f.dead && f.conn != nil {
			_ = f.conn.Close()
		}
	})
}

// deeds returns what it has heard, but for queries and the settings of the port.
func (f *fake) deeds() (deeds []string) {
	f.with(func() {
		deeds = slices.DeleteFunc(slices.Clone(f.heard), func(c string) bool {
			return strings.HasSuffix(c, "?") || slices.ContainsFunc(
				[]string{"ATQ0", "AT+CMEE", "AT+COLP", "AT+CGM", "AT+CGSN", "ATS7", "AT+CLCC", "AT+CREG", "AT+COPS=3"},
				func(prefix string) bool { return strings.HasPrefix(c, prefix) })
		})
	})
	return deeds
}

func (f *fake) driver(t *testing.T, spec v1alpha1.ModemDriver) *Driver {
	t.Helper()
	spec.Address = f.address
	d, err := New(&spec)
	if err != nil {
		t.Fatal(err)
	}
	d.lookTime, d.probeTime, d.partingTime = time.Millisecond, time.Minute, 0
	return d
}

func open(t *testing.T, d *Driver) *Handset {
	t.Helper()
	h, err := d.Open(t.Context(), 1)
	if err != nil {
		t.Fatal(err)
	}
	return h.(*Handset)
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for start := time.Now(); !holds(); time.Sleep(200 * time.Microsecond) {
		if time.Since(start) > time.Minute {
			t.Fatal("still waiting for " + what)
		}
	}
}

// do carries out actions to their end, and returns what has gone wrong.
func do(t *testing.T, h *Handset, actions ...scenario.Action) error {
	t.Helper()
	// Each starts when the one before has ended, and this one does nothing.
	for _, a := range append(actions, scenario.Action{Kind: scenario.Enter, Digits: "0"}) {
		if err := h.Do(a); err != nil {
			return err
		}
	}
	eventually(t, "the actions", func() (idle bool) {
		h.change(func() { idle = len(h.waiting) == 0 })
		return idle || h.ctx.Err() != nil
	})
	_, err := h.Exchange(nil, nil)
	return err
}

// freshAlerting is Alerting after a look that has begun since the call.
func freshAlerting(t *testing.T, h *Handset) (bool, error) {
	t.Helper()
	for range 2 {
		since := time.Now()
		eventually(t, "a look at the calls", func() (fresh bool) {
			h.change(func() { fresh = h.lookedAt.After(since) })
			return fresh || h.ctx.Err() != nil
		})
	}
	return h.Alerting()
}

var (
	on     = scenario.Action{Kind: scenario.PowerOn}
	off    = scenario.Action{Kind: scenario.PowerOff}
	send   = scenario.Action{Kind: scenario.Call}
	take   = scenario.Action{Kind: scenario.Answer}
	hangUp = scenario.Action{Kind: scenario.HangUp}
	noSIM  = scenario.Action{Kind: scenario.RemoveSIM}
)

func enter(digits string) scenario.Action {
	return scenario.Action{Kind: scenario.Enter, Digits: digits}
}

func choose(network string) scenario.Action {
	return scenario.Action{Kind: scenario.SelectNetwork, Digits: network}
}
