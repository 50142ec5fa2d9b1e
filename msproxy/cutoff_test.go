package msproxy

import (
	"context"
	"strings"
	"testing"

	"github.com/umlab/umlab/api/v1alpha1"
	"github.com/umlab/umlab/internal/handset"
	"github.com/umlab/umlab/internal/report"
	"github.com/umlab/umlab/internal/suites"
)

// closingDriver's handsets return an error from Close.
type closingDriver struct {
	handset.Driver
	err error
}

func (d closingDriver) Open(ctx context.Context, seed uint64) (handset.Handset, error) {
	h, err := d.Driver.Open(ctx, seed)
	return closingHandset{h, d.err}, err
}

type closingHandset struct {
	handset.Handset
	err error
}

func (h closingHandset) Close() error { return h.err }

func TestWhatClosingAHandsetDoesToAFail(t *testing.T) {
	spec := &v1alpha1.TestRunSpec{Cases: []string{"26.9.2"}, MobileStation: &v1alpha1.MobileStationSpec{Reference: &v1alpha1.ReferenceDriver{Faults: []string{"no-release"}}}}
	spec.Default()
	executions, err := suites.Executions(spec)
	if err != nil {
		t.Fatal(err)
	}
	l := &lab{spec: spec, cells: localCells(), opts: &Options{}}
	l.driver.Driver = handset.ReferenceDriver{Spec: spec.MobileStation}
	if got := l.play(t.Context(), executions[0]); got.Verdict != report.Fail {
		t.Fatalf("with its driver, the MS has %s", got.Verdict)
	}
	plain := l.driver.Driver
	l.driver.Driver = closingDriver{plain, handset.ErrLeftOn}
	if got := l.play(t.Context(), executions[0]); got.Verdict != report.Fail || !strings.HasSuffix(got.Reason, "; the phone may still be on") {
		t.Errorf("left on, the MS has %s: %s", got.Verdict, got.Reason)
	}
	l.driver.Driver = closingDriver{plain, handset.ErrCutOff}
	if got := l.play(t.Context(), executions[0]); got.Verdict != report.Error {
		t.Errorf("cut off, the MS has %s: %s", got.Verdict, got.Reason)
	}
}
