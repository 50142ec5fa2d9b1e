package modem

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/umlab/umlab/api/v1alpha1"
	"github.com/umlab/umlab/internal/scenario"
)

// phone turns the user's actions into commands and hooks. One goroutine at a time uses it.
type phone struct {
	spec               *v1alpha1.ModemDriver
	timeout, probeTime time.Duration
	open               func(context.Context) (io.ReadWriteCloser, error)
	log                io.Writer
	board              *board
	// imei is that of the first phone that has answered in the run.
	imei *string
	// port is nil while the phone cannot be reached.
	port *port
	// sent is called when the action in hand has reached the phone.
	sent func()

	on, simOut bool
	entered    string
	// marked is set while the phone has the mark that shows a restart.
	marked bool
	// attachDue is set if the user has asked for GPRS while the phone was off.
	attachDue bool
	// network is the MCC and MNC that the user has chosen, if any.
	network string
}

// operation is one of the things that modem.actions can replace.
type operation struct {
	// name is its field there.
	name     string
	override *v1alpha1.ModemAction
	standard v1alpha1.ATCommand
	digits   string
	// slow is set if it may have to search every band, or wait for the network's timers.
	slow bool
	// needsCell is set if it is to be repeated until the phone has found a cell.
	needsCell bool
	// cutsPower is set if the port may go before the result has come.
	cutsPower bool
}

func (p *phone) perform(ctx context.Context, op operation) (err error) {
	how := op.override
	if how == nil {
		how = &v1alpha1.ModemAction{AT: op.standard}
	}
	limit := p.timeout
	if op.slow {
		limit *= 3
	}
	if how.HTTP != nil {
		fmt.Fprintln(p.log, "> hook", op.name)
		if err := callHook(ctx, how.HTTP, op.digits, limit); err != nil {
			return fmt.Errorf("the hook of modem.actions.%s: %w", op.name, err)
		}
		p.sent()
	} else {
		var passing []cause
		if op.needsCell {
			passing = []cause{noService}
		}
		written := false
		_, err = p.send(ctx, fill(string(how.AT), op.digits), limit, func() { written = true; p.sent() }, passing...)
		refusal, isRefusal := errors.AsType[*refusalError](err)
		switch {
		case isRefusal && !refusal.byNetwork():
			return fmt.Errorf("%w: %w; modem.actions.%s can name another way", scenario.ErrUnsupported, err, op.name)
		case isRefusal: // the case judges by what was on the air
		case written && errors.Is(err, errLost) && (op.cutsPower || how.Reboots):
		case err != nil:
			return err
		}
	}
	if how.Reboots {
		return p.awaitReboot(ctx, op.name)
	}
	return nil
}

// awaitReboot does not take the answers of a phone that has yet to go down for those of one that is back.
func (p *phone) awaitReboot(ctx context.Context, name string) error {
	for start := time.Now(); p.port != nil && p.port.probe(ctx) == nil && pause(ctx); {
		if time.Since(start) > p.timeout {
			return fmt.Errorf("the phone has not restarted within %v, though modem.actions.%s.reboots says that it does", p.timeout, name)
		}
	}
	p.disconnect()
	p.marked = false
	return p.connect(ctx)
}

func (p *phone) act(ctx context.Context, a scenario.Action) error {
	actions := &p.spec.Actions
	switch a.Kind {
	case scenario.PowerOn:
		if p.on {
			return nil
		}
		return p.powerOn(ctx)
	case scenario.PowerOff:
		if !p.on {
			return nil
		}
		if p.marked {
			if err := p.checkUnbroken(ctx); err != nil {
				return err
			}
		}
		return p.powerOff(ctx)
	case scenario.RemoveSIM:
		return p.moveSIM(ctx, true)
	case scenario.Enter:
		p.entered = a.Digits
		return nil
	case scenario.Call:
		return p.dial(ctx)
	case scenario.Answer:
		return p.call(ctx, operation{name: "answer", override: actions.Answer, standard: "ATA"})
	case scenario.HangUp:
		return p.hangUp(ctx)
	case scenario.SelectNetwork:
		p.network = a.Digits
		return p.selectNetwork(ctx)
	case scenario.Attach:
		return p.attach(ctx)
	case scenario.Detach:
		return p.detach(ctx)
	case scenario.ActivateContext:
		return p.activateContext(ctx, a.Context)
	case scenario.DeactivateContext:
		return p.deactivateContext(ctx)
	case scenario.SendPacket, scenario.ReturnPackets:
		return fmt.Errorf("%w: no AT command sends a packet", scenario.ErrUnsupported)
	}
	return fmt.Errorf("%w: a modem has no action %d", scenario.ErrUnsupported, a.Kind)
}

// switchOn applies the power, and waits until the phone answers.
func (p *phone) switchOn(ctx context.Context) error {
	op := operation{name: "powerOn", override: p.spec.Actions.PowerOn, standard: "AT+CFUN=1"}
	if !hooked(op.override) {
		// The port may have gone and come back since the phone was switched off.
		if err := p.connect(ctx); err != nil {
			return err
		}
	}
	p.on = true
	if err := p.perform(ctx, op); err != nil || !hooked(op.override) {
		return err
	}
	return p.connect(ctx)
}

func hooked(a *v1alpha1.ModemAction) bool { return a != nil && a.HTTP != nil }

func (p *phone) powerOn(ctx context.Context) error {
	if err := p.switchOn(ctx); err != nil {
		return err
	}
	if err := p.setUp(ctx); err != nil || !p.attachDue {
		return err
	}
	return p.attach(ctx)
}

// setUp makes the settings of a phone that has just started.
func (p *phone) setUp(ctx context.Context) error {
	for i, command := range p.spec.Setup {
		if _, err := p.ask(ctx, string(command)); err != nil {
			return fmt.Errorf("modem.setup[%d]: %w", i, err)
		}
	}
	if err := p.mark(ctx); err != nil || p.simOut {
		return err
	}
	if p.network == "" {
		// A phone keeps a manual selection while it is off, also that of an earlier variant.
		lines, err := p.ask(ctx, "AT+COPS?")
		if err != nil && !isRefusal(err) {
			return err
		}
		if modes := lines.named("+COPS"); len(modes) == 0 || modes[0].at(0).text == "0" {
			return nil
		}
	}
	return p.selectNetwork(ctx)
}

func (p *phone) powerOff(ctx context.Context) error {
	op := operation{name: "powerOff", override: p.spec.Actions.PowerOff, standard: "AT+CFUN=0", cutsPower: true}
	p.board.restart(false)
	p.marked = false
	if err := p.perform(ctx, op); err != nil {
		return err
	}
	if p.on, p.entered = false, ""; hooked(op.override) {
		p.disconnect()
	}
	return nil
}

func (p *phone) moveSIM(ctx context.Context, out bool) error {
	op := operation{name: "insertSIM", override: p.spec.Actions.InsertSIM}
	if out {
		op = operation{name: "removeSIM", override: p.spec.Actions.RemoveSIM}
	}
	// If the action fails half-way, the SIM may be out.
	p.simOut = true
	if err := p.perform(ctx, op); err != nil {
		return err
	}
	switch p.simOut = out; {
	case !op.override.Reboots:
		return nil
	case p.on:
		return p.setUp(ctx)
	}
	// It has come back with its radio on.
	return p.powerOff(ctx)
}

func (p *phone) dial(ctx context.Context) error {
	if !p.on || p.entered == "" {
		return nil
	}
	if p.simOut || mayBeEmergency(p.entered) {
		if err := p.confirmCamped(ctx); err != nil {
			return err
		}
	}
	return p.call(ctx, operation{name: "dial", override: p.spec.Actions.Dial, standard: "ATD{number};", digits: p.entered})
}

func (p *phone) hangUp(ctx context.Context) error {
	err := p.call(ctx, operation{name: "hangUp", override: p.spec.Actions.HangUp, standard: "AT+CHUP"})
	if isRefusal(err) {
		// Some phones refuse when the network has ended the call first.
		if list, listing := p.ask(ctx, listCalls); listing == nil && len(list.named("+CLCC")) == 0 {
			return nil
		}
	}
	return err
}

func (p *phone) call(ctx context.Context, op operation) error {
	if !p.on {
		return nil
	}
	p.board.restart(op.digits != "")
	return p.perform(ctx, op)
}

func (p *phone) selectNetwork(ctx context.Context) error {
	switch actions := &p.spec.Actions; {
	case !p.on:
		return nil
	case p.network == "":
		return p.perform(ctx, operation{name: "selectAutomatically", override: actions.SelectAutomatically, standard: "AT+COPS=0", slow: true})
	default:
		return p.perform(ctx, operation{
			name: "selectNetwork", override: actions.SelectNetwork, standard: `AT+COPS=1,2,"{network}"`,
			digits: strings.ReplaceAll(p.network, "-", ""), slow: true,
		})
	}
}

// look asks for the state of the calls, which also finds out a phone that hangs.
func (p *phone) look(ctx context.Context) error {
	at := p.board.now()
	list, err := p.port.ask(ctx, listCalls, p.timeout, nil)
	if err != nil && !isRefusal(err) {
		return err
	}
	p.board.looked(at, list, err)
	return nil
}
