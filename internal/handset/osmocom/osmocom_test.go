package osmocom

import (
	"errors"
	"fmt"
	"net"
	"net/netip"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/umlab/umlab/api/v1alpha1"
	"github.com/umlab/umlab/internal/scenario"
	"github.com/umlab/umlab/phy"
	"github.com/umlab/umlab/phy/trx"
)

// impatience is the driver's patience where a test has it wait in vain.
const impatience = 2 * time.Second

func wantError(t *testing.T, err, kind error, text string) {
	t.Helper()
	for _, k := range []error{scenario.ErrCrashed, scenario.ErrUnsupported} {
		if errors.Is(err, k) != errors.Is(kind, k) {
			t.Errorf("the error %q is not of the kind %v", err, kind)
		}
	}
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("the error is %q, want %q in it", err, text)
	}
}

func TestNewRefusesWhatCannotWork(t *testing.T) {
	spec := sampleSpec(t)
	_, err := New(&v1alpha1.OsmocomDriver{Image: "osmocombb"}, scenario.Declared(spec))
	wantError(t, err, nil, "osmocom.address is needed")
	spec.SIM.Algorithm = v1alpha1.XOR
	_, err = New(spec.Osmocom, scenario.Declared(spec))
	wantError(t, err, nil, "sim.algorithm is XOR")
}

func TestActions(t *testing.T) {
	p := newPeer(t)
	p.driver.ms.PICS.ImmediateConnect, p.driver.ms.PICS.Bands = true, []v1alpha1.Band{v1alpha1.PCS1900}
	typed := p.script(map[string]string{
		"show running-config": "ms 1\r\n layer2-socket /run/l2\r\nms umlab-old\r\n layer2-socket /run/other",
		"show subscriber":     " Status: U1_UPDATED  IMSI attached  TMSI 0x0a0b0c0d\r\n         LAI: 001-01-4369  (Test, Test)",
		"rplmn":               "You must restart MS 'umlab-test' ('shutdown / no shutdown') for change to take effect!",
		"call":                "\r\n% (MS umlab-test)\r\n% No active call",
	})
	h := p.open()
	p.command("CMD ECHO")
	for _, a := range []scenario.Action{
		{Kind: scenario.Answer}, {Kind: scenario.SelectNetwork, Digits: "00102"}, {Kind: scenario.PowerOn},
		{Kind: scenario.Enter, Digits: "112"}, {Kind: scenario.Call}, {Kind: scenario.HangUp}, {Kind: scenario.Answer},
		{Kind: scenario.SelectNetwork}, {Kind: scenario.PowerOff}, {Kind: scenario.PowerOn}, {Kind: scenario.RemoveSIM},
	} {
		must(t, h.Do(a))
	}
	_, err := h.Display()
	wantError(t, err, scenario.ErrUnsupported, "no display")
	must(t, h.Close())

	commands := <-typed
	rest := commands
	for _, want := range []string{
		"no ms umlab-old", "ms umlab-test create", "layer2-socket /run/l2", "imei 004401234567890", "auto-answer", "no p-gsm", "pcs",
		"network-selection-mode manual", "no shutdown", "network select umlab-test 001 02 force",
		"call umlab-test emergency", "call umlab-test hangup", "call umlab-test answer", "network-selection-mode auto",
		"rplmn 001 01 0x1111 0x0a0b0c0d", "shutdown", "no shutdown", "sim none", "sim remove umlab-test", "no ms umlab-test",
	} {
		for len(rest) > 0 && rest[0] != want {
			rest = rest[1:]
		}
		if len(rest) == 0 {
			t.Fatalf("%q is missing or out of turn in %q", want, commands)
		}
	}
	if n := strings.Count(fmt.Sprint(commands), "call umlab-test answer"); n != 1 {
		t.Errorf("%d calls were answered, of which one with the MS off", n)
	}
}

func TestOpenNamesTheCause(t *testing.T) {
	for name, c := range map[string]struct {
		replies map[string]string
		kind    error
		text    string
	}{
		"no socket":       {map[string]string{"show running-config": "line vty"}, nil, "no MS whose layer2-socket"},
		"refused setting": {map[string]string{"io-handler": "% Unknown command."}, nil, `"io-handler loopback" with "% Unknown command."`},
		"exit":            {map[string]string{"sim test": hangUp}, scenario.ErrCrashed, "imei 004401234567890"},
		"hang":            {map[string]string{"enable": hang}, scenario.ErrCrashed, "no prompt"},
		"endless text":    {map[string]string{"enable": strings.Repeat("x", maxReply)}, scenario.ErrCrashed, "without end"},
	} {
		t.Run(name, func(t *testing.T) {
			p := newPeer(t)
			if name == "hang" {
				p.driver.patience = impatience
			}
			p.script(c.replies)
			_, err := p.driver.Open(t.Context(), 0)
			wantError(t, err, c.kind, c.text)
		})
	}
}

func TestAWrongAddressIsNoCrash(t *testing.T) {
	p := newPeer(t)
	p.driver.patience = impatience / 4
	_, err := p.driver.Open(t.Context(), 0)
	wantError(t, err, nil, "does not show the prompt")

	gone, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	must(t, gone.Close())
	p.driver.address = gone.Addr().String()
	_, err = p.driver.Open(t.Context(), 0)
	wantError(t, err, nil, "does not listen at osmocom.address")
}

func TestATakenPortIsNamed(t *testing.T) {
	p := newPeer(t)
	p.driver.trxPort += userPorts
	p.script(nil)
	_, err := p.driver.Open(t.Context(), 0)
	wantError(t, err, nil, "osmocom.trxPort")
}

func TestTroubleDuringAVariant(t *testing.T) {
	tune := func(p *peer) {
		for _, command := range tuneIn {
			p.command(command)
		}
	}
	for name, c := range map[string]struct {
		replies map[string]string
		trxcon  func(*peer)
		waits   bool
		kind    error
		text    string
	}{
		"mobile exits":        {map[string]string{"no shutdown": hangUp}, func(*peer) {}, false, scenario.ErrCrashed, "telnet connection"},
		"trxcon is elsewhere": {nil, func(*peer) {}, true, nil, "--trx-remote"},
		"trxcon hangs":        {nil, tune, true, scenario.ErrCrashed, "has not answered a burst"},
		"unknown command":     {nil, func(p *peer) { p.command("CMD RFMUTE 1") }, false, scenario.ErrUnsupported, "CMD RFMUTE 1"},
		"bad command":         {nil, func(p *peer) { must(p.t, p.control.send([]byte("hello"))) }, false, scenario.ErrCrashed, "a command that cannot be read"},
		"bad burst": {nil, func(p *peer) {
			tune(p)
			must(p.t, p.data.send([]byte{0}))
		}, false, scenario.ErrCrashed, "a burst that cannot be read"},
	} {
		t.Run(name, func(t *testing.T) {
			p := newPeer(t)
			if c.waits {
				p.driver.patience = impatience
			}
			p.script(c.replies)
			h := p.open()
			must(t, h.Do(scenario.Action{Kind: scenario.PowerOn}))
			c.trxcon(p)
			tick := phy.Tick(-1)
			wantError(t, eventually(t, func() error {
				tick++
				_, err := h.Exchange([]phy.Air{*cellAir(tick, cellLevel)}, nil)
				return err
			}), c.kind, c.text)
			must(t, h.Close())
		})
	}
}

// stalling is a socket whose first read finds its deadline long past.
type stalling struct {
	socket
	once sync.Once
}

func (s *stalling) ReadFromUDPAddrPort(b []byte) (int, netip.AddrPort, error) {
	s.once.Do(func() { time.Sleep(answerTime + recheckTime) })
	return s.socket.ReadFromUDPAddrPort(b)
}

func TestAStallLosesNoBurstThatHasArrived(t *testing.T) {
	p := newPeer(t)
	p.script(nil)
	h := p.open()
	data := h.(*mobile).radio.data
	data.socket = &stalling{socket: data.socket}
	for _, command := range tuneIn {
		p.command(command)
	}
	answer := trx.Transmit{Header: trx.Header{Frame: syncFrame.Add(advance)}, Bits: phy.AccessBurst()}
	must(t, p.data.send(answer.Append(nil)))
	sent, err := h.Exchange([]phy.Air{*cellAir(0, cellLevel), *cellAir(1, cellLevel), *cellAir(2, cellLevel)}, nil)
	if err != nil || len(sent) != 1 || sent[0].Bits != answer.Bits {
		t.Errorf("sent %v, %v", sent, err)
	}
	must(t, h.Close())
}

func TestCloseReportsACrashThatNobodySaw(t *testing.T) {
	p := newPeer(t)
	p.script(map[string]string{"show ms": hangUp})
	wantError(t, p.open().Close(), scenario.ErrCrashed, "telnet connection")
}

func TestAnMSInACallIsNotDeleted(t *testing.T) {
	p := newPeer(t)
	p.driver.patience = impatience
	typed := p.script(map[string]string{"show ms": "MS 'umlab-test' is up\r\n  call control state: ACTIVE"})
	wantError(t, p.open().Close(), scenario.ErrCrashed, "does not end its call")
	if commands := fmt.Sprint(<-typed); strings.Contains(commands, "no ms") {
		t.Errorf("the commands were %s", commands)
	}
}

func TestStrangersAreIgnored(t *testing.T) {
	p := newPeer(t)
	p.script(nil)
	h := p.open()
	stranger, err := net.Dial("udp", p.control.peer.String())
	must(t, err)
	fmt.Fprint(stranger, "nonsense")
	must(t, errors.Join(stranger.Close(), same(p.command("CMD ECHO"), "RSP ECHO 0"), h.Close()))
}

func TestAMeasurementTakesTime(t *testing.T) {
	p := newPeer(t)
	p.script(nil)
	h := p.open()
	const channels = 124
	start := time.Now()
	for range channels {
		p.command("CMD MEASURE 939000")
	}
	if took := time.Since(start); took < channels*time.Millisecond {
		t.Errorf("a band was searched in %v", took)
	}
	must(t, h.Close())
}
