package controllers

import (
	"bytes"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	corev1 "k8s.io/api/core/v1"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	"k8s.io/apimachinery/pkg/api/meta"

	"github.com/umlab/umlab/api/v1alpha1"
	"github.com/umlab/umlab/internal/evidence"
	"github.com/umlab/umlab/internal/evidence/s3test"
	"github.com/umlab/umlab/internal/gatetest"
	"github.com/umlab/umlab/internal/report"
	"github.com/umlab/umlab/msproxy"
)

func inBucket(s *v1alpha1.TestRunSpec) {
	s.Evidence = &v1alpha1.EvidenceSpec{Bucket: &v1alpha1.EvidenceBucket{SecretName: "bucket"}}
}

func (l *lab) addBucket() *s3test.Server {
	server := s3test.Start(l.t, "127.0.0.1", false)
	l.add(&corev1.Secret{ObjectMeta: named("bucket"), Data: server.Secret()})
	return server
}

// tracer plays a run whose variants have traces of a given size, which do not shrink.
type tracer struct {
	*lab
	run    *v1alpha1.TestRun
	feed   chan report.Result
	traces map[string][]byte
}

func (l *lab) bringUpTracer(run *v1alpha1.TestRun, size int) tracer {
	l.t.Helper()
	tr := tracer{l, run, make(chan report.Result), map[string][]byte{}}
	l.step(run)
	for i := range run.Status.Progress.Total {
		tr.traces[traceOf(i)] = make([]byte, size)
		_, _ = rand.NewChaCha8([32]byte{byte(i)}).Read(tr.traces[traceOf(i)]) // never fails
	}
	l.runPod(l.cellA(run), l.mute())
	l.runPod(proxyPodName(run), l.serveProxy(func(ctx context.Context, name string, spec *v1alpha1.TestRunSpec, opts msproxy.Options) *report.Results {
		var results []report.Result
		for len(results) < len(tr.traces) {
			select {
			case r := <-tr.feed:
				if err := opts.Trace(r.Trace, tr.traces[r.Trace]); err != nil {
					l.t.Error(err)
				}
				results = append(results, r)
				opts.OnResult(r)
			case <-ctx.Done():
				return report.Summarise(name, spec.Seed, results, "cancelled")
			}
		}
		return report.Summarise(name, spec.Seed, results, "")
	}))
	l.stepUntil(run, func() bool { return run.Status.Phase == v1alpha1.PhaseRunning })
	return tr
}

func traceOf(i int) string { return fmt.Sprintf("traces/%d.pcapng", i) }

// play plays the next variants, and has the operator see them all at once: with the run's end, if they are its last.
func (tr tracer) play(verdicts ...report.Verdict) {
	done := tr.run.Status.Progress.Done
	for _, verdict := range verdicts {
		trace := traceOf(done)
		tr.feed <- report.Result{Case: "26.9.2", Variant: fmt.Sprint(done), Verdict: verdict, Trace: trace, TraceSHA256: evidence.Hash(tr.traces[trace])}
		done++
	}
	tr.awaitProxy(tr.run, done)
	tr.stepUntil(tr.run, func() bool { return tr.run.Status.Progress.Done == done })
}

func (tr tracer) passTheRest() {
	tr.play(slices.Repeat([]report.Verdict{report.Pass}, len(tr.traces)-tr.run.Status.Progress.Done)...)
}

func (tr tracer) wantKept(traces int, leftOut string) {
	tr.t.Helper()
	gatetest.Want(tr.t, "../", tr.run)
	kept := tr.run.Status.Evidence
	if kept.FormatVersion != 1 || kept.Traces != traces || !strings.Contains(kept.LeftOut, leftOut) || (leftOut == "") != (kept.LeftOut == "") {
		tr.t.Errorf("want %d traces and %q left out, have %+v", traces, leftOut, kept)
	}
}

func (tr tracer) wantInBucket(server *s3test.Server, traces int) {
	tr.t.Helper()
	folder := "v1/lab/" + tr.run.Name + "/" + string(tr.run.UID) + "/"
	for i := range traces {
		if !bytes.Equal(server.Object(folder+traceOf(i)), tr.traces[traceOf(i)]) {
			tr.t.Errorf("the bucket lacks %s", traceOf(i))
		}
	}
	stored := server.Object(folder + evidence.ResultsFile)
	results, err := report.ReadJSON(bytes.NewReader(stored))
	must(tr.t, err)
	if string(results.Verdict) != string(tr.run.Status.Verdict) || evidence.Hash(stored) != tr.run.Status.Evidence.ResultsSHA256 {
		tr.t.Errorf("the bucket has the verdict %s, and the status %+v", results.Verdict, tr.run.Status)
	}
}

func TestABucketHasItAllBeforeAnyPodGoes(t *testing.T) {
	l := newLab(t)
	server := l.addBucket()
	tr := l.bringUpTracer(l.addRun("run", inBucket), 1000)
	// A gap in mid-run is made up for.
	server.Refuse.Store(true)
	tr.play(report.Pass)
	server.Refuse.Store(false)
	l.refuse = func(write string) error {
		if strings.HasPrefix(write, "delete") && server.Object(evidence.Folder(tr.run)+"/"+traceOf(0)) == nil {
			t.Errorf("%s came before the evidence", write)
		}
		return nil
	}
	tr.passTheRest()
	l.stepToEnd(tr.run)
	l.wantEnd(tr.run, v1alpha1.VerdictPass, "")
	tr.wantKept(len(tr.traces), "")
	tr.wantInBucket(server, len(tr.traces))
}

func TestTheBucketHasTheResultsSoFar(t *testing.T) {
	l := newLab(t)
	server := l.addBucket()
	tr := l.bringUpTracer(l.addRun("run", inBucket), 1000)
	tr.play(report.Pass, report.Pass)
	results, err := report.ReadJSON(bytes.NewReader(server.Object(evidence.Folder(tr.run) + "/" + evidence.ResultsFile)))
	must(t, err)
	if len(results.Results) != 2 || results.Verdict != report.Error || tr.run.Status.Evidence.ResultsSHA256 != "" {
		t.Errorf("the bucket has %+v, and the status %+v", results, tr.run.Status.Evidence)
	}
}

func TestALostProxyTakesNoTraceWithIt(t *testing.T) {
	l := newLab(t)
	server := l.addBucket()
	stored, plain := l.bringUpTracer(l.addRun("stored", inBucket), 1000), l.bringUpTracer(l.addRun("plain"), 1000)
	for _, tr := range []tracer{stored, plain} {
		tr.play(report.Pass, report.Inconclusive)
		l.delete(get[corev1.Pod](l, proxyPodName(tr.run)))
		l.stepToEnd(tr.run)
		l.wantEnd(tr.run, v1alpha1.VerdictError, "lost")
	}
	stored.wantKept(2, "")
	stored.wantInBucket(server, 2)
	plain.wantKept(1, "1 of variants that passed")
}

func TestARunWaitsForItsBucketToStart(t *testing.T) {
	l := newLab(t)
	run := l.addRun("run", inBucket)
	l.step(run)
	l.wantPhase(run, v1alpha1.PhasePending, "there is no Secret bucket")
	l.addBucket().Refuse.Store(true)
	l.step(run)
	l.wantPhase(run, v1alpha1.PhasePending, "AccessDenied")
	gatetest.Want(t, "../", run)
	l.wait(l.opts.startTimeout)
	l.step(run)
	l.wantEnd(run, v1alpha1.VerdictError, "AccessDenied")
}

func TestAPassWaitsForItsBucketButNotForEver(t *testing.T) {
	for _, recovers := range []bool{true, false} {
		l := newLab(t)
		server := l.addBucket()
		tr := l.bringUpTracer(l.addRun("run", inBucket), 1000)
		server.Refuse.Store(true)
		tr.passTheRest()
		l.stepUntil(tr.run, func() bool { return meta.IsStatusConditionTrue(tr.run.Status.Conditions, conditionEvidenceDelayed) })
		l.wait(evidencePatience - time.Second)
		l.step(tr.run)
		l.wantPhase(tr.run, v1alpha1.PhaseRunning, "cannot store the evidence")
		if verdict := l.stored(tr.run).Verdict; verdict == report.Pass || get[corev1.Pod](l, proxyPodName(tr.run)) == nil {
			t.Errorf("the results say %s, or the proxy has gone", verdict)
		}
		server.Refuse.Store(!recovers)
		l.wait(time.Second)
		l.step(tr.run)
		if recovers {
			l.wantEnd(tr.run, v1alpha1.VerdictPass, "")
			tr.wantInBucket(server, len(tr.traces))
		} else {
			l.wantEnd(tr.run, v1alpha1.VerdictError, "AccessDenied")
			tr.wantKept(0, "AccessDenied")
		}
		if meta.FindStatusCondition(tr.run.Status.Conditions, conditionEvidenceDelayed) != nil {
			t.Error("the run is still delayed")
		}
	}
}

func TestWithNoSetUpTheWorstTracesAreKept(t *testing.T) {
	l := newLab(t)
	tr := l.bringUpTracer(l.addRun("run"), 400<<10)
	tr.play(report.Inconclusive, report.Fail)
	tr.play(report.Fail, report.Fail)
	tr.passTheRest()
	l.stepToEnd(tr.run)
	l.wantEnd(tr.run, v1alpha1.VerdictFail, "")
	tr.wantKept(2, "2 of failures that did not fit")
	cm := get[corev1.ConfigMap](l, tr.run.Status.Evidence.TracesConfigMap)
	if cm.BinaryData["1.pcapng.gz"] == nil || cm.BinaryData["2.pcapng.gz"] == nil || cm.Annotations[annotationFormatVersion] != "1" {
		t.Errorf("the ConfigMap lacks the first two failures, or its version: %v", cm.Annotations)
	}
}

func TestAnotherOwnersConfigMapIsLeftAlone(t *testing.T) {
	l := newLab(t)
	l.add(&corev1.ConfigMap{ObjectMeta: named("run-traces")})
	tr := l.bringUpTracer(l.addRun("run"), 1000)
	tr.play(report.Fail)
	tr.passTheRest()
	l.stepToEnd(tr.run)
	tr.wantKept(0, "belongs to something else")
	if len(get[corev1.ConfigMap](l, "run-traces").BinaryData) > 0 {
		t.Error("it was written to")
	}
}

func TestOnlyARunThatAsksForItExpires(t *testing.T) {
	l := newLab(t)
	ttl := func(s *v1alpha1.TestRunSpec) { s.TTLSecondsAfterFinished = new(int32(60)) }
	unfinished, kept, expiring, copied := l.addRun("unfinished", ttl), l.addRun("kept"), l.addRun("expiring", ttl), l.addRun("copied", ttl)
	for _, run := range []*v1alpha1.TestRun{kept, expiring, copied} {
		l.bringUp(run).finish(run)
		l.stepToEnd(run)
	}
	copied.Annotations = map[string]string{annotationPrebuiltWorkload: "workload"}
	l.update(copied)
	gone := func(run *v1alpha1.TestRun) (bool, time.Duration) {
		result, err := (&ttlReconciler{l.operator}).Reconcile(t.Context(), request(run.Name))
		must(t, err)
		return apierrors.IsNotFound(l.live.Get(t.Context(), request(run.Name).NamespacedName, run)), result.RequeueAfter
	}
	l.wait(59 * time.Second)
	if deleted, again := gone(expiring); deleted || again != time.Second {
		t.Errorf("a second early: deleted %t, looked at again after %s", deleted, again)
	}
	l.wait(time.Second)
	for _, run := range []*v1alpha1.TestRun{unfinished, kept, expiring, copied} {
		if deleted, _ := gone(run); deleted != (run == expiring) {
			t.Errorf("%s: deleted %t", run.Name, deleted)
		}
	}
}
