package msproxy

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"math"

	"github.com/umlab/umlab/api/v1alpha1"
	"github.com/umlab/umlab/internal/bench"
	"github.com/umlab/umlab/internal/exchange"
	"github.com/umlab/umlab/internal/handset"
	"github.com/umlab/umlab/internal/report"
	"github.com/umlab/umlab/internal/scenario"
	"github.com/umlab/umlab/internal/suites"
	"github.com/umlab/umlab/phy"
)

// played is the outcome of one variant.
type played struct {
	report.Result
	pcapng, chart []byte
	// unproven has the radios that were on the air, and on which the phone set up no link.
	unproven []v1alpha1.Role
	// interrupted is set if the run was stopped before the variant had a verdict.
	interrupted bool
}

// seedFor gives each party of each variant random numbers of its own, so that a
// variant plays the same whichever others the run has.
func seedFor(spec *v1alpha1.TestRunSpec, e suites.Execution, party string) uint64 {
	sum := sha256.Sum256(fmt.Appendf(nil, "%d %s %s %s", spec.Seed, e.Case.ID, e.Variant.Name, party))
	return binary.BigEndian.Uint64(sum[:])
}

// lab is what all the variants of a run are played with.
type lab struct {
	spec   *v1alpha1.TestRunSpec
	opts   *Options
	cells  *cells
	driver driver
}

func (l *lab) play(ctx context.Context, e suites.Execution) played {
	p := l.playOnce(ctx, e)
	if p.Verdict == report.Fail {
		l.proveRadios(ctx, e, &p)
	}
	return p
}

func (l *lab) playOnce(ctx context.Context, e suites.Execution) played {
	p := played{Result: report.Result{Case: e.Case.ID, Variant: e.Variant.Name, Title: e.Case.Title}}
	if p.interrupted = ctx.Err() != nil; p.interrupted {
		return p
	}
	if e.NotApplicable != "" {
		p.Verdict, p.Reason = report.NotApplicable, e.NotApplicable
		return p
	}
	play := l.playOn
	if l.onRadios() {
		if play = l.playOnRadios; !l.fitsRadios(ctx, e, &p) {
			return p
		}
	}
	if ms, err := l.driver.Open(ctx, seedFor(l.spec, e, "ms")); err == nil {
		p.Handset = l.driver.describe(ms.Traits())
		play(ctx, e, ms, &p)
		// The first thing to go wrong for the MS or the lab is the one to report.
		if err := ms.Close(); err != nil && (p.Verdict == report.Pass || p.Verdict == report.Inconclusive) ||
			p.Verdict == report.Fail && errors.Is(err, handset.ErrCutOff) {
			p.Verdict, p.Reason = verdictOf(err), err.Error()
			p.Mismatch, p.Requirements = report.Mismatch{}, nil
		} else if errors.Is(err, handset.ErrLeftOn) {
			p.Reason += "; " + err.Error()
		}
	} else {
		p.Verdict, p.Step, p.Reason = verdictOf(err), scenario.Preamble, err.Error()
		if known, ok := errors.AsType[*handset.OpenError](err); ok {
			p.Handset = l.driver.describe(known.Traits)
		}
	}
	p.interrupted = p.Verdict == report.Error && ctx.Err() != nil
	return p
}

// verdictOf sorts an error of a driver's that came before or after the case.
func verdictOf(err error) report.Verdict {
	switch {
	case errors.Is(err, scenario.ErrCrashed):
		return report.Fail
	case errors.Is(err, scenario.ErrUnsupported):
		return report.Inconclusive
	}
	return report.Error
}

func (l *lab) clock(t handset.Traits) bench.Clock {
	switch {
	case !t.RealTime:
		return nil
	case l.opts.newClock != nil:
		return l.opts.newClock()
	}
	return bench.WallClock{}
}

func (l *lab) playOn(ctx context.Context, e suites.Execution, ms handset.Handset, p *played) {
	traits := ms.Traits()
	b := bench.New(ctx, bench.Config{
		Handset: ms, Clock: l.clock(traits), Slack: traits.Slack, OnLateFrame: l.opts.OnLateFrame, PowerUnknown: traits.PowerUnknown,
		Air: l.spec.Air, Seed: seedFor(l.spec, e, "air"), Lookahead: l.cells.lookahead,
		Open: func(role v1alpha1.Role) (exchange.Session, error) { return l.cells.open(ctx, role) },
	})
	p.record(e.Case.Play(e.Variant, e.Layout, b, seedFor(l.spec, e, "case")), b)
}

// usedBench is a bench on which a variant has been played.
type usedBench interface {
	Now() phy.Tick
	LateFrames() int
	// Close returns the trace.
	Close() ([]byte, error)
}

// record closes the bench, and fills in the result.
func (p *played) record(outcome scenario.Outcome, b usedBench) {
	p.Verdict, p.Step, p.Reason = report.Verdict(outcome.Verdict), outcome.Step, outcome.Reason
	p.NotMade, p.LateFrames = outcome.NotMade, b.LateFrames()
	p.SimulatedSeconds = math.Round(phy.Frames(b.Now()).Duration().Seconds()*1000) / 1000
	for _, c := range outcome.Cells {
		p.Cells = append(p.Cells, report.Cell{
			Role: string(c.Role), Name: c.Name, Band: c.Plan.Carrier.Band.String(), BCCHARFCN: uint16(c.Plan.Carrier.ARFCN),
			LevelDBm: int(c.Plan.Level), SystemInformation: c.Plan.Hex(),
		})
	}
	p.explain(outcome)
	var err error
	if p.pcapng, err = b.Close(); err == nil {
		p.Trace, p.TraceSHA256 = report.TracePath(p.Case, p.Variant), report.Hash(p.pcapng)
	} else if p.Verdict != report.Fail {
		p.Verdict, p.Reason, p.Mismatch = report.Error, "writing the trace: "+err.Error(), report.Mismatch{}
	}
}

// explain fills in what bears on no verdict, and only helps to understand one.
func (p *played) explain(outcome scenario.Outcome) {
	if p.Requirements = outcome.Requirements; outcome.Mismatch != nil {
		p.Mismatch = report.Mismatch(*outcome.Mismatch)
	}
	ms := func(n phy.Frames) report.Milliseconds {
		return report.Milliseconds(n.Duration().Milliseconds())
	}
	for _, l := range outcome.TimeLimits {
		p.TimeLimits = append(p.TimeLimits, report.TimeLimit{Step: l.Step, What: l.What, Limit: ms(l.Limit), Measured: ms(l.Measured)})
	}
	if outcome.Chart == nil {
		return
	}
	if file, err := outcome.Chart.Marshal(); err == nil {
		p.chart, p.Chart, p.ChartSHA256 = file, report.ChartPath(p.Case, p.Variant), report.Hash(file)
	}
}
