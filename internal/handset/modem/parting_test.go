package modem

import (
	"context"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"testing"
	"time"

	"github.com/umlab/umlab/api/v1alpha1"
	"github.com/umlab/umlab/internal/handset"
)

// relayed returns the driver of a phone whose power comes through a relay.
func relayed(t *testing.T, f *fake) *Driver {
	board := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		f.note(string(body))
		f.power(string(body) == "on")
	}))
	t.Cleanup(board.Close)
	return f.driver(t, v1alpha1.ModemDriver{Actions: v1alpha1.ModemActions{PowerOn: hook(board.URL, "on"), PowerOff: hook(board.URL, "off")}})
}

func TestAPhoneFromThePluginIsLeftWithPower(t *testing.T) {
	for _, c := range []struct {
		allotted, stopped bool
		deeds             []string
	}{
		{deeds: []string{"on", "off"}},
		{allotted: true, deeds: []string{"on", "off", "on", "AT+CFUN=0"}},
		{allotted: true, stopped: true, deeds: []string{"on", "off", "on", "AT+CFUN=0"}},
	} {
		f := newFake(t, nil)
		d := relayed(t, f)
		d.allotted, d.partingTime = c.allotted, time.Minute
		must(t, d.Close()) // A run that has played nothing leaves the phone alone.
		run, stop := context.WithCancel(t.Context())
		h, err := d.Open(run, 1)
		must(t, err)
		must(t, h.Close())
		if c.stopped {
			stop()
		}
		must(t, d.Close())
		stop()
		f.mustHaveDone(t, c.deeds...)
	}
}

func TestAPhoneThatKeepsItsRadioOnAfterTheRunIsReported(t *testing.T) {
	d := relayed(t, newFake(t, map[string]string{"AT+CFUN=0": "+CME ERROR: 3"}))
	d.allotted = true
	must(t, open(t, d).Close())
	if err := d.Close(); !errors.Is(err, handset.ErrLeftOn) {
		t.Errorf("got %v", err)
	}
}

func TestOnlyAPortFromThePluginIsAllotted(t *testing.T) {
	for _, given := range []string{"", "/dev/umlab-modem"} {
		t.Setenv(PortVariable, given)
		d, err := New(&v1alpha1.ModemDriver{Port: "/dev/ttyUSB2"})
		if must(t, err); d.allotted != (given != "") {
			t.Errorf("with %q, allotted is %t", given, d.allotted)
		}
	}
}

func TestAnotherPhoneOnThePortIsLeftAlone(t *testing.T) {
	f := newFake(t, map[string]string{"AT+CGSN": "004401234567895|OK"})
	h := open(t, relayed(t, f))
	f.reply("AT+CGSN", `+CGSN: "0044012345678901"|OK`) // The same one, with its software version.
	must(t, do(t, h, on, off))
	f.reply("AT+CGSN", "004401999999990|OK")
	if err := do(t, h, on, enter(number), send); !errors.Is(err, errOtherPhone) {
		t.Errorf("got %v", err)
	}
	must(t, h.Close())
	f.mustHaveDone(t, "on", "off", "on", "off", "on", "off")
}
