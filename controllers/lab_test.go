package controllers

import (
	"context"
	"crypto/tls"
	"fmt"
	"log/slog"
	"net"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/spf13/pflag"
	corev1 "k8s.io/api/core/v1"
	"k8s.io/apimachinery/pkg/api/meta"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/util/uuid"
	"k8s.io/client-go/tools/events"
	"sigs.k8s.io/controller-runtime/pkg/client"
	"sigs.k8s.io/controller-runtime/pkg/client/fake"
	"sigs.k8s.io/controller-runtime/pkg/client/interceptor"
	"sigs.k8s.io/controller-runtime/pkg/reconcile"

	"github.com/umlab/umlab/api/proxypb"
	"github.com/umlab/umlab/api/v1alpha1"
	"github.com/umlab/umlab/internal/evidence"
	"github.com/umlab/umlab/internal/mtls"
	"github.com/umlab/umlab/internal/proxyserver"
	"github.com/umlab/umlab/internal/report"
	"github.com/umlab/umlab/msproxy"
)

const namespace = "lab"

func TestMain(m *testing.M) {
	slog.SetDefault(slog.New(slog.DiscardHandler)) // the proxies' log
	m.Run()
}

// lab is a fake cluster with a clock of its own. The test plays the kubelet.
// Every reconcile gets a new reconciler, as if the operator had restarted.
type lab struct {
	t *testing.T
	*operator
	clock    time.Time
	recorder *events.FakeRecorder
	// writes logs the changes to the cluster, such as "delete Pod". refuse may fail one.
	writes []string
	refuse func(write string) error
	// identities has, by address, what the pod that was last run there found in its Secret.
	identities sync.Map
}

func newLab(t *testing.T) *lab {
	scheme, err := newScheme()
	must(t, err)
	l := &lab{t: t, clock: time.Date(2030, 1, 1, 0, 0, 0, 0, time.UTC), recorder: events.NewFakeRecorder(1000)}
	write := func(verb string, o client.Object, do func() error) error {
		what := verb + " " + strings.SplitN(fmt.Sprintf("%T", o), ".", 2)[1]
		if l.refuse != nil {
			if err := l.refuse(what); err != nil {
				return err
			}
		}
		l.writes = append(l.writes, what)
		return do()
	}
	c := fake.NewClientBuilder().WithScheme(scheme).
		WithStatusSubresource(&v1alpha1.TestRun{}, &v1alpha1.Cell{}, &v1alpha1.MobileStation{}).
		WithInterceptorFuncs(interceptor.Funcs{
			Create: func(ctx context.Context, c client.WithWatch, o client.Object, opts ...client.CreateOption) error {
				o.SetUID(uuid.NewUUID())
				o.SetCreationTimestamp(metav1.NewTime(l.clock))
				return write("create", o, func() error { return c.Create(ctx, o, opts...) })
			},
			Update: func(ctx context.Context, c client.WithWatch, o client.Object, opts ...client.UpdateOption) error {
				return write("update", o, func() error { return c.Update(ctx, o, opts...) })
			},
			Delete: func(ctx context.Context, c client.WithWatch, o client.Object, opts ...client.DeleteOption) error {
				return write("delete", o, func() error { return c.Delete(ctx, o, opts...) })
			},
			SubResourceUpdate: func(ctx context.Context, c client.Client, _ string, o client.Object, opts ...client.SubResourceUpdateOption) error {
				return write("status", o, func() error { return c.Status().Update(ctx, o, opts...) })
			},
		}).Build()
	l.operator = &operator{
		client: c, live: c, events: l.recorder, now: func() time.Time { return l.clock },
		metrics: newMetrics(),
		tailLog: func(_ context.Context, pod *corev1.Pod) (string, error) { return "the log of " + pod.Name, nil },
	}
	flags := pflag.NewFlagSet("operator", pflag.ContinueOnError)
	l.opts.AddFlags(flags)
	must(t, flags.Parse([]string{"--image=umlab:test", "--image-pull-policy=Never", "--max-concurrent-runs=0", "--namespace=operator"}))
	must(t, l.opts.Check())
	must(t, l.loadAuthority(t.Context()))
	l.writes = nil
	return l
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func named(name string) metav1.ObjectMeta { return metav1.ObjectMeta{Namespace: namespace, Name: name} }

func request(name string) reconcile.Request {
	return reconcile.Request{NamespacedName: client.ObjectKey{Namespace: namespace, Name: name}}
}

func (l *lab) wait(d time.Duration) { l.clock = l.clock.Add(d) }

func (l *lab) add(o client.Object)    { l.t.Helper(); must(l.t, l.client.Create(l.t.Context(), o)) }
func (l *lab) update(o client.Object) { l.t.Helper(); must(l.t, l.client.Update(l.t.Context(), o)) }
func (l *lab) delete(o client.Object) { l.t.Helper(); must(l.t, l.client.Delete(l.t.Context(), o)) }

// get returns an object, or nil.
func get[T any, P interface {
	*T
	client.Object
}](l *lab, name string) P {
	l.t.Helper()
	object, err := find[T, P](l.t.Context(), l.live, namespace, name)
	must(l.t, err)
	return object
}

func (l *lab) addCell(name string) *v1alpha1.Cell {
	cell := &v1alpha1.Cell{ObjectMeta: named(name), Spec: v1alpha1.CellSpec{Band: v1alpha1.EGSM900, BCCHARFCN: 20}}
	cell.Spec.Default()
	l.add(cell)
	return cell
}

func (l *lab) addMobileStation(name string) *v1alpha1.MobileStation {
	ms := &v1alpha1.MobileStation{ObjectMeta: named(name), Spec: v1alpha1.MobileStationSpec{Reference: &v1alpha1.ReferenceDriver{}}}
	ms.Spec.Default()
	l.add(ms)
	return ms
}

func (l *lab) addRun(name string, edits ...func(*v1alpha1.TestRunSpec)) *v1alpha1.TestRun {
	run := &v1alpha1.TestRun{ObjectMeta: named(name), Spec: v1alpha1.TestRunSpec{
		Cases: []string{"26.9"}, Seed: 1,
		MobileStation: &v1alpha1.MobileStationSpec{Reference: &v1alpha1.ReferenceDriver{}},
	}}
	for _, edit := range edits {
		edit(&run.Spec)
	}
	l.add(run)
	return run
}

func onCell(name string) func(*v1alpha1.TestRunSpec) {
	return func(s *v1alpha1.TestRunSpec) { s.Cells = []v1alpha1.CellBinding{{Role: v1alpha1.RoleA, Name: name}} }
}

func onHandset(name string) func(*v1alpha1.TestRunSpec) {
	return func(s *v1alpha1.TestRunSpec) {
		s.MobileStation, s.MobileStationRef = nil, &v1alpha1.MobileStationRef{Name: name}
	}
}

func (l *lab) tryRun(run *v1alpha1.TestRun) (reconcile.Result, error) {
	result, err := (&runReconciler{operator: l.operator}).Reconcile(l.t.Context(), request(run.Name))
	*run = *get[v1alpha1.TestRun](l, run.Name)
	return result, err
}

// step reconciles a run once, and reads it back.
func (l *lab) step(run *v1alpha1.TestRun) {
	l.t.Helper()
	result, err := l.tryRun(run)
	must(l.t, err)
	if run.Status.Phase != v1alpha1.PhaseFinished && result.RequeueAfter == 0 {
		l.t.Fatalf("a run in phase %s is not looked at again", run.Status.Phase)
	}
}

// stepUntil is for what the proxy does in its own time.
func (l *lab) stepUntil(run *v1alpha1.TestRun, done func() bool) {
	l.t.Helper()
	for end := time.Now().Add(2 * time.Minute); !done(); time.Sleep(2 * time.Millisecond) {
		if run.Status.Phase == v1alpha1.PhaseFinished || time.Now().After(end) {
			l.t.Fatalf("stuck at %+v", run.Status)
		}
		l.step(run)
	}
}

// awaitProxy returns once the run's proxy has that many results, and has finished if those are all.
// The operator does not look meanwhile, so it meets none of the states on the way.
func (l *lab) awaitProxy(run *v1alpha1.TestRun, results int) {
	l.t.Helper()
	conn, err := (&visit{operator: l.operator, run: run, proxy: get[corev1.Pod](l, proxyPodName(run))}).dial()
	must(l.t, err)
	defer conn.Close() //nolint:errcheck // nothing is in flight
	ctx, cancel := context.WithTimeout(l.t.Context(), 2*time.Minute)
	defer cancel()
	for ; ; time.Sleep(time.Millisecond) {
		progress, err := proxypb.NewProxyClient(conn).Status(ctx, &proxypb.StatusRequest{KnownResults: uint32(results - 1)})
		must(l.t, err)
		if len(progress.GetResults()) > 0 && (results < run.Status.Progress.Total || progress.GetState() == proxypb.State_STATE_FINISHED) {
			return
		}
	}
}

func (l *lab) stepToEnd(run *v1alpha1.TestRun) {
	l.t.Helper()
	l.stepUntil(run, func() bool { return run.Status.Phase == v1alpha1.PhaseFinished })
}

// stepCell reconciles a Cell once, and returns it with its pod, if any.
func (l *lab) stepCell(name string) (*v1alpha1.Cell, *corev1.Pod) {
	l.t.Helper()
	_, err := (&cellReconciler{l.operator}).Reconcile(l.t.Context(), request(name))
	must(l.t, err)
	return get[v1alpha1.Cell](l, name), get[corev1.Pod](l, cellPodName(name))
}

func (l *lab) setPodStatus(name string, status corev1.PodStatus) {
	l.t.Helper()
	pod := get[corev1.Pod](l, name)
	pod.Status = status
	must(l.t, l.client.Status().Update(l.t.Context(), pod))
}

func inContainer(state corev1.ContainerState) corev1.PodStatus {
	return corev1.PodStatus{ContainerStatuses: []corev1.ContainerStatus{{Name: containerName, State: state}}}
}

var oomKilled = inContainer(corev1.ContainerState{Terminated: &corev1.ContainerStateTerminated{ExitCode: 137, Reason: "OOMKilled"}})

// runPod makes a pod ready, at the address of a listener on loopback.
func (l *lab) runPod(name string, at net.Listener) {
	l.t.Helper()
	pod := get[corev1.Pod](l, name)
	if name := certificateName(pod); name != "" {
		identity, err := mtls.Load(get[corev1.Secret](l, name).Data)
		must(l.t, err)
		l.identities.Store(at.Addr().String(), identity)
	}
	pod.Spec.Containers[0].Ports[0].ContainerPort = int32(at.Addr().(*net.TCPAddr).Port)
	l.update(pod)
	l.setPodStatus(name, corev1.PodStatus{
		Phase: corev1.PodRunning, PodIP: "127.0.0.1",
		ContainerStatuses: []corev1.ContainerStatus{{Name: containerName, Ready: true, ImageID: "registry.invalid/image@sha256:0123",
			State: corev1.ContainerState{Running: &corev1.ContainerStateRunning{}}}},
	})
}

func (l *lab) identityAt(address net.Addr) *mtls.Identity {
	identity, _ := l.identities.Load(address.String())
	return identity.(*mtls.Identity)
}

// serve runs a server on loopback until the test ends, with the certificate of the pod that is run there.
func (l *lab) serve(serve func(context.Context, net.Listener) error) net.Listener {
	return l.servePlain(func(ctx context.Context, at net.Listener) error {
		return serve(ctx, tls.NewListener(at, &tls.Config{
			GetConfigForClient: func(*tls.ClientHelloInfo) (*tls.Config, error) { return l.identityAt(at.Addr()).Server(), nil },
		}))
	})
}

func (l *lab) servePlain(serve func(context.Context, net.Listener) error) net.Listener {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(l.t, err)
	var server sync.WaitGroup
	server.Go(func() {
		if err := serve(l.t.Context(), listener); err != nil {
			l.t.Error(err)
		}
	})
	l.t.Cleanup(server.Wait)
	return listener
}

// mute is an address at which nobody answers.
func (l *lab) mute() net.Listener {
	return l.serve(func(ctx context.Context, listener net.Listener) error {
		context.AfterFunc(ctx, func() { _ = listener.Close() })
		for conn, err := listener.Accept(); err == nil; conn, err = listener.Accept() {
			_ = conn.Close()
		}
		return nil
	})
}

func (l *lab) serveProxy(play proxyserver.Player) net.Listener {
	dir := l.t.TempDir()
	return l.serve(func(ctx context.Context, listener net.Listener) error {
		return proxyserver.Serve(ctx, listener, dir, func(ctx context.Context, name string, spec *v1alpha1.TestRunSpec, opts msproxy.Options) *report.Results {
			opts.TLS = l.identityAt(listener.Addr()).Client()
			return play(ctx, name, spec, opts)
		})
	})
}

// script is a real proxy server whose results the test feeds in. Closing feed ends its run.
type script struct {
	net.Listener
	feed chan report.Result
}

func (l *lab) newScript() script {
	feed := make(chan report.Result)
	return script{l.serveProxy(func(ctx context.Context, name string, spec *v1alpha1.TestRunSpec, opts msproxy.Options) *report.Results {
		var results []report.Result
		for {
			select {
			case r, ok := <-feed:
				if !ok {
					return report.Summarise(name, spec.Seed, results, "")
				}
				results = append(results, r)
				opts.OnResult(r)
			case <-ctx.Done():
				return report.Summarise(name, spec.Seed, results, "cancelled")
			}
		}
	}), feed}
}

func passed(id string) report.Result {
	return report.Result{Case: id, Variant: "v", Verdict: report.Pass}
}

// finish ends the run: the first of its remaining variants as given, the rest with Pass.
func (s script) finish(run *v1alpha1.TestRun, first ...report.Result) {
	for i := range run.Status.Progress.Total - run.Status.Progress.Done {
		if i < len(first) {
			s.feed <- first[i]
		} else {
			s.feed <- passed("26.9.9")
		}
	}
	close(s.feed)
}

// cellA creates the pod of the run's cell A, and returns its name.
func (l *lab) cellA(run *v1alpha1.TestRun) string {
	name, _ := cellName(run, "A")
	_, pod := l.stepCell(name)
	return pod.Name
}

// bringUp takes a run to the phase Running.
func (l *lab) bringUp(run *v1alpha1.TestRun) script {
	l.t.Helper()
	l.step(run)
	l.wantPhase(run, v1alpha1.PhaseStarting, "")
	s := l.newScript()
	l.runPod(l.cellA(run), l.mute())
	l.runPod(proxyPodName(run), s)
	l.stepUntil(run, func() bool { return run.Status.Phase != v1alpha1.PhaseStarting })
	l.wantPhase(run, v1alpha1.PhaseRunning, "")
	return s
}

func (l *lab) wantPhase(run *v1alpha1.TestRun, phase v1alpha1.Phase, message string) {
	l.t.Helper()
	if run.Status.Phase != phase || !strings.Contains(run.Status.Message, message) {
		l.t.Fatalf("%s is %s (%s), want %s (%s)", run.Name, run.Status.Phase, run.Status.Message, phase, message)
	}
}

// wantEnd checks all that every ending has in common.
func (l *lab) wantEnd(run *v1alpha1.TestRun, verdict v1alpha1.Verdict, message string) {
	l.t.Helper()
	l.wantPhase(run, v1alpha1.PhaseFinished, message)
	is := func(kind string) bool { return meta.IsStatusConditionTrue(run.Status.Conditions, kind) }
	pass := verdict == v1alpha1.VerdictPass
	if run.Status.Verdict != verdict || run.Status.CompletionTime == nil || is(conditionUnreachable) ||
		!is(v1alpha1.ConditionFinished) || is(v1alpha1.ConditionReady) != pass || is(v1alpha1.ConditionStalled) == pass {
		l.t.Fatalf("want the verdict %s, have %+v", verdict, run.Status)
	}
	if get[corev1.Pod](l, proxyPodName(run)) != nil || get[v1alpha1.Cell](l, partName(run, "a")) != nil {
		l.t.Error("the run's proxy or its own Cell is still there")
	}
}

func (l *lab) stored(run *v1alpha1.TestRun) *report.Results {
	l.t.Helper()
	results, err := evidence.InConfigMap{ConfigMap: get[corev1.ConfigMap](l, run.Status.ResultsConfigMap)}.Results()
	must(l.t, err)
	return results
}

func wantReady(t *testing.T, conditions []metav1.Condition, reason, message string) {
	t.Helper()
	ready := meta.FindStatusCondition(conditions, v1alpha1.ConditionReady)
	if ready == nil || ready.Reason != reason || !strings.Contains(ready.Message, message) ||
		(ready.Status == metav1.ConditionTrue) != (reason == v1alpha1.ReasonAvailable) ||
		meta.IsStatusConditionTrue(conditions, v1alpha1.ConditionStalled) != (reason == v1alpha1.ReasonInvalidSpec) {
		t.Fatalf("want %s (%s), have %+v", reason, message, conditions)
	}
}
