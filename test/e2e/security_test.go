//go:build e2e

package e2e

import (
	"fmt"
	"net"
	"os"
	"slices"
	"strings"
	"testing"

	corev1 "k8s.io/api/core/v1"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/umlab/umlab/api/v1alpha1"
)

func (l *lab) readyPod(run, component string) (pod *corev1.Pod) {
	l.t.Helper()
	l.await("the "+component+" of "+run+" is ready", func() bool {
		names := l.pods(client.MatchingLabels{"umlab.dev/run": run, "app.kubernetes.io/component": component})
		if len(names) == 0 {
			return false
		}
		pod = get[corev1.Pod](l, names[0])
		return len(pod.Status.ContainerStatuses) > 0 && pod.Status.ContainerStatuses[0].Ready
	})
	return pod
}

// knock starts a pod that calls another, with no certificate and then with that of a third.
func (l *lab) knock(name string, at, as *corev1.Pod) {
	l.t.Helper()
	secret := as.Spec.Volumes[slices.IndexFunc(as.Spec.Volumes, func(v corev1.Volume) bool { return v.Secret != nil })].Secret.SecretName
	l.apply(fmt.Sprintf(`
apiVersion: v1
kind: Pod
metadata: {name: %s}
spec:
  restartPolicy: Never
  securityContext: {runAsNonRoot: true, seccompProfile: {type: RuntimeDefault}}
  volumes: [{name: tls, secret: {secretName: %s}}]
  containers:
    - name: knock
      image: %q
      imagePullPolicy: %s
      args: [%q, /tls]
      volumeMounts: [{name: tls, mountPath: /tls}]
      securityContext: {allowPrivilegeEscalation: false, capabilities: {drop: [ALL]}}
`, name, secret, os.Getenv("E2E_KNOCK_IMAGE"), os.Getenv("E2E_PULL_POLICY"), net.JoinHostPort(at.Status.PodIP, "7000")))
}

func TestPodWithoutTheCertificateIsRefused(t *testing.T) {
	t.Parallel()
	l := newLab(t)
	// For want of their handset, these runs keep their cell and proxy waiting.
	for _, name := range []string{"ours", "theirs"} {
		l.apply(resource("TestRun", name, `{cases: ["26.9.2"], mobileStation: {container: {image: absent.invalid/baseband, imagePullPolicy: Never}}}`))
	}
	cell, proxy, otherProxy := l.readyPod("ours", "cell"), l.readyPod("ours", "proxy"), l.readyPod("theirs", "proxy")
	knocks := []struct {
		name   string
		at, as *corev1.Pod
		answer string
	}{
		// The two that are admitted show that the way is open.
		{"own-proxy-at-cell", cell, proxy, "admitted"},
		{"itself-at-proxy", proxy, proxy, "admitted"},
		{"other-proxy-at-cell", cell, otherProxy, "refused"},
		{"cell-at-proxy", proxy, cell, "refused"},
	}
	for _, k := range knocks {
		l.knock(k.name, k.at, k.as)
	}
	for _, k := range knocks {
		getWhen(l, k.name, "has ended", func(pod *corev1.Pod) bool {
			return pod.Status.Phase == corev1.PodSucceeded || pod.Status.Phase == corev1.PodFailed
		})
		log := "\n" + l.kubectl("logs", k.name)
		for _, want := range []string{"plain text: refused", "no certificate: refused", "certificate: " + k.answer} {
			if !strings.Contains(log, "\n"+want) {
				t.Errorf("%s: want %q, have:%s", k.name, want, log)
			}
		}
	}
	l.kubectl("delete", "testruns", "--all")
	l.await("the keys have gone with the pods", func() bool { return l.kubectl("get", "secrets", "--output=name") == "" })
}

func TestSIMKeyStaysInItsSecret(t *testing.T) {
	t.Parallel()
	const ki, opc = "465b5ce8b199b49faa5f0a2ee238a6bc", "cd63cb71954a9f4e48a5994e37a02baf"
	l := newLab(t)
	pods := record[*corev1.Pod](l, &corev1.PodList{})
	l.kubectl("create", "secret", "generic", "card", "--from-literal=ki="+ki, "--from-literal=opc="+opc)
	// A wrong SRES gives the report most reason to speak of keys.
	l.apply(resource("TestRun", "sim", `{cases: ["26.9.2"], mobileStation: {reference: {faults: [wrong-sres]}, sim: {algorithm: Milenage, secretName: card}}}`))
	if run := l.wantEnd("sim", v1alpha1.VerdictFail); !strings.Contains(run.Status.Message, "SRES") {
		t.Errorf("the message is %q", run.Status.Message)
	}
	text := l.kubectl("get", "umlab,configmaps,events", "--output=yaml") + describe(l.namespace) +
		fmt.Sprint(pods.upTo("a pod is deleted", func(pod *corev1.Pod) bool { return pod.DeletionTimestamp != nil }))
	if text = strings.ToLower(text); strings.Contains(text, ki) || strings.Contains(text, opc) {
		t.Errorf("a key is in:\n%s", text)
	}
}

func (l *lab) wantRights(user string, rights map[string]bool) {
	l.t.Helper()
	// Bindings and the stock roles take effect in their own time. Until then all is denied, so the grants go first.
	for _, want := range []bool{true, false} {
		for right := range rights {
			if rights[right] != want {
				continue
			}
			l.await(fmt.Sprintf("it is %v that %s can %s", want, user, right), func() bool {
				answer, _ := l.try("", append([]string{"auth", "can-i", "--as", user}, strings.Fields(right)...)...)
				return strings.HasPrefix(answer, map[bool]string{true: "yes", false: "no"}[want])
			})
		}
	}
}

func TestUserRoles(t *testing.T) {
	l := newLab(t)
	l.kubectl("create", "rolebinding", "viewer", "--clusterrole=view", "--user=viewer")
	l.kubectl("create", "rolebinding", "editor", "--clusterrole=umlab-edit", "--user=editor")
	l.wantRights("viewer", map[string]bool{"watch testruns": true, "create testruns": false})
	l.wantRights("editor", map[string]bool{"create testruns": true, "update testruns --subresource=status": false, "get secrets": false})
}
