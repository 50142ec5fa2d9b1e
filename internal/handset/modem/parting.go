package modem

import (
	"context"
	"fmt"
	"time"

	"github.com/umlab/umlab/internal/handset"
)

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
	if err != nil && !isRefusal(err) {
		return handset.WithLog(fmt.Errorf("giving the phone its power back for the next run: %w", err), h.log.String())
	}
	return nil
}
