package radiobench

import (
	"bytes"
	"math"
	"slices"
	"time"

	"github.com/umlab/umlab/api/cellpb"
	"github.com/umlab/umlab/internal/exchange"
	"github.com/umlab/umlab/internal/gsm/lapdm"
	"github.com/umlab/umlab/internal/gsm/rr"
	"github.com/umlab/umlab/phy"
)

const errStranger unable = "a phone that is not the one of sim.imsi and pixit.imei came to the cell, and was turned away: " +
	"check those two fields, and the shielding"

const errUnowned unable = "the case failed on a CHANNEL REQUEST that no phone owned up to: it may have been noise, or another phone's"

const unclaimedGrant = "nobody came to the channel that was granted, so the request may have been noise, or another phone's"

const (
	// visitTime is enough to ask a phone on an SDCCH who it is, or to send it away.
	visitTime = 4 * time.Second
	// callerTime is for how long a channel request can still be answered.
	callerTime = time.Second
	// callerChannel is a number that no case gives to a channel.
	callerChannel = math.MaxUint32
)

// linger lets time pass without the case, until done or for visitTime.
func (b *Bench) linger(done func() bool) error {
	for until := b.now.Add(phy.FramesIn(visitTime)); b.now < until && !done(); {
		if err := b.step(); err != nil {
			return err
		}
	}
	return nil
}

// seeOff lets the refusal reach a stranger, and ends the variant: what the case
// has taken for the phone's requests may have been the stranger's.
func (b *Bench) seeOff() error {
	b.objection = errStranger
	if err := b.linger(func() bool { return b.screen.stranger.left }); err != nil {
		return err
	}
	return b.objection
}

// identifyCaller gives a channel to a request that the case ended on, to learn
// whose it was. A verdict that rests on a stranger's request is none. It reports
// whether the request is known to be our phone's.
func (b *Bench) identifyCaller() bool {
	caller := b.screen.caller
	if caller == nil || b.now.Sub(phy.Tick(caller.GetStart())) > phy.FramesIn(callerTime) {
		return false
	}
	r := b.radio(caller.Role)
	ch, ok := r.freeSDCCH()
	if !ok {
		return false
	}
	access := caller.GetAccess()
	fn, _ := r.timebase.Locate(phy.Tick(caller.GetStart()), 0)
	block, err := rr.MarshalBlock(&rr.ImmediateAssignment{Grant: rr.Grant{
		Channel: rr.Describe(ch), Request: rr.ChannelRequest(access.GetValue()).Reference(fn), TimingAdvance: phy.TimingAdvance(access.GetTimingAdvance()),
	}})
	if err != nil {
		return false
	}
	open := &cellpb.Command{Channel: callerChannel, Kind: &cellpb.Command_Open{Open: &cellpb.Open{
		Channel: exchange.ChannelToProto(ch), PowerLevel: uint32(r.plan.SI3.CellSelection.MSTxPwrMaxCCH), TimingAdvance: access.GetTimingAdvance(),
	}}}
	b.screen.overhear(r.role, open, b.now)
	r.queue(open)
	r.queue(&cellpb.Command{Kind: &cellpb.Command_Grant{Grant: &cellpb.Grant{Block: block[:]}}})

	// The case is over, so a radio that goes now changes nothing of what it found.
	v := b.screen.visits[callerChannel]
	if _ = b.linger(func() bool { return v.state == admitted || v.state == refused }); v.state == refused {
		_ = b.seeOff()
	}
	return v.state == admitted
}

// lostContention reports whether a block is the SABM of another phone. One that
// comes second on a channel gets no answer, and so never reaches the screen.
func (b *Bench) lostContention(block exchange.Block) bool {
	f, err := lapdm.Parse(lapdm.MobileStation, block.Data[:])
	if err != nil || block.Direction != phy.Uplink || block.Logical != phy.SDCCH && block.Logical != phy.FACCH || f.Type != lapdm.SABM || len(f.Info) == 0 {
		return false
	}
	return !slices.ContainsFunc(b.screen.greeted, func(first []byte) bool { return bytes.Equal(first, f.Info) })
}

// freeSDCCH returns a signalling channel on the BCCH carrier, in a timeslot that no open channel has.
func (l *limits) freeSDCCH() (phy.Channel, bool) {
	if l.plan == nil {
		return phy.Channel{}, false
	}
	var taken [phy.Timeslots]bool
	for _, forms := range l.channels {
		taken[forms[0].Timeslot] = true
	}
	ch := phy.Channel{Type: phy.SDCCH8, Timeslot: 1, TSC: phy.TSC(l.plan.BSIC.BCC), Carriers: []phy.Carrier{l.plan.Carrier}}
	for ch.Timeslot < phy.Timeslots && taken[ch.Timeslot] {
		ch.Timeslot++
	}
	return ch, ch.Timeslot < phy.Timeslots
}
