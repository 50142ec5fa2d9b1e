//go:build e2e

package e2e

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	corev1 "k8s.io/api/core/v1"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/umlab/umlab/api/v1alpha1"
)

func operatorLab(t testing.TB) *lab { return &lab{t, operatorNamespace} }

// upgrade changes the chart's values, with the commands of the manual, until the test ends.
func upgrade(t testing.TB, values string) {
	t.Helper()
	l := operatorLab(t)
	helm := func(stdin string, args ...string) {
		_, err := command(stdin, "helm", append(args, "--namespace", operatorNamespace, "--wait")...)
		must(t, err)
		// The old pod leads, with the old values, until it has gone.
		l.kubectl("rollout", "status", "deployment/umlab-operator")
		l.await("the old operator has gone", func() bool { return len(l.pods(operatorPods)) == 1 })
	}
	l.kubectl("apply", "--server-side", "--force-conflicts", "-k", root+"config/crd")
	helm(values, "upgrade", "umlab", root+"charts/umlab", "--reset-then-reuse-values", "--values", "-")
	t.Cleanup(func() { helm("", "rollback", "umlab") })
}

var operatorPods = client.MatchingLabels{"app.kubernetes.io/component": "operator"}

// metric returns one series of the operator's, or 0.
func metric(t testing.TB, series string) float64 {
	t.Helper()
	text := operatorLab(t).kubectl("get", "--raw", "/api/v1/namespaces/"+operatorNamespace+"/services/umlab-operator-metrics:metrics/proxy/metrics")
	for line := range strings.Lines(text) {
		if value, ok := strings.CutPrefix(strings.TrimSpace(line), series+" "); ok {
			number, err := strconv.ParseFloat(value, 64)
			must(t, err)
			return number
		}
	}
	return 0
}

// withholdVerdict has the API server refuse the end of a run that has yet to start, until release is called.
func (l *lab) withholdVerdict(run string) (release func()) {
	l.t.Helper()
	const refusal = "the test withholds the verdict"
	policy := fmt.Sprintf(`
apiVersion: admissionregistration.k8s.io/v1
kind: ValidatingAdmissionPolicy
metadata: {name: %[1]s}
spec:
  matchConstraints:
    namespaceSelector: {matchLabels: {kubernetes.io/metadata.name: %[1]s}}
    resourceRules: [{apiGroups: [umlab.dev], apiVersions: ["*"], operations: [UPDATE], resources: [testruns/status]}]
  validations: [{expression: "object.status.phase != 'Finished'", message: %[2]s}]
---
apiVersion: admissionregistration.k8s.io/v1
kind: ValidatingAdmissionPolicyBinding
metadata: {name: %[1]s}
spec: {policyName: %[1]s, validationActions: [Deny]}
`, l.namespace, refusal)
	release = sync.OnceFunc(func() {
		_, err := l.try(policy, "delete", "-f", "-")
		must(l.t, err)
	})
	l.apply(policy)
	l.t.Cleanup(release)
	l.await("the policy is in force", func() bool {
		_, err := l.try("", "patch", "testrun/"+run, "--subresource=status", "--dry-run=server", "--type=merge", `--patch={"status": {"phase": "Finished"}}`)
		return err != nil && strings.Contains(err.Error(), refusal)
	})
	return release
}

func TestNewLeaderTakesUpARun(t *testing.T) {
	l, operator := newLab(t), operatorLab(t)
	leader := get[corev1.Pod](operator, operator.pods(operatorPods)[0])
	l.apply(resource("TestRun", "long", `{cases: ["26.9"], mobileStationRef: {name: phone}}`))
	// The cases may be played in less time than the leader takes to stop.
	release := l.withholdVerdict("long")
	l.apply(resource("MobileStation", "phone", inPod("args: [reference-ms]")))
	playing := getWhen(l, "long", "is being played", func(run *v1alpha1.TestRun) bool { return run.Status.Phase == v1alpha1.PhaseRunning })
	l.await("a result is stored", func() bool { return len(l.results(playing).Results) > 0 })
	must(t, cluster.Delete(t.Context(), leader))
	operator.await("the leader has gone", func() bool { return !slices.Contains(operator.pods(operatorPods), leader.Name) })
	release()
	run := l.wantEnd("long", v1alpha1.VerdictPass)
	l.wantLocalTraces(run)
	operator.kubectl("rollout", "status", "deployment/umlab-operator")
	if n := metric(t, `umlab_runs_finished_total{verdict="Pass"}`); n != 1 {
		t.Errorf("the new leader has passed %v runs", n)
	}
}

func TestScopedOperatorWithALimit(t *testing.T) {
	inside, outside := newLab(t), newLab(t)
	upgrade(t, "{maxConcurrentRuns: 1, metrics: {dashboard: {enabled: true}}, watchNamespaces: ["+inside.namespace+"]}")
	const account = "system:serviceaccount:" + operatorNamespace + ":umlab-operator"
	inside.wantRights(account, map[string]bool{"create pods": true, "list secrets": false})
	outside.wantRights(account, map[string]bool{"create pods": false, "get secrets": false, "list testruns": false})
	if policies := strings.Fields(inside.kubectl("get", "networkpolicies", "--output=name")); len(policies) != 3 {
		t.Errorf("the namespace has %v", policies)
	}

	runs := record[*v1alpha1.TestRun](inside, &v1alpha1.TestRunList{})
	outside.apply(resource("TestRun", "ignored", shortRun))
	inside.apply(resource("TestRun", "a", shortRun) + resource("TestRun", "b", shortRun))
	inside.wantEnd("a", v1alpha1.VerdictPass)
	inside.wantEnd("b", v1alpha1.VerdictPass)
	for _, run := range runs.upTo("a has finished", finished) {
		if run.Name == "b" && run.Status.Phase != v1alpha1.PhasePending {
			t.Fatalf("b did not wait for a: %+v", run.Status)
		}
	}
	if ignored := get[v1alpha1.TestRun](outside, "ignored"); ignored.Status.Message != "" || len(outside.pods(nil)) > 0 {
		t.Errorf("the run outside has %+v", ignored.Status)
	}
	outside.kubectl("delete", "testrun/ignored")
}

func TestChartRefusesBadValues(t *testing.T) {
	for _, value := range []string{"maxConcurrentRuns=-1", "runTimeout=soon", "watchNamespace=lab", "metrics.dashboard=true"} {
		_, err := command("", "helm", "template", root+"charts/umlab", "--set", value)
		if said := refused(t, err).stderr; !strings.Contains(said, "schema") {
			t.Errorf("%s: helm says %q", value, said)
		}
	}
}
