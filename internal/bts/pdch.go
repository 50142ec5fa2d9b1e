package bts

import (
	"slices"

	"github.com/umlab/umlab/internal/exchange"
	"github.com/umlab/umlab/internal/gsm/l1"
	"github.com/umlab/umlab/internal/gsm/rlcmac"
	"github.com/umlab/umlab/phy"
	"github.com/umlab/umlab/phy/coding"
)

// psi13Period is how many frames lie between the PSI 13s of a PACCH: well within 15 s (04.60 5.5.2.1.3).
const psi13Period = 32 * 52

// pdch is a packet data channel. The cell sends its broadcast and its timing
// advances, and its client chooses every other block.
type pdch struct {
	phy.PDCH
	cell *Cell
	// common is set for the channel with the PBCCH and the PCCCH.
	common bool
	queue  []scheduled
	// sending and timing are the radio block and the block of the PTCCH that are
	// on the air. Each is nil until the first has begun.
	sending, timing        *[4]phy.Bits
	dummy, chosen, timings [4]phy.Bits
	advances               rlcmac.TimingAdvances
	// moved is set if advances is newer than timings.
	moved    bool
	uplink   l1.PacketBursts
	mistimed phy.Delay
}

// scheduled is a block that waits for the tick of its first burst.
type scheduled struct {
	at    phy.Tick
	block []byte
}

func (p *pdch) queued(at phy.Tick) int {
	return slices.IndexFunc(p.queue, func(s scheduled) bool { return s.at == at })
}

// encode is for a block whose size is known to be right.
func (p *pdch) encode(block []byte) [4]phy.Bits {
	bursts, _ := l1.EncodePacket(block, p.TSC)
	return bursts
}

func (p *pdch) broadcasts(fn phy.FrameNumber) bool {
	return p.common && p.cell.plan.Packet.PSI1.Layout.IsPBCCH(fn)
}

func (p *pdch) block(t phy.Tick, fn phy.FrameNumber, logical phy.LogicalChannel, octets []byte) exchange.Block {
	return exchange.Block{Tick: t, Frame: fn, Carrier: p.Carrier(fn), Timeslot: p.Timeslot, Logical: logical, Packet: octets}
}

func (p *pdch) transmit(t phy.Tick) {
	fn, air := p.cell.timebase.Locate(t, p.Timeslot)
	var bursts *[4]phy.Bits
	_, i, isBlock := fn.RadioBlock()
	if isBlock {
		if i == 0 {
			p.sending = p.next(t, fn)
		}
		bursts = p.sending
	} else if _, burst, isPTCCH := fn.PTCCH(); isPTCCH {
		if i = burst; i == 0 {
			p.timing = p.nextTiming()
		}
		bursts = p.timing
	}
	if bursts != nil {
		p.cell.radiate(&bursts[i], p.Carrier(fn).Frequency(phy.Downlink), t, air)
	}
}

func (p *pdch) nextTiming() *[4]phy.Bits {
	if p.moved {
		p.timings, p.moved = p.encode(p.advances.Block()), false
	}
	return &p.timings
}

// next chooses the radio block that starts now. It traces all but the dummies of an idle channel.
func (p *pdch) next(t phy.Tick, fn phy.FrameNumber) *[4]phy.Bits {
	var block []byte
	if i := p.queued(t); i >= 0 {
		block = p.queue[i].block
		p.queue = slices.Delete(p.queue, i, i+1)
	}
	switch k := p.cell.plan.Packet; {
	case p.broadcasts(fn):
		if i, ok := k.PSI1.Layout.PSI(k.PSI1.Schedule(), fn); ok {
			block = k.Messages[i].Block
		}
	case block == nil && !p.common && fn%psi13Period == 0:
		block = k.Messages[len(k.Messages)-1].Block
	}
	if block == nil {
		return &p.dummy
	}
	p.cell.trace(p.block(t, fn, phy.PDTCH, block))
	p.chosen = p.encode(block)
	return &p.chosen
}

func (p *pdch) hear(t phy.Tick, uplink []phy.Burst) {
	fn, air := p.cell.timebase.Locate(t, p.Timeslot)
	var b *phy.Burst
	for i := range uplink {
		if u := &uplink[i]; u.Tick == t && u.Timeslot == air && u.Frequency == p.Carrier(fn).Frequency(phy.Uplink) {
			b = u
		}
	}
	if b != nil && b.Bits.Kind(p.TSC) == phy.KindAccess {
		p.hearAccess(b, fn)
		b = nil
	}
	_, i, ok := fn.RadioBlock()
	if !ok {
		return
	}
	if b != nil && max(b.Delay, -b.Delay) > TimingTolerance {
		p.mistimed, b = b.Delay, nil
	}
	if p.uplink.Put(i, b, p.TSC); i == len(p.dummy)-1 {
		p.decode(t, fn.AddBlocks(0))
	}
}

// decode reports the uplink block that began in frame fn, and ends in tick t.
func (p *pdch) decode(t phy.Tick, fn phy.FrameNumber) {
	bursts, n := p.uplink.Take()
	mistimed := p.mistimed
	p.mistimed = 0
	var octets [l1.MaxPacketBlock]byte
	var block []byte
	ok := false
	if n > 0 {
		block, _, ok = coding.DecodePacket(octets[:0], bursts)
	}
	if !ok && mistimed == 0 {
		return
	}
	event := p.cell.routine.packetEvent(p.Timeslot, block, mistimed)
	if ok {
		traced := p.block(t, fn, phy.PDTCH, event.GetPacketBlock().GetBlock())
		traced.Direction, traced.Level = phy.Uplink, bursts[slices.IndexFunc(bursts[:], func(b *phy.Burst) bool { return b != nil })].Level
		p.cell.trace(traced)
	}
	p.cell.report(event, 0, t.Add(phy.Frames(1-len(bursts))), t+1)
}
