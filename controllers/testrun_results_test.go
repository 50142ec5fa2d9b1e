package controllers

import (
	"context"
	"crypto/rand"
	"errors"
	"slices"
	"strings"
	"testing"

	corev1 "k8s.io/api/core/v1"
	apierrors "k8s.io/apimachinery/pkg/api/errors"

	"github.com/umlab/umlab/api/v1alpha1"
	"github.com/umlab/umlab/internal/report"
	"github.com/umlab/umlab/msproxy"
)

func resultOfSize(text string) report.Result {
	r := passed("26.9.2")
	r.Cells = []report.Cell{{Role: "A", SystemInformation: map[string]string{"si1": text}}}
	return r
}

func TestLargeResultsAreCompressed(t *testing.T) {
	l := newLab(t)
	run := l.addRun("large")
	text := strings.Repeat("2b", 3<<20) // more than one gRPC message holds by default
	l.bringUp(run).finish(run, resultOfSize(text))
	l.stepToEnd(run)

	l.wantEnd(run, v1alpha1.VerdictPass, "")
	cm := get[corev1.ConfigMap](l, "large-results")
	if _, plain := cm.Data["results.json"]; plain || len(cm.BinaryData["results.json.gz"])+len(cm.Data["junit.xml"]) > 1<<20 || cm.Data["junit.xml"] == "" {
		t.Errorf("want results.json compressed and junit.xml plain, have %d plain files and %d compressed", len(cm.Data), len(cm.BinaryData))
	}
	if l.stored(run).Results[0].Cells[0].SystemInformation["si1"] != text {
		t.Error("the results came back changed")
	}
}

func TestResultsThatCannotFitAreAnError(t *testing.T) {
	l := newLab(t)
	run := l.addRun("huge")
	var noise strings.Builder
	for noise.Len() < 2<<20 {
		noise.WriteString(rand.Text())
	}
	l.bringUp(run).finish(run, resultOfSize(noise.String()))
	l.stepToEnd(run)
	l.wantEnd(run, v1alpha1.VerdictError, "even when compressed")
}

func TestNoVerdictWhileTheResultsCannotBeWritten(t *testing.T) {
	l := newLab(t)
	run := l.addRun("patient")
	l.bringUp(run).finish(run)
	l.refuse = func(write string) error {
		if write == "update ConfigMap" {
			return errors.New("etcd is down")
		}
		return nil
	}
	for _, err := l.tryRun(run); err == nil; _, err = l.tryRun(run) {
		l.wantPhase(run, v1alpha1.PhaseRunning, "")
	}
	l.wantPhase(run, v1alpha1.PhaseRunning, "")
	l.refuse = nil
	l.stepToEnd(run)
	l.wantEnd(run, v1alpha1.VerdictPass, "")
}

func TestResultsThatAWebhookDeniesAreAnErrorInTheBucketToo(t *testing.T) {
	for when, unplayed := range map[string]int{"in mid-run": 1, "at the end": 0} {
		t.Run(when, func(t *testing.T) {
			l := newLab(t)
			server := l.addBucket()
			tr := l.bringUpTracer(l.addRun("run", inBucket), 1000)
			l.refuse = func(write string) error {
				if write == "update ConfigMap" {
					return apierrors.NewBadRequest("admission webhook denied the request")
				}
				return nil
			}
			played := len(tr.traces) - unplayed
			tr.play(slices.Repeat([]report.Verdict{report.Pass}, played)...)
			l.wantEnd(tr.run, v1alpha1.VerdictError, "admission webhook denied")
			tr.wantInBucket(server, played)
		})
	}
}

func TestForeignConfigMapIsLeftAlone(t *testing.T) {
	foreign := func(l *lab) *corev1.ConfigMap {
		cm := &corev1.ConfigMap{ObjectMeta: named("run-results"), Data: map[string]string{"mine": "precious"}}
		l.add(cm)
		return cm
	}
	wantUntouched := func(l *lab, run *v1alpha1.TestRun, cm *corev1.ConfigMap) {
		l.t.Helper()
		l.wantEnd(run, v1alpha1.VerdictError, "belongs to something else")
		if get[corev1.ConfigMap](l, cm.Name).ResourceVersion != cm.ResourceVersion || run.Status.ResultsConfigMap != "" {
			l.t.Errorf("the ConfigMap was changed, or is named in %+v", run.Status)
		}
	}
	t.Run("there from the start", func(t *testing.T) {
		l := newLab(t)
		cm, run := foreign(l), l.addRun("run")
		l.step(run)
		l.wait(l.opts.startTimeout)
		l.step(run)
		wantUntouched(l, run, cm)
	})
	t.Run("put there in mid-run", func(t *testing.T) {
		l := newLab(t)
		run := l.addRun("run")
		s := l.bringUp(run)
		l.delete(get[corev1.ConfigMap](l, "run-results"))
		cm := foreign(l)
		s.finish(run)
		l.stepToEnd(run)
		wantUntouched(l, run, cm)
	})
	t.Run("left by an earlier run, and collected", func(t *testing.T) {
		l := newLab(t)
		cm, run := foreign(l), l.addRun("run")
		l.step(run)
		l.wantPhase(run, v1alpha1.PhasePending, "run-results")
		l.delete(cm)
		l.bringUp(run)
	})
}

func TestKnownFailuresAreReportedAndDoNotBlock(t *testing.T) {
	l := newLab(t)
	run := l.addRun("known")
	l.bringUp(run).finish(run,
		report.Result{Case: "26.9.2", Variant: "v", Verdict: report.Fail, KnownFailure: "bug 1"},
		report.Result{Case: "26.9.3", Variant: "v", Verdict: report.Pass, KnownFailure: "bug 2"})
	l.stepToEnd(run)
	l.wantEnd(run, v1alpha1.VerdictPass, "but for known failures")
	if s := run.Status; s.Counts.Fail != 1 || s.Counts.KnownFailures != 1 || len(s.Failures) > 0 ||
		s.Cases[0].Verdict != v1alpha1.VerdictFail || strings.Join(s.NowPassing, ",") != "26.9.3 v" {
		t.Errorf("the status is %+v", s)
	}
}

func TestUnknownVerdictIsAnError(t *testing.T) {
	l := newLab(t)
	run := l.addRun("newer")
	l.bringUp(run).finish(run, report.Result{Case: "26.9.2", Variant: "v", Verdict: "Crashed"})
	l.stepToEnd(run)
	l.wantEnd(run, v1alpha1.VerdictError, "26.9.2 v")
	if s := run.Status; s.Counts.Error != 1 || s.Cases[0].Verdict != v1alpha1.VerdictError {
		t.Errorf("the status is %+v", s)
	}
}

func TestRunEndsNoBetterThanItsProxySays(t *testing.T) {
	l := newLab(t)
	run := l.addRun("doubted")
	l.step(run)
	total := run.Status.Progress.Total
	l.runPod(l.cellA(run), l.mute())
	l.runPod(proxyPodName(run), l.serveProxy(func(_ context.Context, name string, spec *v1alpha1.TestRunSpec, _ msproxy.Options) *report.Results {
		results := report.Summarise(name, spec.Seed, slices.Repeat([]report.Result{passed("26.9.2")}, total), "")
		results.Verdict = report.Inconclusive
		return results
	}))
	l.stepToEnd(run)
	l.wantEnd(run, v1alpha1.VerdictError, "its results add up to Pass")
}
