package sdr

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/umlab/umlab/api/v1alpha1"
	"github.com/umlab/umlab/internal/broadcast"
	"github.com/umlab/umlab/internal/bts"
	"github.com/umlab/umlab/phy"
	"github.com/umlab/umlab/phy/trx"
)

// combination says what a radio listens for in a timeslot: the numbers of 05.02 6.4.1.
type combination int

const (
	unused     combination = 0
	plainCCCH  combination = 4
	sharedCCCH combination = 5
	// unset is what no timeslot is wanted to be.
	unset combination = -1
)

var combinations = [...]combination{phy.TCHF: 1, phy.TCHH: 3, phy.SDCCH4: sharedCCCH, phy.SDCCH8: 7}

const (
	// maxAttenuation is how far, in dB, the gain of every model can be turned down.
	maxAttenuation = 60
	// assumedPower is the full power of a radio that is too old to say.
	assumedPower phy.DBm = 23
	// maxDelay has access bursts found at any timing advance.
	maxDelay = 63
	// silence is an attenuation that leaves no sample above zero.
	silence = math.MaxUint8
)

// transceiver is a radio that is switched on, and what it has been set to.
type transceiver struct {
	*link
	band     Range
	version  trx.Version
	loss     phy.DBm
	full     phy.DBm // the level at the phone with no attenuation
	level    phy.DBm // the level that is set, or 0
	carriers []carrier
	// access holds, as a bit for each subchannel, where access bursts are looked
	// for in place of normal ones. osmo-trx keeps that for all carriers together.
	access [phy.Timeslots]uint8
	// strays holds the last of each timeslot.
	strays [phy.Timeslots]stray
}

type carrier struct {
	downlink, uplink phy.Frequency
	slots            [phy.Timeslots]combination
}

// switchOn starts the radio afresh, tuned to plan. It sends nothing until it is given bursts.
func switchOn(ctx context.Context, radio *v1alpha1.SDRRadio, plan *broadcast.Plan) (*transceiver, error) {
	l, err := dial(radio.TRXAddress, radio.Carriers)
	if err != nil {
		return nil, err
	}
	t := &transceiver{link: l, band: rangeOf(plan), loss: phy.DBm(radio.LossDB), carriers: make([]carrier, radio.Carriers)}
	if err = t.command(ctx, 0, "POWEROFF"); err != nil {
		l.close()
		return nil, err
	}
	for i := 0; i < radio.Carriers && err == nil; i++ {
		err = t.prepare(ctx, i, plan)
	}
	if err == nil {
		err = t.listen(ctx, nil, nil)
	}
	if err == nil {
		err = t.command(ctx, 0, "POWERON")
	}
	if err != nil {
		t.switchOff(ctx)
		return nil, err
	}
	return t, nil
}

func rangeOf(plan *broadcast.Plan) Range { return RangeOf(v1alpha1.Band(plan.Carrier.Band.String())) }

func (t *transceiver) prepare(ctx context.Context, i int, plan *broadcast.Plan) error {
	for ts := range t.carriers[i].slots {
		t.carriers[i].slots[ts] = unset
	}
	if err := t.tune(ctx, i, plan.Carrier); err != nil {
		return err
	}
	format, err := t.ask(ctx, i, "SETFORMAT", int(trx.V1))
	if err != nil {
		return err
	}
	if t.version = trx.V0; format.Verb != unknownVerb && format.Status == int(trx.V1) {
		t.version = trx.V1
	}
	power, err := t.ask(ctx, i, "NOMTXPOWER")
	if err != nil {
		return err
	}
	if t.full = assumedPower - t.loss; power.Status == 0 && len(power.Args) == 1 {
		t.full = phy.DBm(power.Args[0]) - t.loss
	}
	if err := t.command(ctx, i, "SETTSC", int(plan.BSIC.BCC)); err != nil {
		return err
	}
	return t.command(ctx, i, "SETMAXDLY", maxDelay)
}

// switchOff ends the link. osmo-trx exits if its bursts find our port closed, so it is stopped first.
func (t *transceiver) switchOff(ctx context.Context) {
	_ = t.command(ctx, 0, "POWEROFF") // A radio that has gone is off.
	t.close()
}

func (t *transceiver) tune(ctx context.Context, i int, to phy.Carrier) error {
	c := &t.carriers[i]
	if c.downlink == to.Frequency(phy.Downlink) {
		return nil
	}
	c.downlink, c.uplink = to.Frequency(phy.Downlink), to.Frequency(phy.Uplink)
	if err := t.command(ctx, i, "RXTUNE", int(c.uplink)); err != nil {
		return err
	}
	return t.command(ctx, i, "TXTUNE", int(c.downlink))
}

// CheckLevel returns why a radio with the given range of levels at the phone cannot give it level.
func CheckLevel(level, weakest, strongest phy.DBm) error {
	switch {
	case level > strongest:
		return fmt.Errorf("the radio gives the phone %d dBm at most, not %d: take attenuation out, and lower radio.sdr.lossDB by as much", strongest, level)
	case level < weakest:
		return fmt.Errorf("the radio gives the phone %d dBm at least, not %d: add attenuation, and raise radio.sdr.lossDB by as much", weakest, level)
	}
	return nil
}

// refusal is the error of a request that the radio cannot meet, though it works.
type refusal struct{ error }

// broadcast sets the radio to a cell's carrier, training sequence and level.
func (t *transceiver) broadcast(ctx context.Context, plan *broadcast.Plan) error {
	if rangeOf(plan) != t.band {
		return refusal{errors.New("the radio cannot change its band while it is on")}
	}
	if err := CheckLevel(plan.Level, t.full-maxAttenuation, t.full); err != nil {
		return refusal{err}
	}
	if err := t.tune(ctx, 0, plan.Carrier); err != nil {
		return err
	}
	for i := 0; i < len(t.carriers) && t.level != plan.Level; i++ {
		if err := t.command(ctx, i, "SETPOWER", int(t.full-plan.Level)); err != nil {
			return err
		}
	}
	t.level = plan.Level
	return t.command(ctx, 0, "SETTSC", int(plan.BSIC.BCC))
}

// listen sets the radio to receive a cell's channels. plan is nil for a cell that is off the air.
func (t *transceiver) listen(ctx context.Context, plan *broadcast.Plan, channels []bts.Listener) error {
	var slots [maxCarriers][phy.Timeslots]combination
	var access [phy.Timeslots]uint8
	var taken [maxCarriers]bool
	if taken[0] = true; plan != nil {
		if slots[0][0] = plainCCCH; plan.Control.Combined {
			slots[0][0] = sharedCCCH
		}
	}
	for _, ch := range channels {
		if ch.Access {
			access[ch.Timeslot] |= 1 << ch.Sub
		}
		for _, c := range ch.Carriers {
			i := t.carrierOf(c.Frequency(phy.Downlink))
			if i < 0 {
				i = slices.Index(taken[:len(t.carriers)], false)
			}
			if i < 0 || RangeOf(v1alpha1.Band(c.Band.String())) != t.band {
				return refusal{fmt.Errorf("the radio has no carrier for %s", c)}
			}
			if err := t.tune(ctx, i, c); err != nil {
				return err
			}
			taken[i], slots[i][ch.Timeslot] = true, combinations[ch.Type]
		}
	}
	for i := range t.carriers {
		for ts, wanted := range slots[i] {
			if has := &t.carriers[i].slots[ts]; *has != wanted {
				*has = wanted
				if err := t.command(ctx, i, "SETSLOT", ts, int(wanted)); err != nil {
					return err
				}
			}
		}
	}
	return t.detectAccess(ctx, access)
}

func (t *transceiver) detectAccess(ctx context.Context, wanted [phy.Timeslots]uint8) error {
	for ts := range wanted {
		for sub := 0; t.access[ts] != wanted[ts]; sub++ {
			bit, verb := uint8(1)<<sub, trx.Verb("HANDOVER")
			if (t.access[ts]^wanted[ts])&bit == 0 {
				continue
			}
			if t.access[ts] ^= bit; wanted[ts]&bit == 0 {
				verb = "NOHANDOVER"
			}
			if err := t.command(ctx, 0, verb, ts, sub); err != nil {
				return err
			}
		}
	}
	return nil
}

func (t *transceiver) carrierOf(downlink phy.Frequency) int {
	return slices.IndexFunc(t.carriers, func(c carrier) bool { return c.downlink == downlink })
}

// transmit sends one frame. A BCCH carrier is never silent (05.02 6.5.1). Other
// free timeslots get a muted burst, lest the radio fill them with one of its own.
func (t *transceiver) transmit(fn phy.FrameNumber, bursts []phy.Burst, onAir bool) error {
	var frame [maxCarriers][phy.Timeslots]*phy.Bits
	for i := range bursts {
		b := &bursts[i]
		c := t.carrierOf(b.Frequency)
		if c < 0 {
			return refusal{fmt.Errorf("the radio has no carrier at %d kHz", b.Frequency)}
		}
		frame[c][b.Timeslot] = &b.Bits
	}
	for c := range t.carriers {
		for ts, bits := range frame[c] {
			p := trx.Transmit{Header: trx.Header{Version: t.version, Frame: fn, Timeslot: phy.Timeslot(ts)}, Bits: phy.DummyBurst()}
			if bits != nil {
				p.Bits = *bits
			} else if c != 0 || !onAir {
				p.Attenuation = silence
			}
			if err := t.send(c, &p); err != nil {
				return err
			}
		}
	}
	return nil
}
