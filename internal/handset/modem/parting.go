package modem

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/umlab/umlab/internal/handset"
	"github.com/umlab/umlab/internal/scenario"
)

var errClosed = errors.New("the handset is closed")

func cutOff(err error) bool {
	return errors.Is(err, errLost) || errors.Is(err, errSilent) || errors.Is(err, errRestarted)
}

// Close implements handset.Handset. Actions that have not reached the phone are dropped.
func (h *Handset) Close() error {
	h.fail(errClosed)
	h.working.Wait()
	p, cause := &h.phone, context.Cause(h.ctx)
	defer p.disconnect()
	ctx, hurry, done := h.driver.parting()
	defer done()

	// A case gives up sooner than a command does, and a hook would not notice a dead port.
	if errors.Is(cause, errClosed) && cutOff(h.ended) {
		cause = h.ended
	} else if errors.Is(cause, errClosed) && p.on && (p.marked || hooked(p.spec.Actions.PowerOff)) {
		if err := p.checkUnbroken(ctx); err != nil {
			cause = handset.WithLog(err, h.log.String())
		}
	}
	if cutOff(cause) {
		hurry()
	}
	resting := h.rest(ctx)
	h.driver.rested = resting == nil && (errors.Is(cause, errClosed) || errors.Is(cause, scenario.ErrUnsupported))

	var err error
	switch {
	case h.reported || errors.Is(cause, errClosed):
	case cutOff(cause):
		err = fmt.Errorf("%w: %w", handset.ErrCutOff, cause)
	default:
		err = cause
	}
	switch {
	case resting == nil:
		return err
	case err == nil && cutOff(resting):
		resting = fmt.Errorf("%w: switching the phone off: %w", handset.ErrCutOff, resting)
	default:
		// Not wrapped: whatever the cause, a phone that stays on is the lab's Error.
		resting = errors.New("switching the phone off: " + resting.Error())
	}
	if p.on {
		resting = fmt.Errorf("%w: %w", handset.ErrLeftOn, resting)
	}
	if err != nil {
		return errors.Join(resting, err) // That has the log.
	}
	return handset.WithLog(resting, h.log.String())
}

// parting returns a context for what must be done also when the run has been
// stopped. It ends partingTime after the run does, or after a call of hurry.
func (d *Driver) parting() (_ context.Context, hurry, done func()) {
	ctx, cancel := context.WithCancel(context.WithoutCancel(d.run))
	hurry = func() { time.AfterFunc(d.partingTime, cancel) }
	stop := context.AfterFunc(d.run, hurry)
	return ctx, hurry, func() { stop(); cancel() }
}

// Close ends the run. A phone from the device plugin that a hook switches on is
// left with power and with its radio off. Without power it would be gone from USB,
// and no later pod could be given it, to call that hook.
func (d *Driver) Close() error {
	if d.run == nil || !d.allotted || !hooked(d.spec.Actions.PowerOn) {
		return nil
	}
	ctx, _, done := d.parting()
	defer done()
	h := d.newHandset()
	defer h.phone.disconnect()
	err := h.phone.switchOn(ctx)
	if err == nil {
		_, err = h.phone.ask(ctx, "AT+CFUN=0")
	}
	if err != nil {
		return handset.WithLog(fmt.Errorf("%w: giving it its power back for the next run: %w", handset.ErrLeftOn, err), h.log.String())
	}
	return nil
}
