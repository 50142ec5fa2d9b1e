package msproxy_test

import (
	"context"
	"errors"
	"net"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/umlab/umlab/api/v1alpha1"
	"github.com/umlab/umlab/cell"
	"github.com/umlab/umlab/internal/report"
	"github.com/umlab/umlab/internal/suites"
	"github.com/umlab/umlab/msproxy"
)

// serveCells serves each cell of a run on loopback until ctx ends, and returns their addresses.
func serveCells(ctx context.Context, tb testing.TB, spec *v1alpha1.TestRunSpec) map[v1alpha1.Role]string {
	tb.Helper()
	addresses := map[v1alpha1.Role]string{}
	for _, role := range suites.Roles(spec) {
		l, err := net.Listen("tcp", "127.0.0.1:0")
		if err != nil {
			tb.Fatal(err)
		}
		addresses[role] = l.Addr().String()
		done, own := make(chan error), suites.DefaultCell(role, spec)
		go func() { done <- cell.Serve(ctx, l, own) }()
		tb.Cleanup(func() {
			if err := <-done; err != nil {
				tb.Errorf("cell %s: %v", role, err)
			}
		})
	}
	return addresses
}

func TestResultsDependOnNeitherTransportNorJobs(t *testing.T) {
	for name, air := range map[string]*v1alpha1.Air{"clean": nil, "noisy": {BitErrorRate: 0.002, BurstLossRate: 0.01}} {
		t.Run(name, func(t *testing.T) {
			spec := newRun(7, "20.20.1", "26.9.4", "26.10.2.4.2", "26.10.2.5", "26.11.2.2.1", "26.11.3.1.1")
			if full() && air == nil {
				spec.Cases = []string{"*"}
			}
			spec.Air = air
			want := run(t, spec, msproxy.Options{Jobs: 1})
			if diff := cmp.Diff(want, run(t, spec, msproxy.Options{Jobs: 5})); diff != "" {
				t.Errorf("with 5 jobs (-want +got):\n%s", diff)
			}
			if diff := cmp.Diff(want, run(t, spec, msproxy.Options{Cells: serveCells(t.Context(), t, spec)})); diff != "" {
				t.Errorf("over gRPC (-want +got):\n%s", diff)
			}
		})
	}
}

func TestATraceDependsOnTheSeedAndNotOnTheOtherCases(t *testing.T) {
	last := func(spec *v1alpha1.TestRunSpec) string {
		results := mustPass(t, spec).Results
		return results[len(results)-1].TraceSHA256
	}
	alone := last(newRun(1, "26.9.5"))
	if got := last(newRun(1, "26.9.2", "26.9.5")); got != alone {
		t.Errorf("after another case the trace is %s, and alone %s", got, alone)
	}
	if last(newRun(2, "26.9.5")) == alone {
		t.Error("another seed gives the same trace")
	}
}

func TestALostCellIsAnError(t *testing.T) {
	spec := containerRun("26.9.2")
	l, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	ctx, stop := context.WithCancel(t.Context())
	served, own := make(chan error), suites.DefaultCell(v1alpha1.RoleA, spec)
	go func() { served <- cell.Serve(ctx, l, own) }()
	kill := sync.OnceValue(func() error { stop(); return <-served })
	// The next variant waits for the handset to close. It does not wait for OnResult.
	opts := inPod(t, podMS{closing: kill})
	opts.Cells = map[v1alpha1.Role]string{v1alpha1.RoleA: l.Addr().String()}
	results := run(t, spec, opts)
	first, second := results.Results[0], results.Results[1]
	if first.Verdict != report.Pass || second.Verdict != report.Error || !strings.Contains(second.Reason, "cell A") || results.Verdict != report.Error {
		t.Errorf("the run is %s; %s; %s", results.Verdict, describe(1, first), describe(1, second))
	}
}

func TestAStoppedRunKeepsItsResultsAndIsAnError(t *testing.T) {
	spec := newRun(1, "*")
	spec.Default()
	ctx, stop := context.WithCancelCause(t.Context())
	defer stop(nil)
	results := msproxy.Run(ctx, "test", spec, msproxy.Options{Jobs: 1, OnResult: func(report.Result) { stop(errors.New("enough")) }})
	if n := len(results.Results); results.Verdict != report.Error || !strings.Contains(results.Reason, "enough") || n == 0 || n == suites.CountVariants(spec) {
		t.Errorf("the run is %s with %d results: %s", results.Verdict, n, results.Reason)
	}
}

func TestATraceThatCannotBeStoredEndsTheRunAndKeepsItsVerdict(t *testing.T) {
	for want, faults := range map[report.Verdict][]string{report.Error: nil, report.Fail: {"wrong-sres"}} {
		spec := newRun(1, "26.9.2")
		spec.MobileStation.Reference.Faults = faults
		spec.Default()
		results := msproxy.Run(t.Context(), "test", spec, msproxy.Options{Trace: func(string, []byte) error { return errors.New("disk full") }})
		if results.Verdict != want || !strings.Contains(results.Reason, "disk full") {
			t.Errorf("the run is %s, want %s: %s", results.Verdict, want, results.Reason)
		}
		if len(results.Results) != 1 || results.Results[0].Trace != "" {
			t.Errorf("want one result, which names no trace: %+v", results.Results)
		}
	}
}
