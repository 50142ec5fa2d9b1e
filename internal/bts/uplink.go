package bts

import (
	"github.com/umlab/umlab/api/cellpb"
	"github.com/umlab/umlab/internal/gsm/l1"
	"github.com/umlab/umlab/internal/gsm/lapdm"
	"github.com/umlab/umlab/phy"
)

// TimingTolerance is how far off a normal burst may be and still be heard.
const TimingTolerance = 3 * phy.BitPeriod

// hear takes the channel's burst of tick t out of the uplink.
func (ch *channel) hear(t phy.Tick, uplink []phy.Burst) {
	fn, air := ch.cell.timebase.Locate(t, ch.where.Timeslot)
	var burst *phy.Burst
	if logical, _ := ch.where.Slot(phy.Uplink, fn); logical != phy.Idle {
		f := ch.at(t).Carrier(fn).Frequency(phy.Uplink)
		for i := range uplink {
			if b := &uplink[i]; b.Tick == t && b.Timeslot == air && b.Frequency == f {
				burst = ch.admit(b, fn, logical)
			}
		}
	}
	block := ch.receiver.Burst(fn, burst)
	if block == nil {
		return
	}
	start, end := t.Add(-fn.Sub(block.Start)), t+1
	if block.OK {
		ch.noteCiphering(block, start, end)
	}
	if block.Logical == phy.TCH || block.Logical == phy.FACCH {
		ch.noteTraffic(block, start, end)
	}
	if !block.OK || block.Logical == phy.TCH {
		return
	}
	traced := ch.block(t, block.Start, block.Logical, block.Data)
	traced.Direction, traced.Level = phy.Uplink, ch.level
	ch.cell.trace(traced)
	if block.Logical == phy.SACCH {
		ch.receiveSACCH(block, start, end)
	} else {
		ch.receiveMain(block, start, end)
	}
}

// admit returns b if it is for the receiver of normal bursts.
func (ch *channel) admit(b *phy.Burst, fn phy.FrameNumber, logical phy.LogicalChannel) *phy.Burst {
	if ch.handover != nil && b.Bits.Kind(ch.where.TSC) == phy.KindAccess {
		// An MS may also send them on the SACCH, where they do not count (04.08 3.4.4.2).
		if logical != phy.SACCH {
			ch.hearHandoverAccess(b, fn)
		}
		return nil
	}
	if b.Delay >= -TimingTolerance && b.Delay <= TimingTolerance {
		ch.level = b.Level
		return b
	}
	if !ch.mistimed && b.Bits.Kind(ch.where.TSC) == phy.KindNormal {
		ch.mistimed = true
		mistimed := &cellpb.Mistimed{BitPeriods: int32(b.Delay / phy.BitPeriod)}
		ch.cell.report(&cellpb.Event{Kind: &cellpb.Event_Mistimed{Mistimed: mistimed}}, ch.id, b.Tick, b.Tick+1)
	}
	return nil
}

func (ch *channel) hearHandoverAccess(b *phy.Burst, fn phy.FrameNumber) {
	h := ch.handover
	value, ok := ch.cell.decodeAccess(b, ch.id, ch.block(b.Tick, fn, phy.RACH, [23]byte{}))
	if !ok || uint32(value) != h.GetReference() {
		return
	}
	if h.heard++; h.waiting && h.heard == max(1, h.GetAccessBursts()) {
		if err := ch.link.SendUnacknowledged(h.GetPhysicalInformation()); err != nil {
			ch.reportError(err, b.Tick, b.Tick+1)
		}
	}
}

// noteCiphering starts to cipher the downlink at the first ciphered block of
// the uplink (04.08 3.4.7.2), and reports any later block that is not ciphered.
func (ch *channel) noteCiphering(block *l1.Block, start, end phy.Tick) {
	switch {
	case block.Ciphered && !ch.ciphering:
		ch.startCiphering(start)
	case !block.Ciphered && ch.ciphering && start > ch.cipherAt:
		ch.cell.report(&cellpb.Event{Kind: &cellpb.Event_ClearBlock{ClearBlock: &cellpb.ClearBlock{}}}, ch.id, start, end)
	}
}

func (ch *channel) receiveSACCH(block *l1.Block, start, end phy.Tick) {
	header := phy.SACCHHeaderOf([2]byte(block.Data[:2]))
	// A frame that is not a valid UI frame counts as one with no report in it.
	message, _ := lapdm.ParseSACCH(lapdm.MobileStation, block.Data[2:])
	ch.cell.report(ch.cell.routine.reportEvent(header, message), ch.id, start, end)
}

func (ch *channel) receiveMain(block *l1.Block, start, end phy.Tick) {
	if frame, err := lapdm.Parse(lapdm.MobileStation, block.Data[:]); err == nil && frame.Type == lapdm.I && !block.Ciphered {
		ch.lastClear = start
	}
	ch.link.Receive(start, block.Data[:])
	ch.reportLink(block.Ciphered, start, end)
}

// reportLink passes on what the link has to say after a block.
func (ch *channel) reportLink(ciphered bool, start, end phy.Tick) {
	for e, ok := ch.link.Poll(); ok; e, ok = ch.link.Poll() {
		var event cellpb.Event
		first := start
		switch e.Kind {
		case lapdm.Established:
			event.Kind = &cellpb.Event_Established{Established: &cellpb.Established{Message: e.Message, Ciphered: ciphered}}
		case lapdm.Message:
			first = e.Tick
			event.Kind = &cellpb.Event_Received{Received: &cellpb.Received{Message: e.Message, Ciphered: first > ch.lastClear}}
		case lapdm.Acknowledged:
			event.Kind = &cellpb.Event_Acknowledged{Acknowledged: &cellpb.Acknowledged{}}
		case lapdm.Released:
			event.Kind = &cellpb.Event_Released{Released: &cellpb.Released{}}
		case lapdm.Error:
			// Layer 2 gets over the others, and judging it is not these cases' business.
			if e.Cause.Fatal() {
				ch.reportError(e.Cause, start, end)
			}
			continue
		case lapdm.Unacknowledged:
			continue
		}
		ch.cell.report(&event, ch.id, first, end)
	}
}

func (ch *channel) reportError(err error, start, end phy.Tick) {
	ch.cell.report(&cellpb.Event{Kind: &cellpb.Event_LinkError{LinkError: &cellpb.LinkError{Cause: err.Error()}}}, ch.id, start, end)
}
