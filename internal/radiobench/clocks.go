package radiobench

import (
	"math"

	"github.com/umlab/umlab/api/v1alpha1"
	"github.com/umlab/umlab/phy"
)

const (
	// resolution is how far two readings of one instant may differ: radios start
	// their frames at different times, and hand over their samples in pieces.
	resolution phy.Frames = 3
	// readings is how often a comparison is tried, for one that nothing delayed.
	readings = 32
	// compareEvery is about 5 s, in which two crystals drift by microseconds.
	compareEvery phy.Frames = 1024
)

// clockReader returns how far a radio has come.
type clockReader func() (phy.Tick, error)

// compare returns how far other's count is ahead of first's, give or take within.
// other is read between two readings of first, so no wall clock is involved, and
// a slow network only widens the result.
func compare(first, other clockReader) (ahead, within phy.Frames, err error) {
	within = math.MaxInt64
	for i := 0; i < readings && within > 0; i++ {
		var ticks [3]phy.Tick
		for j, read := range []clockReader{first, other, first} {
			if ticks[j], err = read(); err != nil {
				return 0, 0, err
			}
		}
		if width := ticks[2].Sub(ticks[0]); width < within {
			ahead, within = ticks[1].Sub(ticks[0].Add(width/2)), width
		}
	}
	return ahead, within, nil
}

// start maps the radios' unrelated clocks onto one count of ticks, and has them report.
func (b *Bench) start() (err error) {
	first := b.radios[0]
	if first.origin, err = first.readClock(); err != nil {
		return err
	}
	for _, r := range b.radios[1:] {
		ahead, within, err := compare(first.readClock, r.readClock)
		if err != nil {
			return err
		}
		r.origin, r.doubt = first.origin.Add(ahead), resolution+within
	}
	for _, r := range b.radios {
		if err := r.order(0); err != nil {
			return err
		}
	}
	// Time has passed meanwhile. Tick 0 is where the reports begin.
	passed := phy.Tick(math.MaxInt64)
	for _, r := range b.radios {
		p, err := r.receive()
		if err != nil {
			return err
		}
		r.heard = phy.Tick(p.GetHeard()) - r.origin
		passed = min(passed, r.heard)
	}
	b.countFrom(passed)
	return nil
}

// countFrom makes a tick of the bench its tick 0, and the present.
func (b *Bench) countFrom(tick phy.Tick) {
	for _, r := range b.radios {
		r.origin, r.heard = r.origin+tick, r.heard-tick
		r.timebase.Frame = phy.FrameNumber(0).Add(phy.Frames(r.origin))
	}
	b.now = 0
}

// watchDrift widens the doubt by how far the radios have drifted apart. Their
// ticks cannot be corrected, since they are tied to the frame numbers.
func (b *Bench) watchDrift() error {
	if phy.Frames(b.now)%compareEvery != 0 {
		return nil
	}
	first := b.radios[0]
	for _, r := range b.radios[1:] {
		ahead, within, err := compare(first.readClock, r.readClock)
		if err != nil {
			return err
		}
		drift := ahead - r.origin.Sub(first.origin)
		r.doubt = max(r.doubt, resolution+within+max(drift, -drift))
	}
	return nil
}

// Timebase implements scenario.Radios.
func (b *Bench) Timebase(role v1alpha1.Role) phy.Timebase { return b.radio(role).timebase }

// Uncertainty implements scenario.Radios.
func (b *Bench) Uncertainty() (sum phy.Frames) {
	for _, r := range b.radios {
		sum += r.doubt
	}
	return sum
}
