package modem

import (
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/umlab/umlab/internal/gsm/rr"
	"github.com/umlab/umlab/internal/scenario"
)

const (
	// ringTime is how long a RING counts on a phone that cannot list its calls. They come up to 6 s apart.
	ringTime = 7 * time.Second
	// staleTime is the age at which the state of the calls is no evidence against the phone.
	staleTime = time.Second
)

// board is what the bench and the goroutine that talks to the phone tell each other.
type board struct {
	now func() time.Time

	mu    sync.Mutex
	cells []rr.SystemInformation3
	// waiting has the time of each action that has not reached the phone.
	waiting []time.Time
	// unfinished counts the actions that have been ordered and have not ended.
	unfinished int
	// excusedUntil is as long after the arrival of an action as that was after its time.
	excusedUntil time.Time
	calls
}

// calls is what is known of the phone's calls.
type calls struct {
	alerting, dialled bool
	// unlisted is the phone's refusal to list its calls, if it last refused.
	unlisted                  error
	rangAt, lookedAt, askedAt time.Time
}

func (b *board) change(f func()) {
	b.mu.Lock()
	defer b.mu.Unlock()
	f()
}

func (b *board) onAir() (cells []rr.SystemInformation3) {
	b.change(func() { cells = b.cells })
	return cells
}

// OnAir tells the driver what the run's cells broadcast. Until it has been told,
// it dials no emergency number.
func (b *board) OnAir(cells []rr.SystemInformation3) {
	b.change(func() { b.cells = slices.Clone(cells) })
}

func (b *board) ordered() {
	b.change(func() { b.waiting, b.unfinished = append(b.waiting, b.now()), b.unfinished+1 })
}

func (b *board) delivered() {
	b.change(func() {
		b.excuse(b.now().Sub(b.waiting[0]))
		b.waiting = b.waiting[1:]
	})
}

// putOff notes that the phone has been too busy for an action for so long, and will be asked again.
func (b *board) putOff(d time.Duration) { b.change(func() { b.excuse(d + staleTime) }) }

func (b *board) excuse(d time.Duration) {
	if until := b.now().Add(d); until.After(b.excusedUntil) {
		b.excusedUntil = until
	}
}

func (b *board) finished() { b.change(func() { b.unfinished-- }) }

// Busy reports whether the phone has yet to finish an action, such as starting up.
func (b *board) Busy() (busy bool) {
	b.change(func() { busy = b.unfinished > 0 })
	return busy
}

func (b *board) rang() { b.change(func() { b.alerting, b.rangAt = true, b.now() }) }

// restart forgets the last call's alerting, when the user starts, takes or ends one.
func (b *board) restart(dialled bool) {
	b.change(func() { b.alerting, b.dialled, b.rangAt = false, dialled, time.Time{} })
}

// looked takes the answer to a +CLCC that was sent at a time, or its refusal.
func (b *board) looked(at time.Time, list answer, refusal error) {
	b.change(func() {
		b.lookedAt, b.unlisted = b.now(), refusal
		if refusal != nil {
			at = at.Add(-ringTime)
		}
		b.alerting = list.alerting() || b.rangAt.After(at)
	})
}

func (b *board) isAlerting() (alerting bool, err error) {
	b.change(func() {
		b.askedAt, alerting = b.now(), b.alerting
		if b.dialled && b.unlisted != nil {
			err = fmt.Errorf("%w: %w", scenario.ErrUnsupported, b.unlisted)
		}
	})
	return alerting, err
}

// Spoiled says why something that the phone has not done may be the driver's fault, or returns "".
func (b *board) Spoiled() (reason string) {
	b.change(func() {
		switch {
		case len(b.waiting) > 0:
			reason = "an action had not reached the phone"
		case b.now().Before(b.excusedUntil):
			reason = "an action had reached the phone late"
		case !b.alerting && b.askedAt.Sub(b.lookedAt) > staleTime:
			reason = "the phone was too busy to list its calls"
		}
	})
	return reason
}
