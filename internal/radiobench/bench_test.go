package radiobench

import (
	"context"
	"slices"
	"strings"
	"testing"
	"time"

	"google.golang.org/grpc"

	"github.com/umlab/umlab/api/cellpb"
	"github.com/umlab/umlab/api/v1alpha1"
	"github.com/umlab/umlab/internal/bench"
	"github.com/umlab/umlab/internal/gsm/rr"
	"github.com/umlab/umlab/internal/scenario"
	"github.com/umlab/umlab/internal/suites/steps"
	"github.com/umlab/umlab/phy"
)

// world is the true time of scripted cells, which moves on as they are listened to.
type world struct{ now phy.Tick }

// begin is the true time of a variant's tick 0: after the two reports that open a session, and the quiet.
const begin = 2*4 + 2168

// scripted is the connection to a cell whose clock is a function of the true time.
type scripted struct {
	grpc.ClientStream
	*world
	clock    func(phy.Tick) phy.Tick
	reported phy.Tick
	// at has what the cell adds to its report of a true time.
	at map[phy.Tick]func(*cellpb.Progress)
}

func (c *scripted) Invoke(_ context.Context, _ string, _, reply any, _ ...grpc.CallOption) error {
	reading, _ := reply.(*cellpb.ClockReading)
	reading.Heard = int64(c.clock(c.now))
	return nil
}

func (c *scripted) NewStream(context.Context, *grpc.StreamDesc, string, ...grpc.CallOption) (grpc.ClientStream, error) {
	return c, nil
}

func (*scripted) SendMsg(any) error { return nil }

func (c *scripted) RecvMsg(m any) error {
	p, _ := m.(*cellpb.Progress)
	c.reported = c.reported.Add(bench.Stride)
	c.now = max(c.now, c.reported)
	p.Heard, p.WeakestDbm, p.StrongestDbm = int64(c.clock(c.reported)), -90, -30
	if add := c.at[c.reported]; add != nil {
		add(p)
	}
	return nil
}

type idlePhone struct{ scenario.User }

func (idlePhone) Exchange([]phy.Air, []phy.Burst) ([]phy.Burst, error) { return nil, nil }
func (idlePhone) OnAir([]rr.SystemInformation3)                        {}
func (idlePhone) Busy() bool                                           { return false }
func (idlePhone) Spoiled() string                                      { return "" }

// scriptedBench has the radio of cell B a million frames ahead of A's, and drifting by a frame in every drift.
func scriptedBench(t *testing.T, drift phy.Tick, run func(*scenario.T)) (*Bench, map[v1alpha1.Role]*scripted) {
	t.Helper()
	w := &world{}
	// Frames that are late before the variant begins must not count against it.
	early := map[phy.Tick]func(*cellpb.Progress){100: func(p *cellpb.Progress) { p.LateFrames = 5 }}
	cells := map[v1alpha1.Role]*scripted{
		v1alpha1.RoleA: {world: w, clock: func(t phy.Tick) phy.Tick { return 3_000_000 + t }, at: early},
		v1alpha1.RoleB: {world: w, clock: func(t phy.Tick) phy.Tick { return 4_000_000 + t + max(0, t-begin)/drift }},
	}
	v, bindings := &scenario.Variant{Cells: twoCells, Run: run}, []v1alpha1.CellBinding{bind(v1alpha1.RoleA, 20, 1), bind(v1alpha1.RoleB, 40, 1)}
	b, err := New(t.Context(), Config{
		Variant: Variant{
			Case: &scenario.Case{Limit: time.Minute}, Variant: v, Bindings: bindings,
			Layout: v.Lay(scenario.Declared(&v1alpha1.MobileStationSpec{}), bindings),
		},
		Phone: idlePhone{},
		Dial:  func(role v1alpha1.Role) (grpc.ClientConnInterface, error) { return cells[role], nil },
	})
	if err != nil {
		t.Fatal(err)
	}
	return b, cells
}

const noDrift = 1 << 40

func TestAVariantBeginsWhenAnIMSIDetachHasRunOut(t *testing.T) {
	b, cells := scriptedBench(t, noDrift, nil)
	if passed := phy.Frames(cells[v1alpha1.RoleA].now).Duration(); passed < 10*time.Second || b.Now() != 0 {
		t.Errorf("the bench is at tick %d after %v", b.Now(), passed)
	}
}

func TestEventsOfUnrelatedClocksShareOneCount(t *testing.T) {
	var accesses [2]scenario.Access
	var frames [2]phy.FrameNumber
	b, cells := scriptedBench(t, noDrift, func(t *scenario.T) {
		for i := range accesses {
			accesses[i], _ = t.Step("1").NextAccess()
			frames[i] = accesses[i].Cell.Frame(accesses[i].Tick, 0)
		}
	})
	access := func(p *cellpb.Progress) {
		p.Events = []*cellpb.Event{{Start: p.GetHeard() - 1, End: p.GetHeard(), Kind: &cellpb.Event_Access{Access: &cellpb.Access{}}}}
	}
	cells[v1alpha1.RoleA].at, cells[v1alpha1.RoleB].at = map[phy.Tick]func(*cellpb.Progress){begin + 100: access}, map[phy.Tick]func(*cellpb.Progress){begin + 240: access}
	if outcome := b.Play(); outcome.Verdict != v1alpha1.VerdictPass {
		t.Fatalf("%s: %s", outcome.Verdict, outcome.Reason)
	}
	if apart := accesses[1].Tick.Sub(accesses[0].Tick); apart != 140 {
		t.Errorf("the bursts are %d frames apart, expected 140", apart)
	}
	if want := [2]phy.FrameNumber{begin + 3_000_099 - 2_715_648, begin + 4_000_239 - 2_715_648}; frames != want {
		t.Errorf("they are in the frames %d, expected %d", frames, want)
	}
}

func TestDriftWidensTheUncertainty(t *testing.T) {
	for drift, want := range map[phy.Tick]phy.Frames{noDrift: 3, 1000: 3 + 4} {
		b, _ := scriptedBench(t, drift, func(t *scenario.T) { t.Step("1").Pause(20 * time.Second) })
		if outcome := b.Play(); outcome.Verdict != v1alpha1.VerdictPass || b.Uncertainty() != want {
			t.Errorf("the outcome is %+v and the uncertainty %d, expected %d", outcome, b.Uncertainty(), want)
		}
	}
}

func TestAVariantWithLostFramesIsNoPass(t *testing.T) {
	b, cells := scriptedBench(t, noDrift, func(t *scenario.T) { t.Step("1").Pause(time.Second) })
	cells[v1alpha1.RoleB].at = map[phy.Tick]func(*cellpb.Progress){begin + 100: func(p *cellpb.Progress) { p.LateFrames = 2 }}
	if outcome := b.Play(); outcome.Verdict != v1alpha1.VerdictInconclusive || outcome.Reason != "every check held, but 2 frames were late" {
		t.Errorf("the outcome is %+v", outcome)
	}
}

func TestALevelOutOfReachIsInconclusive(t *testing.T) {
	b, _ := scriptedBench(t, noDrift, func(t *scenario.T) {
		a := t.Cell(v1alpha1.RoleA)
		a.Spec.LevelDBm = -100
		t.Step("1").Start(a)
	})
	if outcome := b.Play(); outcome.Verdict != v1alpha1.VerdictInconclusive || !strings.Contains(outcome.Reason, "-90 dBm at least, not -100") {
		t.Errorf("the outcome is %+v", outcome)
	}
}

// slowPhone is busy until a tick.
type slowPhone struct {
	idlePhone
	bench *Bench
	ready phy.Tick
}

func (slowPhone) Do(scenario.Action) error { return nil }
func (p slowPhone) Busy() bool             { return p.bench.Now() < p.ready }

func TestAPhoneWithoutSIMGetsItsTimeToFindACellAfterItHasStarted(t *testing.T) {
	b, _ := scriptedBench(t, noDrift, func(t *scenario.T) {
		steps.IdleWithoutSIM(t, t.Cell(v1alpha1.RoleA))
		t.Step("1")
	})
	phone := slowPhone{bench: b, ready: phy.Tick(phy.FramesIn(25 * time.Second))}
	b.User, b.config.Phone = phone, phone
	if outcome := b.Play(); outcome.Verdict != v1alpha1.VerdictPass || b.Now().Sub(phone.ready).Duration() < 35*time.Second {
		t.Errorf("the outcome is %+v at tick %d", outcome, b.Now())
	}
	if got := b.Unproven(); !slices.Equal(got, []v1alpha1.Role{v1alpha1.RoleA}) {
		t.Errorf("unproven are %v, expected the one cell that was on the air", got)
	}
}
