// Package handset says what a driver must do to connect a mobile station to a
// bench, and drives the reference MS. The other drivers are in its folders.
package handset

import (
	"context"
	"errors"

	"github.com/umlab/umlab/internal/scenario"
	"github.com/umlab/umlab/phy"
)

// ErrCutOff is wrapped by an error of Close that shows that the driver had lost
// its way to the MS. What the MS seemed to get wrong is then the lab's Error.
var ErrCutOff = errors.New("the driver was cut off from the MS")

// ErrLeftOn is wrapped by an error of Close that concerns the user whatever the
// verdict: a physical phone may go on to use a network that is not ours.
var ErrLeftOn = errors.New("the phone may still be on")

// Driver supplies the handsets of one run. One that holds something between
// variants is also an io.Closer, and is closed at the end of the run.
type Driver interface {
	// Open returns a fresh handset for one variant: switched off, with its SIM
	// in. The handset draws its random numbers from seed if it can, and its
	// methods return soon after ctx ends.
	//
	// An error of Open or of the handset that wraps scenario.ErrCrashed fails the
	// variant, and one that wraps scenario.ErrUnsupported leaves it Inconclusive.
	// Any other is the lab's. WithLog adds the handset's log to it.
	Open(ctx context.Context, seed uint64) (Handset, error)
	// Exclusive reports whether a handset must be closed before the next is
	// opened. If not, Open is called from several goroutines.
	Exclusive() bool
}

// Handset is the MS of one variant. One goroutine uses it.
type Handset interface {
	scenario.User
	// Exchange plays the ticks of air to the MS, and appends what it sends in
	// them, in the order of time. Ticks count from 0 in each variant, and air is
	// valid only during the call.
	//
	// In real time air is one frame, the call comes when that frame is due, and
	// the time that it takes delays the next. The driver holds back the bursts of
	// later frames. It appends a burst that has missed its frame as it is: the
	// bench drops it, and counts a late frame.
	Exchange(air []phy.Air, uplink []phy.Burst) ([]phy.Burst, error)
	// Traits does not change while the handset is open.
	Traits() Traits
	// Close frees all that the handset holds, also after an error. It reports a
	// crash that no other method has.
	Close() error
}

// Traits is what a handset says of itself.
type Traits struct {
	// RealTime is set if the MS runs on the wall clock, so that frames must too.
	RealTime bool
	// Slack is how many frames late a frame may come and still reach the MS. Such
	// a slip is counted, but casts doubt only on the second after it.
	Slack phy.Frames
	// PowerUnknown is set if the level of its bursts is not its transmit power.
	PowerUnknown bool
	// Software is the name and revision of the MS, in its own words.
	Software string
	// Image is the container image that runs, by its digest, if there is one.
	Image string
	// Command is the program that runs, if it is a local process.
	Command string
}

// OpenError is an error of Open, with what is known of the handset all the same.
type OpenError struct {
	Err    error
	Traits Traits
}

func (e *OpenError) Error() string { return e.Err.Error() }
func (e *OpenError) Unwrap() error { return e.Err }
