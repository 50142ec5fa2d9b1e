package bts

import (
	"github.com/umlab/umlab/api/cellpb"
	"github.com/umlab/umlab/internal/exchange"
	"github.com/umlab/umlab/internal/gsm/l1"
	"github.com/umlab/umlab/internal/gsm/rlcmac"
	"github.com/umlab/umlab/phy"
	"github.com/umlab/umlab/phy/coding"
)

func (c *Cell) hearAccess(b *phy.Burst) {
	if b.Frequency != c.common.uplink {
		return
	}
	fn, air := c.timebase.Locate(b.Tick, 0)
	if b.Timeslot == air && c.plan.Control.IsRACH(fn) {
		c.decodeAccess(b, 0, exchange.Block{Frame: fn, Carrier: c.plan.Carrier})
	}
}

// maxAdvance is the longest delay that still leaves an access burst within its timeslot.
const maxAdvance = 63

// decodeAccess reports and traces an access burst, which was heard at where.
func (c *Cell) decodeAccess(b *phy.Burst, channel uint32, where exchange.Block) (uint8, bool) {
	advance := (int(b.Delay) + int(phy.BitPeriod/2)) / int(phy.BitPeriod)
	value, ok := coding.DecodeRACH(b, c.plan.BSIC)
	if !ok || b.Delay < -TimingTolerance || advance > maxAdvance+int(TimingTolerance/phy.BitPeriod) {
		return 0, false
	}
	where.Tick, where.Level, where.Direction, where.Logical, where.Data[0] = b.Tick, b.Level, phy.Uplink, phy.RACH, value
	c.trace(where)
	access := &cellpb.Access{Value: uint32(value), PowerDbm: int32(b.Level), TimingAdvance: uint32(min(max(advance, 0), maxAdvance))}
	c.report(&cellpb.Event{Kind: &cellpb.Event_Access{Access: access}}, channel, b.Tick, b.Tick+1)
	return value, true
}

func (p *pdch) hearAccess(b *phy.Burst, fn phy.FrameNumber) {
	format := p.cell.plan.Packet.Options.AccessBurst
	value, ok := l1.DecodePacketAccess(b, format.Width(), p.cell.plan.BSIC)
	if !ok || b.Delay < -TimingTolerance || b.Delay > maxAdvance*phy.BitPeriod+TimingTolerance {
		return
	}
	advance := phy.TimingAdvance(min(max(b.Delay+phy.BitPeriod/2, 0)/phy.BitPeriod, maxAdvance))
	if index, _, isPTCCH := fn.PTCCH(); isPTCCH && value == format.PTCCH() {
		if known := p.advances[index]; known == nil || *known != advance {
			p.advances[index], p.moved = new(advance), true
		}
	}
	if _, _, isBlock := fn.RadioBlock(); !isBlock || !p.common {
		return
	}
	octets := []byte{byte(value)}
	if format == rlcmac.ElevenBits {
		octets = []byte{byte(value >> 3), byte(value & 7)}
	}
	traced := p.block(b.Tick, fn, phy.PRACH, octets)
	traced.Direction, traced.Level = phy.Uplink, b.Level
	p.cell.trace(traced)
	access := &cellpb.PacketAccess{Value: uint32(value), TimingAdvance: uint32(advance)}
	p.cell.report(&cellpb.Event{Kind: &cellpb.Event_PacketAccess{PacketAccess: access}}, 0, b.Tick, b.Tick+1)
}
