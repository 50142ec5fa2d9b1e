package bench_test

import (
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/umlab/umlab/api/v1alpha1"
	"github.com/umlab/umlab/internal/bench"
	"github.com/umlab/umlab/internal/bts"
	"github.com/umlab/umlab/internal/exchange"
	"github.com/umlab/umlab/internal/gsm/freqlist"
	"github.com/umlab/umlab/internal/gsm/rr"
	"github.com/umlab/umlab/internal/handset"
	"github.com/umlab/umlab/internal/scenario"
	"github.com/umlab/umlab/internal/suites"
	"github.com/umlab/umlab/internal/suites/gprs/macro"
	"github.com/umlab/umlab/internal/suites/steps"
	"github.com/umlab/umlab/phy"
)

// meter counts what the cells, the air and the reference MS allocate, and not what the case does.
type meter struct {
	scenario.Bench
	// counts, if set, says which steps belong in a stretch.
	counts func(*scenario.Progress) bool
	// stretch is how many frames in a row have allocated nothing.
	stretch, longest phy.Frames
}

func (m *meter) Advance() (*scenario.Progress, error) {
	if m.counts == nil {
		return m.Bench.Advance()
	}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	progress, err := m.Bench.Advance()
	runtime.ReadMemStats(&after)
	if m.stretch += bench.Stride; err != nil || after.Mallocs != before.Mallocs || !m.counts(progress) {
		m.stretch = 0
	}
	m.longest = max(m.longest, m.stretch)
	return progress, err
}

// expectNone lets four minutes pass. Only the trace may allocate, to double its buffer now and then.
func (m *meter) expectNone(t *testing.T) {
	pass := func(d time.Duration) {
		for range phy.FramesIn(d) / bench.Stride {
			if _, err := m.Advance(); err != nil {
				t.Fatal(err)
			}
		}
	}
	pass(time.Minute) // The MS finds its neighbours.
	var doublings int64
	for stack, n := range allocationsOf(func() { pass(4 * time.Minute) }) {
		if strings.Contains(stack, "report.(*Trace).Add") {
			doublings += n
		} else {
			t.Errorf("%d allocations in four minutes, by%s", n, stack)
		}
	}
	// It has grown fivefold, so none would mean that the profile sees nothing.
	if doublings == 0 || doublings >= 8 {
		t.Errorf("the trace has allocated %d times in four minutes", doublings)
	}
}

// playWith plays run on the cells of a case's first variant. It must pass.
func playWith(t *testing.T, id string, run func(*scenario.T, *meter)) {
	t.Helper()
	spec := &v1alpha1.TestRunSpec{Cases: []string{id}, MobileStation: &v1alpha1.MobileStationSpec{Reference: &v1alpha1.ReferenceDriver{}}}
	spec.Default()
	executions, err := suites.Executions(spec)
	if err != nil {
		t.Fatal(err)
	}
	ms, err := handset.ReferenceDriver{Spec: spec.MobileStation}.Open(t.Context(), 1)
	if err != nil {
		t.Fatal(err)
	}
	m := &meter{Bench: bench.New(t.Context(), bench.Config{
		Handset: ms, Lookahead: 64, Open: func(v1alpha1.Role) (exchange.Session, error) { return bts.New(), nil },
	})}
	c, variant := scenario.Case{Limit: time.Hour}, scenario.Variant{Run: func(s *scenario.T) { run(s, m) }}
	if outcome := c.Play(&variant, executions[0].Layout, m, 1); outcome.Verdict != v1alpha1.VerdictPass {
		t.Errorf("%s at step %s: %s", outcome.Verdict, outcome.Step, outcome.Reason)
	}
}

func TestIdleFramesAllocateNothing(t *testing.T) {
	playWith(t, "26.10.2.1", func(s *scenario.T, m *meter) {
		steps.IdleUpdated(s, s.Cell(v1alpha1.RoleA))
		s.Step("1").Start(s.Cell(v1alpha1.RoleB))
		m.expectNone(t)
	})
}

func TestIdleFramesOnThePCCCHAllocateNothing(t *testing.T) {
	playWith(t, "40.4.3.4", func(s *scenario.T, m *meter) {
		macro.Attached(s, s.Cell(v1alpha1.RoleA), true)
		s.Step("1")
		m.expectNone(t)
	})
}

func TestFramesOfACipheredHoppingCallAllocateNothing(t *testing.T) {
	for _, kind := range []phy.ChannelType{phy.TCHF, phy.TCHH} {
		playWith(t, "26.10.2.1", func(s *scenario.T, m *meter) {
			a := s.Cell(v1alpha1.RoleA)
			steps.IdleUpdated(s, a)
			call := steps.ActiveCall(s, a, func() scenario.Target { return steps.Speech(a, a.TCH(kind)) })
			hopping := freqlist.List{Format: freqlist.BitMap0, ARFCNs: []phy.ARFCN{30, 50, 70}}
			steps.Assign(s.Preamble(), call.Connection, steps.Speech(a, a.Channel(kind, hopping.ARFCNs...)),
				rr.Target{Frequencies: rr.Frequencies{List: new(rr.FrequencyList(hopping))}})
			s.Step("1").Start(s.Cells()[1:]...)
			m.expectNone(t)
			call.Link.ExpectThroughConnection(s.Step("2"))
			call.Disconnect(s.Step("3"))
		})
	}
}

// A transfer allocates for each acknowledgement and each LLC frame, and not for the blocks between them.
func TestFramesOfAPacketTransferAllocateNothing(t *testing.T) {
	const acknowledgedRLC = 2 // a test PDP context
	expect := func(m *meter, direction phy.Direction) {
		const want = 10 * 4 // An uplink is acknowledged after twelve blocks of four frames.
		if m.longest < want {
			t.Errorf("%v: the longest stretch without an allocation has %d frames, want %d", direction, m.longest, want)
		}
		*m = meter{Bench: m.Bench}
	}
	playWith(t, "40.4.3.4", func(s *scenario.T, m *meter) {
		n := macro.Attached(s, s.Cell(v1alpha1.RoleA), true)
		n.Activate(s.Preamble(), acknowledgedRLC)

		packets := n.Trigger(s.Step("1"), 1400)
		up := n.TwoPhaseAccess(s.Step("2"), macro.Allocation{})
		m.counts = func(p *scenario.Progress) bool { return len(p.Uplink) > 0 }
		up.Transfer(s.Step("3"))
		expect(m, phy.Uplink)
		n.ExpectPackets(s.Step("4"), packets)

		packets = n.Queue(s.Step("5"), 1400)
		down := n.AssignDownlink(s.Step("6"), macro.Flow{})
		down.Data(s.Step("7"), 10)
		m.counts = func(*scenario.Progress) bool { return true }
		down.Data(s.Step("8"), 50)
		expect(m, phy.Downlink)
		down.Transfer(s.Step("9"))
		n.ExpectDelivered(s.Step("10"), packets)
	})
}
