// Package modem drives a physical phone or module by the AT commands of TS
// 27.007, over a serial device or TCP.
//
// Only the user's side passes through here. The phone's bursts go over a cable
// to cells with real radios.
package modem

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"strings"
	"sync"
	"time"

	"go.bug.st/serial"

	"github.com/umlab/umlab/api/v1alpha1"
	"github.com/umlab/umlab/internal/handset"
	"github.com/umlab/umlab/internal/scenario"
	"github.com/umlab/umlab/phy"
)

// PortVariable names the serial device that the device plugin has given to a pod.
const PortVariable = "UMLAB_MODEM_PORT"

// maxActions is how many of the user's actions may wait for the phone.
const maxActions = 64

// Driver is a handset.Driver for one phone.
type Driver struct {
	spec     *v1alpha1.ModemDriver
	timeout  time.Duration
	open     func(context.Context) (io.ReadWriteCloser, error)
	software string
	imei     string
	// allotted is set if the device plugin has given the port.
	allotted bool
	// run is the context of the last Open, or nil.
	run context.Context //nolint:containedctx // Close has no other
	// lookTime is the pause between two looks at the phone's calls.
	lookTime time.Duration
	// probeTime is how long a phone may be silent before it counts as starting.
	probeTime time.Duration
	// partingTime is how long it may take to switch off a phone that is lost, or whose run is stopped.
	partingTime time.Duration
	// rested is set if the last variant has left the phone switched off, with its SIM in.
	rested bool
}

// New returns the driver of a phone. It does not touch the phone yet.
func New(spec *v1alpha1.ModemDriver) (*Driver, error) {
	spec = spec.DeepCopy()
	spec.Default()
	d := &Driver{
		spec: spec, timeout: time.Duration(spec.TimeoutSeconds) * time.Second,
		lookTime: 100 * time.Millisecond, probeTime: time.Second, partingTime: 5 * time.Second,
	}
	switch path := cmp.Or(os.Getenv(PortVariable), spec.Port); {
	case (spec.Actions.RemoveSIM == nil) != (spec.Actions.InsertSIM == nil):
		return nil, errors.New("modem.actions needs both removeSIM and insertSIM, or neither")
	case spec.Address != "":
		d.open = func(ctx context.Context) (io.ReadWriteCloser, error) {
			conn, err := new(net.Dialer).DialContext(ctx, "tcp", spec.Address)
			if err != nil {
				return nil, fmt.Errorf("reaching modem.address: %w", err)
			}
			return conn, nil
		}
	case path != "":
		d.allotted = os.Getenv(PortVariable) != ""
		d.open = func(context.Context) (io.ReadWriteCloser, error) {
			conn, err := serial.Open(path, &serial.Mode{BaudRate: int(spec.BaudRate)})
			if err != nil {
				return nil, fmt.Errorf("opening the modem's port %s: %w", path, err)
			}
			return conn, nil
		}
	default:
		return nil, errors.New("modem.address or modem.port is needed: only a cluster takes a modem from the device plugin")
	}
	return d, nil
}

// Exclusive implements handset.Driver.
func (*Driver) Exclusive() bool { return true }

// Open implements handset.Driver. It returns a *Handset. A phone cannot be
// given a seed, and its SIM keeps what earlier variants have stored.
func (d *Driver) Open(ctx context.Context, _ uint64) (handset.Handset, error) {
	d.run = ctx
	h := d.newHandset()
	if !d.rested {
		if err := h.takeOver(ctx); err != nil {
			h.phone.disconnect()
			return nil, &handset.OpenError{Err: handset.WithLog(err, h.log.String()), Traits: h.Traits()}
		}
	}
	d.rested = false
	h.ctx, h.fail = context.WithCancelCause(ctx)
	h.working.Go(func() { h.ended = h.work(); h.fail(h.ended) })
	return h, nil
}

func (d *Driver) newHandset() *Handset {
	h := &Handset{driver: d, actions: make(chan scenario.Action, maxActions)}
	h.now = time.Now
	h.phone = phone{spec: d.spec, timeout: d.timeout, probeTime: d.probeTime, open: d.open, log: &h.log, board: &h.board, imei: &d.imei, sent: func() {}}
	return h
}

// Handset is the phone during one variant. A goroutine carries out the user's
// actions, since the phone may not finish one until the cell has answered it.
//
// A port that goes or falls silent is the lab's Error, and never a crash: from
// here a pulled cable looks the same.
type Handset struct {
	board
	driver *Driver
	// ctx ends with the run, or with the first thing that goes wrong, as its cause.
	ctx     context.Context //nolint:containedctx // a handset lives for one variant
	fail    context.CancelCauseFunc
	log     handset.Tail
	phone   phone
	actions chan scenario.Action
	working sync.WaitGroup
	// ended is what work has returned.
	ended    error
	reported bool
}

// takeOver identifies a phone that may be in any state, and puts it to rest.
func (h *Handset) takeOver(ctx context.Context) (err error) {
	p := &h.phone
	if hooked(p.spec.Actions.PowerOn) {
		// It is either on already or has no power, and in neither state does it restart.
		if err := callHook(ctx, p.spec.Actions.PowerOn.HTTP, "", p.timeout); err != nil {
			return fmt.Errorf("the hook of modem.actions.powerOn: %w", err)
		}
	}
	if h.driver.software, err = p.identify(ctx); err != nil {
		return err
	}
	p.on, p.simOut = true, p.spec.Actions.InsertSIM != nil
	return h.rest(ctx)
}

// rest leaves the phone switched off, with its SIM in.
func (h *Handset) rest(ctx context.Context) error {
	p := &h.phone
	// An AT command needs a phone that has power. A hook does not, and a SIM is best moved without.
	if p.simOut && p.spec.Actions.InsertSIM.HTTP == nil {
		if err := p.moveSIM(ctx, false); err != nil {
			return err
		}
	}
	if p.on {
		err := p.powerOff(ctx)
		if isRefusal(err) && p.hangUp(ctx) == nil {
			// It may have a call, even an emergency one, which it must not take to another network.
			err = p.powerOff(ctx)
		}
		if err != nil {
			return err
		}
	}
	if p.simOut {
		return p.moveSIM(ctx, false)
	}
	return nil
}

// work returns when the handset is closed, or with what has gone wrong.
func (h *Handset) work() (err error) {
	p := &h.phone
	ticker := time.NewTicker(h.driver.lookTime)
	defer ticker.Stop()
	for err == nil {
		var lines <-chan string
		if p.port != nil {
			lines = p.port.lines
		}
		select {
		case <-h.ctx.Done():
			return nil
		case a := <-h.actions:
			p.sent = sync.OnceFunc(h.delivered)
			if err = p.act(h.ctx, a); err == nil {
				p.sent()
			}
			p.sent = func() {}
			h.finished()
		case <-ticker.C:
			if p.on && p.port != nil && h.ctx.Err() == nil {
				// Close waits for the answer: a phone that was restarting never gives one.
				err = p.look(h.driver.run)
			}
		case line, open := <-lines:
			if open {
				p.port.unsolicited(line)
				continue
			}
			if p.on {
				err = p.port.lost()
			}
			p.disconnect()
		}
	}
	return handset.WithLog(err, h.log.String())
}

// trouble returns what has gone wrong in the background, if anything.
func (h *Handset) trouble() error {
	if h.ctx.Err() == nil {
		return nil
	}
	h.reported = true
	return context.Cause(h.ctx)
}

// Exchange implements handset.Handset. It only reports what has gone wrong, since the phone has an air of its own.
func (h *Handset) Exchange(_ []phy.Air, uplink []phy.Burst) ([]phy.Burst, error) {
	return uplink, h.trouble()
}

// Do implements scenario.User. It does not wait for the phone.
func (h *Handset) Do(a scenario.Action) error {
	switch {
	case a.Kind == scenario.RemoveSIM && h.driver.spec.Actions.RemoveSIM == nil:
		return fmt.Errorf("%w: no AT command takes the SIM out; modem.actions.removeSIM can name a way", scenario.ErrUnsupported)
	case strings.Trim(a.Digits, "0123456789*#+-") != "":
		return fmt.Errorf("%q has characters that are not on a keypad", a.Digits)
	case len(h.actions) == maxActions:
		return fmt.Errorf("%d actions are waiting for the phone", maxActions)
	}
	h.ordered()
	h.actions <- a
	return h.trouble()
}

// Display implements scenario.User.
func (*Handset) Display() (string, error) {
	return "", fmt.Errorf("%w: AT commands do not show a display; for a module that has none, set pics.displaysCalledNumber to false", scenario.ErrUnsupported)
}

// Alerting implements scenario.User.
func (h *Handset) Alerting() (bool, error) {
	alerting, err := h.isAlerting()
	return alerting, cmp.Or(h.trouble(), err)
}

// Traits implements handset.Handset. What a radio receives depends on the cable.
func (h *Handset) Traits() handset.Traits {
	return handset.Traits{RealTime: true, PowerUnknown: true, Software: h.driver.software}
}
