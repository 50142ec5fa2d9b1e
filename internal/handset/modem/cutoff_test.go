package modem

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"io"
	"net"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/umlab/umlab/api/v1alpha1"
	"github.com/umlab/umlab/internal/handset"
	"github.com/umlab/umlab/internal/scenario"
)

// uart is a scripted phone on a port that never goes, for tests in simulated time.
type uart struct {
	mu   sync.Mutex
	mute bool
	// stubborn is set if the end of a call does not end its refusal to go off.
	stubborn bool
	s7       string
	replies  map[string]string
	heard    []string
}

func (u *uart) with(do func()) {
	u.mu.Lock()
	defer u.mu.Unlock()
	do()
}

func (u *uart) answer(command string) (reply string) {
	u.with(func() {
		if u.mute {
			return
		}
		u.heard = append(u.heard, command)
		if value, ok := strings.CutPrefix(command, "ATS7="); ok {
			u.s7 = "0" + value
		}
		if command == "AT+CHUP" && !u.stubborn {
			delete(u.replies, "AT+CFUN=0")
		}
		queries := map[string]string{"AT+CMEE?": "+CMEE: 1\r\nOK", "ATS7?": cmp.Or(u.s7, "060") + "\r\nOK"}
		reply = "\r\n" + cmp.Or(u.replies[command], queries[command], "OK") + "\r\n"
	})
	return reply
}

// onUART returns a phone that has been on for five seconds.
func onUART(t *testing.T) (*uart, *Handset) {
	t.Helper()
	u := &uart{replies: map[string]string{}}
	d, err := New(&v1alpha1.ModemDriver{Address: "unused"})
	must(t, err)
	d.open = func(context.Context) (io.ReadWriteCloser, error) {
		ours, phones := net.Pipe()
		go func() {
			for r := bufio.NewReader(phones); ; {
				command, err := r.ReadString('\r')
				if err != nil {
					return
				}
				if reply := u.answer(strings.TrimSpace(command)); reply != "" {
					_, _ = io.WriteString(phones, reply)
				}
			}
		}()
		return ours, nil
	}
	h := open(t, d)
	must(t, h.Do(on))
	time.Sleep(5 * time.Second)
	return u, h
}

// A case gives up on a call before the driver does, and takes silence for good
// behaviour. So only Close can say that the phone was not there.
func TestAPhoneThatWasAwayIsReportedAtClose(t *testing.T) {
	for name, c := range map[string]struct {
		happen func(*uart, *Handset)
		words  string
	}{
		"the link dies": {words: "has not answered", happen: func(u *uart, h *Handset) {
			u.with(func() { u.mute = true })
			must(t, errors.Join(h.Do(enter(number)), h.Do(send)))
		}},
		"it loses a command while it restarts": {words: "has not answered AT+CLCC", happen: func(u *uart, _ *Handset) {
			u.with(func() { u.mute = true })
			time.Sleep(8 * time.Second)
			u.with(func() { u.mute = false })
		}},
		"it restarts and loses none": {words: "has restarted", happen: func(u *uart, _ *Handset) { u.with(func() { u.s7 = "" }) }},
		"the case then switches it off": {words: "has restarted", happen: func(u *uart, h *Handset) {
			u.with(func() { u.s7 = "" })
			h.ordered() // Not by Do, which might already report the error.
			h.actions <- off
		}},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				u, h := onUART(t)
				c.happen(u, h)
				time.Sleep(20 * time.Second)
				if err := h.Close(); !errors.Is(err, handset.ErrCutOff) || !strings.Contains(err.Error(), c.words) {
					t.Errorf("Close returned %v", err)
				}
			})
		})
	}
}

func TestAPhoneThatForgetsS7AtSwitchOffHasNotRestarted(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		u, h := onUART(t)
		must(t, h.Do(off))
		time.Sleep(time.Second)
		u.with(func() { u.s7 = "" })
		must(t, h.Do(on))
		time.Sleep(time.Second)
		must(t, h.Close())
	})
}

func TestAnActionThatThePhonePutsOffHasNotReachedIt(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		u, h := onUART(t)
		u.with(func() { u.replies["ATD"+number+";"] = "+CME ERROR: 14" })
		must(t, errors.Join(h.Do(enter(number)), h.Do(send)))
		time.Sleep(30 * time.Second)
		if h.Spoiled() == "" || !h.Busy() {
			t.Errorf("while its SIM is busy: spoiled %q, busy %t", h.Spoiled(), h.Busy())
		}
		u.with(func() { clear(u.replies) })
		time.Sleep(time.Minute)
		if h.Spoiled() != "" || h.Busy() {
			t.Errorf("long after: spoiled %q, busy %t", h.Spoiled(), h.Busy())
		}
		must(t, h.Close())
	})
}

func TestAPhoneThatRefusesToGoOff(t *testing.T) {
	for name, hangsUp := range map[string]bool{"until its call has ended": true, "at all": false} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				u, h := onUART(t)
				u.with(func() { u.replies["AT+CFUN=0"], u.stubborn = "+CME ERROR: 3", !hangsUp })
				err := h.Close()
				if !slices.Contains(u.heard, "AT+CHUP") || (err == nil) != hangsUp || errors.Is(err, handset.ErrLeftOn) == hangsUp || errors.Is(err, scenario.ErrUnsupported) {
					t.Errorf("Close returned %v after %q", err, u.heard)
				}
			})
		})
	}
}
