// Package radiobench plays variants on cells with real radios, against a physical
// phone. The radios own the air and the time. The bench follows their clocks,
// asks nothing of them that they cannot do, and keeps other phones out.
package radiobench

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"google.golang.org/grpc"

	"github.com/umlab/umlab/api/cellpb"
	"github.com/umlab/umlab/api/v1alpha1"
	"github.com/umlab/umlab/internal/bench"
	"github.com/umlab/umlab/internal/exchange"
	"github.com/umlab/umlab/internal/gsm/rr"
	"github.com/umlab/umlab/internal/scenario"
	"github.com/umlab/umlab/internal/sdr"
	"github.com/umlab/umlab/phy"
)

// Phone is the driver of a physical phone. Its Exchange is given no air, and only reports trouble.
type Phone interface {
	bench.Handset
	// OnAir tells it which cells are ours. It dials an emergency number only on a phone that is camped on one.
	OnAir([]rr.SystemInformation3)
	// Spoiled says why something that the phone has not done may be the driver's fault, or returns "".
	Spoiled() string
	// Busy reports whether it has yet to finish an action.
	Busy() bool
}

// Config is what a bench is made of.
type Config struct {
	Variant Variant
	Phone   Phone
	// Dial returns the connection to the cell of a role.
	Dial func(v1alpha1.Role) (grpc.ClientConnInterface, error)
	// OnLateFrame, if set, is called for each frame that is late.
	OnLateFrame func()
}

// Bench is a scenario.Radios.
type Bench struct {
	scenario.User
	config Config
	radios []*radio
	now    phy.Tick
	// begun is set once the quiet before the variant is over.
	begun bool
	// objection is why the variant cannot go on.
	objection error
	screen    screen
	progress  scenario.Progress
	blocks    []exchange.Block
	// late counts the late frames, and lateUntil is a tick after the last.
	late      int
	lateUntil phy.Tick
}

var _ scenario.Radios = (*Bench)(nil)

// New takes the variant's cells, and returns a bench at tick 0 with none on the air. The phone must have been switched off.
func New(ctx context.Context, config Config) (_ *Bench, err error) {
	cells, err := limitsOf(config.Variant.Layout, config.Variant.Bindings)
	if err != nil {
		return nil, err
	}
	b := &Bench{User: config.Phone, config: config}
	b.screen = newScreen(config.Variant.Layout.MS, func(role v1alpha1.Role, cmd *cellpb.Command) { b.radio(role).queue(cmd) })
	defer func() {
		if err != nil {
			b.leave()
		}
	}()
	for _, c := range cells {
		conn, err := config.Dial(c.role)
		if err != nil {
			return nil, fmt.Errorf("cell %s: %w", c.role, err)
		}
		r := &radio{limits: c}
		b.radios = append(b.radios, r)
		if err := r.open(ctx, conn); err != nil {
			return nil, err
		}
	}
	if err := b.start(); err != nil {
		return nil, err
	}
	if err := b.keepQuiet(); err != nil {
		return nil, err
	}
	return b, nil
}

// quietTime lets an IMSI detach that nobody answers run out: T3126 and T3220 of 04.08 11.1.1 and 11.2.
const quietTime = 10 * time.Second

// keepQuiet waits, with no cell on the air, for the phone to be really off. It has just been
// switched off, but may answer that command before it has made its IMSI detach, whose
// CHANNEL REQUEST the case would take for the phone's answer to a step.
func (b *Bench) keepQuiet() error {
	for phy.Frames(b.now) < phy.FramesIn(quietTime) {
		if err := b.step(); err != nil {
			return err
		}
	}
	b.countFrom(b.now)
	b.begun = true
	return nil
}

func (b *Bench) leave() {
	for _, r := range b.radios {
		r.cancel(nil)
	}
}

// Play plays the variant.
func (b *Bench) Play() scenario.Outcome {
	v := b.config.Variant
	outcome := v.Case.Play(v.Variant, v.Layout, b, v.Seed)
	if outcome.Verdict != v1alpha1.VerdictPass && outcome.Verdict != v1alpha1.VerdictFail {
		return outcome
	}
	if b.objection == nil && outcome.Verdict == v1alpha1.VerdictFail && b.screen.unclaimed {
		b.objection = unable(outcome.Reason + "; " + unclaimedGrant)
	}
	if b.objection == nil {
		onRequest := outcome.Verdict == v1alpha1.VerdictFail && strings.HasPrefix(outcome.Reason, "CHANNEL REQUEST")
		if ours := b.identifyCaller(); onRequest && !ours && b.objection == nil {
			b.objection = errUnowned
		}
	}
	if b.objection == nil && outcome.Verdict == v1alpha1.VerdictPass && b.late > 0 {
		// A radio drops what is late, and so could hide a burst that the phone must not send.
		b.objection = unable("every check held, but " + b.Spoiled(0))
	}
	if b.objection != nil {
		outcome.Verdict, outcome.Reason = v1alpha1.VerdictInconclusive, b.objection.Error()
	}
	return outcome
}

// Close gives the cells back, and returns the trace as pcapng. The trace stops
// short of any channel on which a phone was not known to be ours.
func (b *Bench) Close() ([]byte, error) {
	b.config.Phone.OnAir(nil)
	b.leave()
	if from, found := b.screen.private(); found {
		b.blocks = slices.DeleteFunc(b.blocks, func(block exchange.Block) bool { return block.Tick >= from })
	}
	return bench.Trace(slices.DeleteFunc(b.blocks, b.lostContention))
}

func (b *Bench) radio(role v1alpha1.Role) *radio {
	return b.radios[slices.IndexFunc(b.radios, func(r *radio) bool { return r.role == role })]
}

// Now implements scenario.Bench. The cells have built their downlink a few frames beyond it.
func (b *Bench) Now() phy.Tick { return b.now }

// Do implements scenario.User. The phone is left alone once a cell has failed to do as the case expects.
func (b *Bench) Do(a scenario.Action) error {
	if b.objection != nil {
		return b.objection
	}
	return b.User.Do(a)
}

// Command implements scenario.Bench. The command takes effect in the next frame that the cell builds.
func (b *Bench) Command(role v1alpha1.Role, cmd *cellpb.Command) {
	r := b.radio(role)
	if advance := cmd.GetOpen().GetTimingAdvance(); b.objection == nil && advance > maxAdvance {
		// The rehearsal has shown that the case does not fix it, so it has been measured.
		b.objection = unable(fmt.Sprintf("the radio of cell %s heard an access burst %d bit periods late, and a phone on a cable is at most %d late: "+
			"if this repeats, osmo-trx's timing offset does not suit the board", role, advance, maxAdvance))
	}
	if b.objection == nil {
		b.objection = r.admit(cmd)
	}
	if b.objection != nil {
		return
	}
	b.screen.overhear(role, cmd, b.now)
	r.queue(cmd)
	if cmd.GetConfigure() == nil && cmd.GetStop() == nil {
		return
	}
	var ours []rr.SystemInformation3
	for _, r := range b.radios {
		if r.plan != nil {
			ours = append(ours, *r.plan.SI3)
		}
	}
	b.config.Phone.OnAir(ours)
}

// Place implements scenario.Bench. The cell takes its level from its spec.
func (b *Bench) Place(role v1alpha1.Role, path scenario.Path) {
	r := b.radio(role)
	if b.objection == nil {
		b.objection = r.place(path)
	}
	if b.objection == nil {
		b.objection = r.explain(sdr.CheckLevel(path.Level, r.weakest, r.strongest))
	}
}

// Advance implements scenario.Bench. It waits for the radios.
func (b *Bench) Advance() (*scenario.Progress, error) {
	if b.objection != nil {
		return nil, b.objection
	}
	if _, err := b.config.Phone.Exchange(nil, nil); err != nil {
		return nil, err
	}
	if err := b.step(); err != nil {
		return nil, err
	}
	if b.screen.stranger != nil {
		return nil, b.seeOff()
	}
	return &b.progress, nil
}

func (b *Bench) step() error {
	for _, r := range b.radios {
		if err := r.order(b.now); err != nil {
			return err
		}
	}
	b.now = b.now.Add(bench.Stride)
	b.progress.Events, b.progress.Uplink = b.progress.Events[:0], b.progress.Uplink[:0]
	for _, r := range b.radios {
		for r.heard < b.now {
			if err := b.take(r); err != nil {
				return err
			}
		}
	}
	return b.watchDrift()
}

// take files a radio's next report, in the bench's ticks.
func (b *Bench) take(r *radio) error {
	p, err := r.receive()
	if err != nil {
		return err
	}
	r.heard = phy.Tick(p.GetHeard()) - r.origin
	uplink, blocks, err := exchange.UnpackProgress(p, r.heard)
	if err != nil {
		return fmt.Errorf("cell %s: %w", r.role, err)
	}
	b.progress.Uplink, b.blocks = append(b.progress.Uplink, uplink...), append(b.blocks, blocks...)
	for _, e := range p.GetEvents() {
		e.Start, e.End = e.GetStart()-int64(r.origin), e.GetEnd()-int64(r.origin)
		r.linked = r.linked || e.GetEstablished() != nil
		b.progress.Events = b.screen.pass(b.progress.Events, scenario.Event{Role: r.role, Event: e})
	}
	if !b.begun {
		return nil // A frame of silence cannot be late.
	}
	for range p.GetLateFrames() {
		b.late, b.lateUntil = b.late+1, max(b.lateUntil, r.heard.Add(sdr.Lead))
		if b.config.OnLateFrame != nil {
			b.config.OnLateFrame()
		}
	}
	return nil
}

// Spoiled implements scenario.Bench.
func (b *Bench) Spoiled(since phy.Tick) string {
	switch {
	case b.Late(since) && b.late == 1:
		return "1 frame was late"
	case b.Late(since):
		return fmt.Sprintf("%d frames were late", b.late)
	case b.screen.asking():
		return "a phone with an unknown TMSI did not say who it is"
	}
	return b.config.Phone.Spoiled()
}

// Busy implements scenario.Radios.
func (b *Bench) Busy() bool { return b.config.Phone.Busy() }

// Unproven returns the cells that have been on the air, and on which the phone has set up no link.
func (b *Bench) Unproven() (roles []v1alpha1.Role) {
	for _, r := range b.radios {
		if r.aired && !r.linked {
			roles = append(roles, r.role)
		}
	}
	return roles
}

// Late implements scenario.Bench.
func (b *Bench) Late(since phy.Tick) bool { return b.lateUntil > since }

// LateFrames returns how many frames were late for a radio, lost from it, or carried late commands.
func (b *Bench) LateFrames() int { return b.late }

// MeasuresPower implements scenario.Bench. A board's receiver is not calibrated.
func (*Bench) MeasuresPower() bool { return false }
