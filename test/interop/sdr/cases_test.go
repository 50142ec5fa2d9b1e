//go:build interop

package sdr

import (
	"os"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/umlab/umlab/api/v1alpha1"
	"github.com/umlab/umlab/internal/fault"
	"github.com/umlab/umlab/internal/report"
	"github.com/umlab/umlab/internal/scenario"
	"github.com/umlab/umlab/internal/suites/steps"
	"github.com/umlab/umlab/phy"
)

// The cell is in the run's own process, as under "umlab run".
func TestCalls(t *testing.T) {
	t.Parallel()
	b := newBench(t, nil, v1alpha1.HalfRate)
	b.addRadio(v1alpha1.RoleA, cellOn(20))
	played := map[string]bool{}
	for _, r := range b.run("26.9.2", "26.9.4") {
		b.expect(r, report.Pass, "")
		played[r.Case] = true
	}
	if len(played) != 2 {
		t.Errorf("the cases were %v", played)
	}
}

// The cells are behind gRPC, as in pods. Their radios start at unrelated frame numbers.
func TestHandover(t *testing.T) {
	t.Parallel()
	b := newBench(t, nil)
	b.addRadio(v1alpha1.RoleA, cellOn(20)).serve(v1alpha1.RoleA)(true)
	b.addRadio(v1alpha1.RoleB, cellOn(10)).serve(v1alpha1.RoleB)(true)
	passed := 0
	for _, r := range b.run("26.10.2.4.1") {
		if strings.HasSuffix(r.Variant, "no-hopping") {
			passed++
			b.expect(r, report.Pass, "")
		} else {
			b.expect(r, report.Inconclusive, "the radio of cell B cannot play this variant")
		}
	}
	if passed != 1 {
		t.Errorf("%d variants do not hop", passed)
	}
}

func TestAWrongPhoneFails(t *testing.T) {
	t.Parallel()
	b := newBench(t, func(ms *v1alpha1.MobileStationSpec) {
		ms.Reference = &v1alpha1.ReferenceDriver{Faults: []string{string(fault.WrongSRES)}}
	})
	b.addRadio(v1alpha1.RoleA, cellOn(20))
	b.expect(b.run("26.9.2")[0], report.Fail, "SRES is")
}

// In both, the second radio never hears the phone. Only a registration there tells whose fault that is.
func TestAHandoverFailsOnlyToARadioThatWorks(t *testing.T) {
	t.Parallel()
	check := func(t *testing.T, b *bench, verdict report.Verdict, words string) {
		b.addRadio(v1alpha1.RoleA, cellOn(20))
		b.addRadio(v1alpha1.RoleB, cellOn(10))
		results := b.run("26.10.2.4.1")
		r := results[slices.IndexFunc(results, func(r report.Result) bool { return r.Variant == "umlab-no-hopping" })]
		if b.expect(r, verdict, words); r.Step != "9" {
			t.Errorf("it ended at step %s", r.Step)
		}
	}
	t.Run("wrong phone", func(t *testing.T) {
		t.Parallel()
		check(t, newBench(t, func(ms *v1alpha1.MobileStationSpec) {
			ms.Reference = &v1alpha1.ReferenceDriver{Faults: []string{string(fault.NoHandoverAccess)}}
		}), report.Fail, "HANDOVER ACCESS")
	})
	t.Run("loose cable", func(t *testing.T) {
		t.Parallel()
		b := newBench(t, nil)
		b.watch.Store(new(func(air *phy.Air) {
			const cellA = 939_000
			air.Bursts = slices.DeleteFunc(air.Bursts, func(burst phy.Burst) bool { return burst.Frequency != cellA })
		}))
		check(t, b, report.Inconclusive, "did not register on cell B alone")
	})
}

// Whatever radios cannot do must be known as such, and never be blamed on a correct phone.
func TestCatalogue(t *testing.T) {
	t.Parallel()
	// After the handover, the phone without a SIM must not find the second radio on the air.
	// The variants of 40.4.3.19 end where the phone owes an IMSI detach, and begin with its first CHANNEL REQUEST.
	always := []string{"26.10.2.2", "26.10.2.4.1", "26.10.3.2", "40.4.3.19"}
	cases := always
	if os.Getenv("FULL") == "1" {
		cases = []string{"*"}
	}
	b := newBench(t, nil)
	b.spec.MobileStation.Modem.AllowUnconfirmedEmergencyCalls = true
	b.spec.MobileStation.Modem.Actions = simSwitch
	for role, arfcn := range map[v1alpha1.Role]int{v1alpha1.RoleA: 20, v1alpha1.RoleB: 10} {
		spec := cellOn(arfcn)
		spec.Radio.SDR = &v1alpha1.SDRRadio{Carriers: 2, OtherBands: []v1alpha1.Band{v1alpha1.DCS1800}}
		b.addRadio(role, spec)
	}
	passed := map[string]bool{}
	for _, r := range b.run(cases...) {
		passed[r.Case] = passed[r.Case] || r.Verdict == report.Pass
		if r.Verdict == report.Inconclusive && r.SimulatedSeconds == 0 {
			b.expect(r, report.Inconclusive, "variant")
		} else {
			b.expect(r, report.Pass, "")
		}
	}
	for _, id := range always {
		if !passed[id] {
			t.Errorf("no variant of %s has passed", id)
		}
	}
}

// The radio is restarted for the other band, and again for its own.
func TestHoppingOverTwoCarriersInAnotherBand(t *testing.T) {
	t.Parallel()
	b := newBench(t, nil)
	spec := cellOn(20)
	spec.Radio.SDR = &v1alpha1.SDRRadio{Carriers: 2, OtherBands: []v1alpha1.Band{v1alpha1.DCS1800}}
	b.addRadio(v1alpha1.RoleA, spec).serve(v1alpha1.RoleA)(true)
	outcome, _ := b.play(&scenario.Variant{
		Cells: func(l *scenario.Layout) {
			steps.Tune(l.Cell(v1alpha1.RoleA, nil), v1alpha1.DCS1800, 590, steps.List(v1alpha1.Auto, 590, 594))
		},
		Run: func(t *scenario.T) {
			a := t.Cell(v1alpha1.RoleA)
			steps.IdleUpdated(t, a)
			c := steps.Page(t.Step("1"), a, func() phy.Channel { return a.Channel(phy.SDCCH8, 590, 594) })
			steps.Authenticate(t.Step("2"), c)
			c.Link.ExpectHopping(t.Step("3"))
			c.Release(t.Step("4"))
		},
	})
	if outcome.Verdict != v1alpha1.VerdictPass {
		t.Errorf("the outcome is %+v", outcome)
	}
	var back atomic.Bool
	b.watch.Store(new(func(air *phy.Air) { back.Store(air.Receive(939_000, 0) != nil) }))
	await(t, "the cell's own carrier", back.Load)
}
