package sdr

import (
	"github.com/umlab/umlab/internal/bts"
	"github.com/umlab/umlab/phy"
	"github.com/umlab/umlab/phy/trx"
)

// burst returns what a report holds, unless it is noise that the radio took for a burst.
func (t *transceiver) burst(carrier int, p *trx.Receive, tick phy.Tick, tsc phy.TSC) (phy.Burst, bool) {
	if p.Empty {
		return phy.Burst{}, false
	}
	b := phy.Burst{
		Bits: p.Bits(), Soft: &p.Soft, Tick: tick, Frequency: t.carriers[carrier].uplink,
		Level: p.Level + t.loss, Delay: p.Delay, Timeslot: p.Timeslot,
	}
	if kind := b.Bits.Kind(tsc); kind != phy.KindAccess {
		return b, kind == phy.KindNormal && t.credible(&b)
	}
	// Once detection is off, a stray access burst would look like the end of a gap.
	return b, carrier == 0 && p.Timeslot == 0 || t.access[p.Timeslot] != 0
}

// stray is a normal burst that was off its timeslot.
type stray struct {
	tick  phy.Tick
	delay phy.Delay
}

// credible reports whether a normal burst is on time, or off by as much as the one
// before it. The cell holds one that is off against the phone, and no channel code
// vouches for it. osmo-trx also finds lone bursts in noise, at any delay.
func (t *transceiver) credible(b *phy.Burst) bool {
	const apart phy.Frames = 2 // as the bursts of a half rate channel are
	if max(b.Delay, -b.Delay) <= bts.TimingTolerance {
		return true
	}
	last := t.strays[b.Timeslot]
	t.strays[b.Timeslot] = stray{b.Tick, b.Delay}
	return b.Tick.Sub(last.tick) <= apart && max(b.Delay-last.delay, last.delay-b.Delay) <= phy.BitPeriod/2
}
