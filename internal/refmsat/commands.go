package refmsat

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/umlab/umlab/internal/gsm/cc"
)

// Revision is the answer to +CGMR.
const Revision = "1.0"

// result ends a command.
type result string

const (
	ok         result = "OK"
	unknown    result = "ERROR"
	noCarrier  result = "NO CARRIER"
	notAllowed result = "+CME ERROR: 3"
	noSIM      result = "+CME ERROR: 10"
)

// withLocation is the <n> of +CREG that adds the cell.
const withLocation = 2

var (
	settingsSyntax = regexp.MustCompile(`^(E[01]|Q0|V1)*$`)
	dialSyntax     = regexp.MustCompile(`^D(\+?[0-9*#]+);$`)
	selectSyntax   = regexp.MustCompile(`^\+COPS=1,2,"([0-9]{5,6})"$`)
)

// execute carries out a line with one command. One without the prefix is ignored (V.250 5.2.1).
func (p *Phone) execute(t *terminal, line string) {
	if !t.noEcho {
		t.write(line)
	}
	_, command, found := strings.Cut(strings.ToUpper(strings.Join(strings.Fields(line), "")), "AT")
	if !found {
		return
	}
	r, known := t.set(command)
	if !known {
		r, known = p.read(t, command)
	}
	if !known {
		r = p.act(command)
	}
	if !t.cause && (r == notAllowed || r == noSIM) {
		r = unknown
	}
	t.say(string(r))
}

// set carries out a command that changes only the terminal's settings.
func (t *terminal) set(command string) (_ result, known bool) {
	switch command {
	case "+CMEE=0", "+CMEE=1":
		t.cause = command == "+CMEE=1"
	case "+CREG=0", "+CREG=1", "+CREG=2":
		t.registration = int(command[len(command)-1] - '0')
	case "+COPS=3,0", "+COPS=3,2":
		t.numeric = command == "+COPS=3,2"
	case "+COLP=0":
	default:
		if value, isS7 := strings.CutPrefix(command, "S7="); isS7 {
			seconds, err := strconv.ParseUint(value, 10, 8)
			if err != nil || seconds == 0 {
				return unknown, true
			}
			t.s7 = uint8(seconds)
			return ok, true
		}
		if !settingsSyntax.MatchString(command) {
			return "", false
		}
		if i := strings.LastIndex(command, "E"); i >= 0 {
			t.noEcho = command[i+1] == '0'
		}
	}
	return ok, true
}

func digit(b bool) int {
	if b {
		return 1
	}
	return 0
}

// read answers a command that changes nothing.
func (p *Phone) read(t *terminal, command string) (_ result, known bool) {
	if p.simOut && (command == "+CIMI" || command == "+CPIN?") {
		return noSIM, true
	}
	var text string
	switch command {
	case "+CGMI":
		text = "umlab"
	case "+CGMM":
		text = "reference MS"
	case "+CGMR":
		text = Revision
	case "+CGSN":
		text = p.imei
	case "+CIMI":
		text = p.imsi
	case "+CPIN?":
		text = "+CPIN: READY"
	case "S7?":
		text = fmt.Sprintf("%03d", t.s7)
	case "+CMEE?":
		text = fmt.Sprintf("+CMEE: %d", digit(t.cause))
	case "+CFUN?":
		text = fmt.Sprintf("+CFUN: %d", digit(p.on))
	case "+CREG?":
		text = fmt.Sprintf("+CREG: %d,%s", t.registration, p.registration(t.registration))
	case "+COPS?":
		text = fmt.Sprintf("+COPS: %d", digit(p.network != ""))
		if cell := p.last.Cell; p.last.Registered && cell != nil && t.numeric {
			text += fmt.Sprintf(`,2,"%s%s"`, cell.LAI.PLMN.MCC, cell.LAI.PLMN.MNC)
		} else if p.last.Registered && cell != nil {
			text += fmt.Sprintf(`,0,"%v"`, cell.LAI.PLMN)
		}
	case "+CLCC":
		text = p.call()
	default:
		return "", false
	}
	if text != "" {
		t.say(text)
	}
	return ok, true
}

// registration returns <stat> of +CREG (27.007 7.2), and the cell if n asks for it.
func (p *Phone) registration(n int) string {
	const none, home, searching, roaming = 0, 1, 2, 5
	cell, state := p.last.Cell, roaming
	switch {
	case !p.on || p.simOut:
		return strconv.Itoa(none)
	case !p.last.Registered || cell == nil:
		return strconv.Itoa(searching)
	case strings.HasPrefix(p.imsi, cell.LAI.PLMN.MCC+cell.LAI.PLMN.MNC):
		state = home
	}
	if n != withLocation {
		return strconv.Itoa(state)
	}
	return fmt.Sprintf(`%d,"%04X","%04X"`, state, uint16(cell.LAI.LAC), uint16(cell.CellIdentity))
}

// call returns the line of +CLCC (27.007 7.18). It is the phone's only way to
// alert, so it shows a call as ringing only if the MS itself does.
func (p *Phone) call() string {
	const active, dialling, alerting, incoming = 0, 2, 3, 4
	const national, international = 129, 145
	s, state := p.last, dialling
	switch {
	case s.Call == cc.StateActive || s.Call == cc.StateConnectRequest:
		state = active
	case s.Incoming && p.ms.Alerting():
		state = incoming
	case p.ms.Alerting():
		state = alerting
	case s.Incoming || s.Call == cc.StateNull || p.hungUp:
		return ""
	}
	line := fmt.Sprintf("+CLCC: 1,%d,%d,0,0", digit(s.Incoming), state)
	switch {
	case s.Incoming:
		return line
	case strings.HasPrefix(p.number, "+"):
		return fmt.Sprintf("%s,%q,%d", line, p.number, international)
	}
	return fmt.Sprintf("%s,%q,%d", line, p.number, national)
}

// act carries out what a user would do at the keypad. +XSIM is our own, and stands for a SIM switcher.
func (p *Phone) act(command string) result {
	switch command {
	case "+CFUN=1":
		p.on = true
		p.ms.PowerOn()
	case "+CFUN=0", "+CFUN=4":
		p.on, p.hungUp = false, true
		p.ms.PowerOff()
	case "+XSIM=1":
		p.simOut = false
		p.ms.InsertSIM()
	case "+XSIM=0":
		p.simOut = true
		p.ms.RemoveSIM()
	case "A":
		if p.last.Call != cc.StateCallReceived {
			return noCarrier
		}
		p.ms.Answer()
	case "H", "H0", "+CHUP":
		p.hungUp = true
		p.ms.HangUp()
	case "+COPS=0":
		p.network = ""
		p.ms.SelectNetwork("")
	default:
		if m := selectSyntax.FindStringSubmatch(command); m != nil {
			p.network = m[1]
			p.ms.SelectNetwork(p.network)
			return ok
		}
		return p.dial(command)
	}
	return ok
}

func (p *Phone) dial(command string) result {
	m := dialSyntax.FindStringSubmatch(command)
	switch {
	case m == nil:
		return unknown
	case !p.on || p.last.Call != cc.StateNull:
		return notAllowed
	}
	p.number = m[1]
	p.ms.Enter(p.number)
	p.ms.Call()
	return ok
}
