package modem

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"time"

	"go.bug.st/serial"
)

// retryTime is the pause between two attempts to open the port, or to use a busy SIM.
const retryTime = 100 * time.Millisecond

func pause(ctx context.Context) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(retryTime):
		return true
	}
}

func (p *phone) disconnect() {
	if p.port != nil {
		p.port.close()
		p.port = nil
	}
}

// connect waits until the port is there and the phone answers on it.
func (p *phone) connect(ctx context.Context) error {
	waiting, cancel := context.WithTimeoutCause(ctx, p.timeout, fmt.Errorf("%w AT within %v", errSilent, p.timeout))
	defer cancel()
	var last error
	for {
		err := p.greet(waiting)
		if err == nil {
			return nil
		}
		// While the old device is open, Linux gives the new one another number.
		p.disconnect()
		if errors.Is(err, errOtherPhone) {
			return err
		}
		// A dial that the deadline has cut short says less than the one before it.
		if last == nil || waiting.Err() == nil || errors.Is(err, errSilent) {
			last = err
		}
		if !pause(waiting) {
			return explain(last)
		}
	}
}

func explain(err error) error {
	if e, ok := errors.AsType[*serial.PortError](err); ok && e.Code() == serial.PortBusy {
		return fmt.Errorf("%w; is ModemManager using it?", err)
	} else if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%w; is the phone plugged in?", err)
	}
	return err
}

func (p *phone) greet(ctx context.Context) error {
	if p.port == nil {
		conn, err := p.open(ctx)
		if err != nil {
			return err
		}
		p.port = newPort(conn, p.log, p.board.rang, p.probeTime)
	}
	if err := p.port.settle(ctx, p.timeout); err != nil {
		return err
	}
	// Errors with their numbers, and no ATD that holds the port until the call is up (27.007 7.8).
	for _, command := range []string{"AT+CMEE=1", "AT+COLP=0"} {
		if _, err := p.port.ask(ctx, command, p.timeout, nil); err != nil && !isRefusal(err) {
			return err
		}
	}
	return p.recognise(ctx)
}

func (p *phone) ask(ctx context.Context, command string) (answer, error) {
	return p.send(ctx, command, p.timeout, nil)
}

// send repeats a command for as long as the phone refuses it because it is still reading its SIM,
// or for one of the other causes.
func (p *phone) send(ctx context.Context, command string, limit time.Duration, sent func(), passing ...cause) (answer, error) {
	if p.port == nil {
		if err := p.connect(ctx); err != nil {
			return nil, err
		}
	}
	for start := time.Now(); ; {
		lines, err := p.port.ask(ctx, command, limit, sent)
		if errors.Is(err, errLost) {
			p.disconnect()
		}
		refusal, ok := errors.AsType[*refusalError](err)
		if ok && refusal.cause() == simBusy && sent != nil {
			p.board.putOff(time.Since(start))
		}
		if !ok || refusal.cause() != simBusy && !slices.Contains(passing, refusal.cause()) || time.Since(start) > limit || !pause(ctx) {
			return lines, err
		}
	}
}
