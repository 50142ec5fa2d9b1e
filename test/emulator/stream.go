package emulator

import (
	"math"

	"github.com/umlab/umlab/internal/sdr"
	"github.com/umlab/umlab/phy"
)

// Where osmo-trx-lms 1.4 puts bursts among the samples. Timeslots count from
// the first sample that it keeps.
const (
	stepSamples = stepSlots * slotSamples
	// discardedReads is how many it throws away when it is switched on.
	discardedReads = 11
	// writeShift is how much early it writes, for the delay of a real board.
	writeShift = 96
	// downlinkCentre and uplinkCentre are those of bit 0, from the start of the timeslot.
	downlinkCentre = 9
	uplinkCentre   = -9.5
	// uplinkSlots is how far the uplink follows the downlink (45.010 6.4).
	uplinkSlots = 3
	// writeAhead is how many timeslots its writes are ahead of its reads, at least.
	writeAhead = 20
)

// The levels of a LimeSDR in GSM 900, as osmo-trx reckons them. The board has the same in every band.
const (
	fullGain      = 73
	fullPower     = 10
	fullAmplitude = 23170
	// receivedAmplitude is that of every uplink burst: the cable has no noise to get above.
	receivedAmplitude = 3000
)

// ringSamples is more than are ever under way in one direction.
const ringSamples = 32 * stepSamples

// stream is a board's work from POWERON to POWEROFF.
type stream struct {
	board    *Board
	channels []*channel
	discard  int
	stopping bool
	// origin is the time stamp of timeslot 0, which is the air's timeslot joined.
	origin, joined int64
	// slot is the next timeslot to be received.
	slot int64
	// first is osmo-trx's own number for timeslot 0, or -1 until it has told.
	first int64
	// due is the next channel to be given the samples of this step.
	due    int
	buffer []byte
}

// channel is one carrier's samples, by their position from the origin, modulo ringSamples.
type channel struct {
	*tuning
	received, sent [ringSamples]complex64
	// written is the timeslot before which sent is complete.
	written int64
	// fed is the last frame of the cell's that osmo-trx has whole, or nil. It may come before stream.first.
	fed     *phy.FrameNumber
	waiting bool
}

func newStream(b *Board) *stream {
	return &stream{board: b, discard: discardedReads, origin: b.stamp + discardedReads*stepSamples, first: -1}
}

func (s *stream) take(p packet) {
	switch c := s.channels[p.channel]; p.kind {
	case receive:
		c.waiting = true
	case transmit:
		at, n := p.value+writeShift-s.origin, int64(len(p.samples)/sampleSize)
		readSamples(c.sent[at%ringSamples:][:n], p.samples)
		c.written = (at + n) / slotSamples
	case reported:
		s.first = p.value + uplinkSlots
	case queued:
		c.fed = new(phy.FrameNumber(p.value))
	case stopping:
		s.stopping = true
	default:
	}
	// Outside the air's time, reads are answered at once. So are those of a step's other channels.
	if c := s.channels[s.due]; c.waiting && (s.due > 0 || s.discard > 0 || s.stopping) {
		s.answer()
	}
}

// ready reports whether half a frame can pass with no burst lost in either direction.
func (s *stream) ready() bool {
	if s.due != 0 || !s.channels[0].waiting {
		return false
	}
	if s.slot == 0 {
		return true
	}
	// The cell will have heard this much after the step, and must then not be forced to build more.
	heard := phy.FrameNumber(0).Add(phy.Frames((s.first + s.slot) / phy.Timeslots))
	for _, c := range s.channels {
		if s.first < 0 || c.written < s.slot+writeAhead || c.fed == nil || c.fed.Sub(heard)+1 < sdr.ShortLead {
			return false
		}
	}
	return true
}

// deliver starts to give osmo-trx the samples of a step, which is at the air's timeslot slot.
func (s *stream) deliver(slot int64) {
	if s.slot == 0 {
		s.joined = slot
	}
	s.answer()
}

func (s *stream) answer() {
	c := s.channels[s.due]
	samples := c.received[s.slot*slotSamples%ringSamples:][:stepSamples]
	s.buffer = appendSamples(s.buffer[:0], s.board.stamp, samples)
	clear(samples)
	_, _ = s.board.conn.Write(s.buffer) // The reader finds out if osmo-trx has gone.
	c.waiting = false

	if s.discard > 0 {
		s.discard--
	} else if s.due = (s.due + 1) % len(s.channels); s.due == 0 {
		s.slot += stepSlots
	} else {
		return
	}
	s.board.stamp += stepSamples
}

// position returns where in the rings one of the air's timeslots starts.
func (s *stream) position(tick phy.Tick, ts phy.Timeslot) int64 {
	return (int64(tick)*phy.Timeslots + int64(ts) - s.joined) * slotSamples
}

// radiate appends the bursts of a tick, as the phone's modem finds them in the samples.
func (s *stream) radiate(bursts []phy.Burst, tick phy.Tick) []phy.Burst {
	if s.slot == 0 {
		return bursts
	}
	for _, c := range s.channels {
		for ts := range phy.Timeslot(phy.Timeslots) {
			bits, amplitude := demodulate(c.sent[s.position(tick, ts)%ringSamples:], downlinkCentre)
			if amplitude < 1 {
				continue
			}
			level := fullPower + c.gain - fullGain + 20*math.Log10(amplitude/fullAmplitude) - s.board.loss
			bursts = append(bursts, phy.Burst{Bits: bits, Tick: tick, Timeslot: ts, Frequency: c.tx, Level: phy.DBm(math.Round(level))})
		}
	}
	return bursts
}

// hear adds a burst of the phone's to the samples of the channels that are tuned to it.
func (s *stream) hear(b *phy.Burst) {
	length := phy.BurstLength
	if b.Bits.Kind(0) == phy.KindAccess {
		length = accessLength
	}
	for _, c := range s.channels {
		if s.slot == 0 || c.rx != b.Frequency {
			continue
		}
		signal, first := modulate(&b.Bits, length, uplinkCentre+samplesPerBit*float64(b.Delay)/float64(phy.BitPeriod))
		at := s.position(b.Tick, b.Timeslot) + uplinkSlots*slotSamples + int64(first)
		for i, sample := range signal {
			c.received[(at+int64(i))%ringSamples] += receivedAmplitude * sample
		}
	}
}
