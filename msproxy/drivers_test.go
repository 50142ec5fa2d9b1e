package msproxy_test

import (
	"context"
	"errors"
	"net"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/umlab/umlab/api/v1alpha1"
	"github.com/umlab/umlab/internal/bench"
	"github.com/umlab/umlab/internal/handset"
	"github.com/umlab/umlab/internal/handset/container"
	"github.com/umlab/umlab/internal/report"
	"github.com/umlab/umlab/msproxy"
)

const podImage = "acme/ms@sha256:0123"

// podMS is the reference MS, with other traits and perhaps a bad end.
type podMS struct {
	handset.Handset
	traits  handset.Traits
	closing func() error
}

func (p podMS) Traits() handset.Traits { return p.traits }

func (p podMS) Close() error {
	if p.closing == nil {
		return nil
	}
	return p.closing()
}

// inPod returns options whose pods serve ms on loopback, with some faults.
func inPod(t *testing.T, ms podMS, faults ...string) msproxy.Options {
	var running atomic.Int32
	t.Cleanup(func() {
		if n := running.Load(); n != 0 {
			t.Errorf("%d pods were not stopped", n)
		}
	})
	return msproxy.Options{Jobs: 4, StartHandset: func(context.Context) (*msproxy.HandsetPod, error) {
		if running.Add(1) > 1 {
			return nil, errors.New("there is a pod already")
		}
		l, err := net.Listen("tcp", "127.0.0.1:0")
		if err != nil {
			return nil, err
		}
		ctx, stop := context.WithCancel(t.Context())
		served := make(chan error)
		go func() {
			served <- container.Serve(ctx, l, func(spec *v1alpha1.MobileStationSpec, seed uint64) (_ handset.Handset, err error) {
				spec.Reference = &v1alpha1.ReferenceDriver{Faults: faults}
				ms := ms
				ms.Handset, err = handset.ReferenceDriver{Spec: spec}.Open(ctx, seed)
				return ms, err
			})
		}()
		return &msproxy.HandsetPod{Address: l.Addr().String(), Image: podImage, Stop: func(context.Context) (string, string, error) {
			stop()
			running.Add(-1)
			return "", "last words", <-served
		}}, nil
	}}
}

func containerRun(cases ...string) *v1alpha1.TestRunSpec {
	spec := newRun(1, cases...)
	spec.MobileStation = &v1alpha1.MobileStationSpec{Container: &v1alpha1.ContainerDriver{Image: "acme/ms", Command: []string{"true"}}}
	return spec
}

func expectAll(t *testing.T, results *report.Results, verdict report.Verdict, reason string) {
	t.Helper()
	for _, r := range results.Results {
		if r.Verdict != verdict || !strings.Contains(r.Reason, reason) {
			t.Errorf("%s; want %s with %q", describe(results.Seed, r), verdict, reason)
		}
	}
}

func expectImage(t *testing.T, results *report.Results) {
	t.Helper()
	if len(results.Handsets) != 1 || results.Handsets[0].Image != podImage {
		t.Errorf("the handsets are %v", results.Handsets)
	}
}

func TestAPodServesTheVariantsInTurn(t *testing.T) {
	results := run(t, containerRun("26.9.2"), inPod(t, podMS{}))
	expectAll(t, results, report.Pass, "")
	expectImage(t, results)
}

func TestACrashAfterTheLastStepIsNoPass(t *testing.T) {
	results := run(t, containerRun("26.9.2"), inPod(t, podMS{closing: func() error { return errors.New("double free") }}))
	expectAll(t, results, report.Fail, "double free\nThe end of its log:\nlast words")
}

func TestAnImageThatNeverStartsFailsUnderItsDigest(t *testing.T) {
	ended := make(chan struct{})
	close(ended)
	results := run(t, containerRun("26.9.2"), msproxy.Options{StartHandset: func(context.Context) (*msproxy.HandsetPod, error) {
		return &msproxy.HandsetPod{Address: "unix:" + t.TempDir() + "/none", Image: podImage, Ended: ended, Stop: func(context.Context) (string, string, error) {
			return "exit status 139", "", nil
		}}, nil
	}})
	expectAll(t, results, report.Fail, "the MS crashed: its process ended: exit status 139")
	expectImage(t, results)
}

func TestAPodThatTheLabCannotStartIsAnError(t *testing.T) {
	expectAll(t, run(t, containerRun("26.9.2"), msproxy.Options{StartHandset: func(context.Context) (*msproxy.HandsetPod, error) {
		return nil, errors.New("no such image")
	}}), report.Error, "starting the handset: no such image")
}

func TestAProxyInAClusterNeverRunsTheCommandItself(t *testing.T) {
	results := msproxy.Run(t.Context(), "test", containerRun("26.9.2"), msproxy.Options{Cells: map[v1alpha1.Role]string{}})
	if results.Verdict != report.Error || len(results.Results) > 0 || !strings.Contains(results.Reason, "no pod") {
		t.Errorf("got %+v", results)
	}
}

// stallingClock takes no time, and oversleeps each time by stall.
type stallingClock struct {
	now   time.Time
	stall time.Duration
}

func (c *stallingClock) Now() time.Time        { return c.now }
func (c *stallingClock) Sleep(d time.Duration) { c.now = c.now.Add(d + c.stall) }

func inRealTime(t *testing.T, stall time.Duration, faults ...string) msproxy.Options {
	opts := inPod(t, podMS{traits: handset.Traits{RealTime: true}}, faults...)
	return msproxy.WithClock(opts, func() bench.Clock { return &stallingClock{stall: stall} })
}

func TestRealTimeWithoutLateFramesGivesTheSameTrace(t *testing.T) {
	want := run(t, newRun(1, "26.9.2"), msproxy.Options{})
	for i, r := range run(t, containerRun("26.9.2"), inRealTime(t, 0)).Results {
		if r.Verdict != report.Pass || r.TraceSHA256 != want.Results[i].TraceSHA256 || r.LateFrames != 0 || !r.Handset.RealTime {
			t.Errorf("got %+v", r)
		}
	}
}

func TestLateFramesAreCountedAndExcuseSilence(t *testing.T) {
	const fault = "no-connect-acknowledge"
	expectAll(t, run(t, containerRun("26.9.2"), inRealTime(t, 0, fault)), report.Fail, "no ")

	opts, told := inRealTime(t, 20*time.Millisecond, fault), 0
	opts.OnLateFrame = func() { told++ }
	results := run(t, containerRun("26.9.2"), opts)
	expectAll(t, results, report.Inconclusive, "frames were late")
	counted := 0
	for _, r := range results.Results {
		counted += r.LateFrames
	}
	if counted == 0 || counted != told {
		t.Errorf("%d late frames are in the results, and %d were told", counted, told)
	}
}

func TestUnknownPowerLeavesItsChecksNotMade(t *testing.T) {
	results := run(t, containerRun("26.10.2.4.2"), inPod(t, podMS{traits: handset.Traits{PowerUnknown: true}}))
	expectAll(t, results, report.Inconclusive, "transmit power is not known")
	if len(results.Results[0].NotMade) == 0 {
		t.Error("no check is listed as not made")
	}
}
