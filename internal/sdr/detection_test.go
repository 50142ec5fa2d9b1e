package sdr

import (
	"testing"

	"github.com/umlab/umlab/phy"
)

func TestOnlyARepeatedBurstCountsAsOffItsTimeslot(t *testing.T) {
	const bit = phy.BitPeriod
	var radio transceiver
	for _, c := range []struct {
		phy.Burst
		want bool
	}{
		{phy.Burst{Tick: 100, Delay: -3 * bit}, true},
		{phy.Burst{Tick: 101, Delay: 8 * bit}, false},
		{phy.Burst{Tick: 102, Delay: 8 * bit, Timeslot: 1}, false},
		{phy.Burst{Tick: 102, Delay: -4 * bit}, false},
		{phy.Burst{Tick: 110, Delay: -4 * bit}, false},
		{phy.Burst{Tick: 112, Delay: -4*bit - bit/4}, true},
	} {
		if got := radio.credible(&c.Burst); got != c.want {
			t.Errorf("at tick %d, in timeslot %d: %t", c.Tick, c.Timeslot, got)
		}
	}
}
