package modem

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/umlab/umlab/api/v1alpha1"
	"github.com/umlab/umlab/internal/scenario"
)

const number = "0123456789"

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// mustSay checks the words of an error, and that it leads to Inconclusive or else to Error.
func mustSay(t *testing.T, err error, inconclusive bool, words string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), words) || errors.Is(err, scenario.ErrUnsupported) != inconclusive || errors.Is(err, scenario.ErrCrashed) {
		t.Errorf("got %v; want %q, inconclusive: %t", err, words, inconclusive)
	}
}

func (f *fake) mustHaveDone(t *testing.T, deeds ...string) {
	t.Helper()
	if diff := cmp.Diff(deeds, f.deeds()); diff != "" {
		t.Error(diff)
	}
}

func TestTheStandardCommands(t *testing.T) {
	for _, noEcho := range []bool{false, true} {
		f := newFake(t, map[string]string{"AT+RAT=GSM": "+CME ERROR: 14|(once)"})
		f.with(func() { f.noEcho = noEcho })
		d := f.driver(t, v1alpha1.ModemDriver{Setup: []v1alpha1.ATCommand{"AT+RAT=GSM"}})
		h := open(t, d)
		if got := h.Traits(); got.Software != "Acme M1 R7" || !got.RealTime || !got.PowerUnknown {
			t.Errorf("traits: %+v", got)
		}
		must(t, do(t, h, enter(number), send, take, off, choose("00102"), on, on, enter(number), send, hangUp, take, choose(""), choose("001-03")))
		must(t, h.Close())
		f.reply("AT+COPS?", "+COPS: 1|OK")
		h = open(t, d)
		must(t, do(t, h, on, off))
		must(t, h.Close())
		f.mustHaveDone(t, "AT+CFUN=0",
			"AT+CFUN=1", "AT+RAT=GSM", "AT+RAT=GSM", `AT+COPS=1,2,"00102"`, "ATD0123456789;", "AT+CHUP", "ATA", "AT+COPS=0", `AT+COPS=1,2,"00103"`, "AT+CFUN=0",
			"AT+CFUN=1", "AT+RAT=GSM", "AT+COPS=0", "AT+CFUN=0")
	}
}

func TestGPRS(t *testing.T) {
	f := newFake(t, map[string]string{"AT+CGATT=1": "+CME ERROR: 30|(once)", "AT+CGACT=1,1": "+CME ERROR: 133"})
	h := open(t, f.driver(t, v1alpha1.ModemDriver{Actions: v1alpha1.ModemActions{Detach: &v1alpha1.ModemAction{AT: "AT+OWN"}}}))
	activate := scenario.Action{Kind: scenario.ActivateContext, Context: 4}
	must(t, do(t, h, scenario.Action{Kind: scenario.Attach}, on, activate,
		scenario.Action{Kind: scenario.DeactivateContext}, scenario.Action{Kind: scenario.Detach}, off, on))
	f.mustHaveDone(t, "AT+CFUN=0", "AT+CFUN=1", "AT+CGATT=1", "AT+CGATT=1", `AT+CGDCONT=1,"IP","test","192.0.2.2"`, "AT+CGQREQ=1,2,4,3,6,16",
		"AT+CGACT=1,1", "AT+CGACT=0,1", "AT+OWN", "AT+CFUN=0", "AT+CFUN=1")
	mustSay(t, do(t, h, scenario.Action{Kind: scenario.SendPacket}), true, "no AT command sends a packet")
	must(t, h.Close())

	f.reply("AT+CGQREQ=1,2,4,3,6,16", "ERROR")
	h = open(t, h.driver)
	mustSay(t, do(t, h, on, activate), true, "answered AT+CGQREQ")
	must(t, h.Close())
}

func TestAlerting(t *testing.T) {
	f := newFake(t, nil)
	h := open(t, f.driver(t, v1alpha1.ModemDriver{}))
	expect := func(want bool) {
		t.Helper()
		if got, err := freshAlerting(t, h); got != want || err != nil {
			t.Errorf("alerting: %t, %v", got, err)
		}
	}
	must(t, do(t, h, on))
	expect(false)
	f.reply(listCalls, "NO CARRIER|+CLCC: 1,0,3,0,0|+CREG: 1|OK")
	expect(true)
	f.reply(listCalls, "+CLCC: 1,0,0,0,0|OK")
	expect(false)

	// Without +CLCC there is still RING, but nothing shows the ringing tone.
	f.reply(listCalls, "ERROR")
	expect(false)
	f.say("+CRING: VOICE")
	expect(true)
	must(t, do(t, h, take))
	expect(false)
	must(t, do(t, h, enter(number), send))
	_, err := freshAlerting(t, h)
	mustSay(t, err, true, "answered AT+CLCC with ERROR")
	must(t, h.Close())
}

func TestWhatATCannotDo(t *testing.T) {
	f := newFake(t, nil)
	h := open(t, f.driver(t, v1alpha1.ModemDriver{}))
	_, err := h.Display()
	mustSay(t, err, true, "pics.displaysCalledNumber")
	mustSay(t, h.Do(noSIM), true, "modem.actions.removeSIM")
	mustSay(t, h.Do(enter("1;\rATA")), false, "not on a keypad")
	mustSay(t, do(t, h, scenario.Action{Kind: 200}), true, "no action 200")
	must(t, h.Close())
}

func TestResultsOtherThanOK(t *testing.T) {
	const dial = "ATD" + number + ";"
	for _, c := range []struct {
		replies map[string]string
		want    string
	}{
		{map[string]string{dial: "NO CARRIER"}, ""},
		{map[string]string{dial: "+CME ERROR: 30"}, ""},
		{map[string]string{"AT+CHUP": "ERROR"}, ""},
		{map[string]string{dial: "+CME ERROR: 11"}, "with +CME ERROR: 11 (SIM PIN required); modem.actions.dial"},
		{map[string]string{"AT+CHUP": "ERROR", listCalls: "+CLCC: 1,0,0,0,0|OK"}, "modem.actions.hangUp"},
		// The NO CARRIER is of an earlier call, and the OK must not be taken for the next command's.
		{map[string]string{dial: "NO CARRIER|OK", "ATA": "ERROR"}, "answered ATA with ERROR"},
	} {
		h := open(t, newFake(t, c.replies).driver(t, v1alpha1.ModemDriver{}))
		if err := do(t, h, on, enter(number), send, take, hangUp); c.want != "" {
			mustSay(t, err, true, c.want)
		} else if err != nil {
			t.Errorf("%v: %v", c.replies, err)
		}
		must(t, h.Close())
	}
}

func TestAnEmergencyNumberIsDialledOnlyOnOurCell(t *testing.T) {
	for _, c := range []struct {
		network, registration, refusal string
		optIn                          bool
	}{
		{network: `0,2,"00101"`, registration: `2,1,"001A","002B"`},
		{network: "0", registration: "2,0", optIn: true},
		{network: "0", registration: "2,0", refusal: "set modem.allowUnconfirmedEmergencyCalls"},
		{network: `0,2,"26201"`, registration: `2,1,"001A","002B"`, optIn: true, refusal: "not of this run (network 26201, LAC 26, cell identity 43)"},
	} {
		f := newFake(t, map[string]string{"AT+COPS?": "+COPS: " + c.network + "|OK", "AT+CREG?": "+CREG: " + c.registration + "|OK"})
		h := open(t, f.driver(t, v1alpha1.ModemDriver{
			AllowUnconfirmedEmergencyCalls: c.optIn,
			Actions:                        v1alpha1.ModemActions{Dial: &v1alpha1.ModemAction{AT: "AT+CDV={number}"}},
		}))
		h.OnAir(ourCells)
		if err := do(t, h, on, enter("112"), send); c.refusal != "" {
			mustSay(t, err, true, c.refusal)
		} else {
			must(t, err)
		}
		must(t, h.Close())
		if dialled := slices.Contains(f.deeds(), "AT+CDV=112"); dialled != (c.refusal == "") {
			t.Errorf("%+v: %q", c, f.deeds())
		}
	}
}

func hook(url, body string) *v1alpha1.ModemAction {
	return &v1alpha1.ModemAction{HTTP: &v1alpha1.HTTPHook{URL: url, Body: body}}
}

func TestARelayBoardAndASIMSwitcher(t *testing.T) {
	f := newFake(t, nil)
	f.power(false)
	board := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		f.note(strings.TrimSpace(fmt.Sprintf("%s %s %s %s", r.Method, r.URL, r.Header.Get("Content-Type"), body)))
		if r.URL.Path == "/power" {
			f.power(string(body) == "on")
		}
	}))
	defer board.Close()
	h := open(t, f.driver(t, v1alpha1.ModemDriver{AllowUnconfirmedEmergencyCalls: true, Actions: v1alpha1.ModemActions{
		PowerOn: hook(board.URL+"/power", "on"), PowerOff: hook(board.URL+"/power", "off"),
		RemoveSIM: hook(board.URL+"/sim/0", ""), InsertSIM: hook(board.URL+"/sim/1", ""),
		Dial: hook(board.URL+"/keys?n={number}", `{"n":"{number}"}`),
	}}))
	h.OnAir(ourCells)
	must(t, do(t, h, noSIM, on, enter("+1#"), send, hangUp))
	must(t, h.Close())
	const up, down = "POST /power text/plain on", "POST /power text/plain off"
	f.mustHaveDone(t, up, down, "POST /sim/1", "POST /sim/0", up, `POST /keys?n=%2B1%23 application/json {"n":"+1#"}`, "AT+CHUP", down, "POST /sim/1")
}

func TestAHookThatFailsIsTheLabsAndKeepsItsSecret(t *testing.T) {
	release := make(chan struct{})
	board := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		<-release
		http.Redirect(w, r, "/secret", http.StatusFound)
	}))
	defer board.Close()
	d := newFake(t, nil).driver(t, v1alpha1.ModemDriver{Actions: v1alpha1.ModemActions{Answer: hook(board.URL+"/?key=secret", "")}})
	h := open(t, d)
	must(t, do(t, h, on))
	must(t, h.Do(take))
	if got := h.Spoiled(); got != "an action had not reached the phone" {
		t.Errorf("while the hook runs: %q", got)
	}
	close(release)
	err := do(t, h)
	mustSay(t, err, false, "modem.actions.answer: "+board.Listener.Addr().String()+" answered with status 302")
	must(t, h.Close())
	board.Close()
	h = open(t, d)
	unreachable := do(t, h, on, take)
	mustSay(t, unreachable, false, "connection refused")
	if strings.Contains(fmt.Sprint(err, unreachable), "secret") {
		t.Errorf("%v, %v", err, unreachable)
	}
	must(t, h.Close())
}

func TestAPhoneThatReboots(t *testing.T) {
	f := newFake(t, map[string]string{"AT+CFUN=0": "(drop)"})
	h := open(t, f.driver(t, v1alpha1.ModemDriver{
		Setup:   []v1alpha1.ATCommand{"AT+RAT=GSM"},
		Actions: v1alpha1.ModemActions{PowerOn: &v1alpha1.ModemAction{AT: "AT+CFUN=1,1", Reboots: true}},
	}))
	must(t, h.Do(on))
	// It answers for a while yet, and what it is told in that time is lost.
	eventually(t, "two probes after the command", func() (probed bool) {
		f.with(func() {
			i := slices.Index(f.heard, "AT+CFUN=1,1")
			probed = i >= 0 && len(f.heard) > i+2
		})
		return probed
	})
	f.note("restart")
	f.power(false)
	f.power(true)
	must(t, do(t, h, take))
	must(t, h.Close())
	f.mustHaveDone(t, "AT+CFUN=0", "AT+CFUN=1,1", "restart", "AT+RAT=GSM", "ATA", "AT+CFUN=0")
}

func TestAPortThatGoesOrFallsSilentIsTheLabs(t *testing.T) {
	for words, happen := range map[string]func(*fake, *Handset){
		"the modem's port has gone": func(f *fake, _ *Handset) { f.power(false) },
		"has not answered ATA within": func(f *fake, h *Handset) {
			f.reply("ATA", "+CIEV: 1")
			f.reply("AT+CMEE?", "")
			must(t, h.Do(take))
		},
	} {
		f := newFake(t, nil)
		d := f.driver(t, v1alpha1.ModemDriver{TimeoutSeconds: 3})
		h := open(t, d)
		must(t, do(t, h, on))
		happen(f, h)
		<-h.ctx.Done()
		err := h.Close()
		mustSay(t, err, false, words)
		mustSay(t, err, false, "\n> AT+CFUN=1\n< OK")
		if d.rested {
			t.Error("the next variant would take the phone to be off")
		}
	}
}

func TestAPhoneThatCannotBeReached(t *testing.T) {
	silent, missing := newFake(t, nil), filepath.Join(t.TempDir(), "tty")
	silent.with(func() { silent.mute = true })
	for words, spec := range map[string]v1alpha1.ModemDriver{
		"the modem has not answered AT within 1s":                         {Address: silent.address},
		missing + ": no such file or directory; is the phone plugged in?": {Port: missing},
	} {
		spec.TimeoutSeconds = 1
		d, err := New(&spec)
		must(t, err)
		_, err = d.Open(t.Context(), 1)
		mustSay(t, err, false, words)
	}
	_, err := New(&v1alpha1.ModemDriver{})
	mustSay(t, err, false, "modem.address or modem.port is needed")
}

func TestAStoppedRunSwitchesThePhoneOffAndDialsNothingMore(t *testing.T) {
	f := newFake(t, map[string]string{"ATA": ""})
	d := f.driver(t, v1alpha1.ModemDriver{})
	d.partingTime = time.Minute
	ctx, stop := context.WithCancel(t.Context())
	h, err := d.Open(ctx, 1)
	must(t, err)
	for _, a := range []scenario.Action{on, enter(number), take, send} {
		must(t, h.Do(a))
	}
	eventually(t, "ATA", func() bool { return slices.Contains(f.deeds(), "ATA") })
	stop()
	if err := h.Close(); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
	f.mustHaveDone(t, "AT+CFUN=0", "AT+CFUN=1", "ATA", "AT+CFUN=0")
}

func TestOnlyADelayOfTheDriversExcusesThePhone(t *testing.T) {
	now := time.Unix(1, 0)
	b := board{now: func() time.Time { return now }}
	after := func(d time.Duration, spoiled bool) {
		t.Helper()
		if now = now.Add(d); (b.Spoiled() != "") != spoiled {
			t.Errorf("spoiled: %q", b.Spoiled())
		}
	}
	after(0, false)
	b.ordered()
	after(8*time.Second, true)
	b.delivered()
	after(7*time.Second, true)
	after(2*time.Second, false)

	b.looked(now, nil, nil)
	after(time.Minute, false)
	if alerting, err := b.isAlerting(); alerting || err != nil {
		t.Error(alerting, err)
	}
	after(0, true)
	b.looked(now, nil, nil)
	after(0, false)
}
