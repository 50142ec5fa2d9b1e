package controllers

import (
	"strings"
	"testing"
	"time"

	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"github.com/umlab/umlab/api/v1alpha1"
)

func (l *lab) addSDRCell(name string, device v1alpha1.DeviceRequest) *corev1.Pod {
	cell := &v1alpha1.Cell{ObjectMeta: named(name), Spec: v1alpha1.CellSpec{
		Band: v1alpha1.EGSM900, BCCHARFCN: 20,
		Radio: v1alpha1.Radio{SDR: &v1alpha1.SDRRadio{Model: v1alpha1.LimeSDR, Shielded: true, Device: device}},
	}}
	cell.Spec.Default()
	l.add(cell)
	_, pod := l.stepCell(name)
	return pod
}

func devicesOf(c corev1.Container) (names string) {
	for name, units := range c.Resources.Limits {
		if strings.Contains(string(name), "/") {
			names += string(name) + "=" + units.String()
		}
	}
	return names
}

func nodeOf(pod *corev1.Pod) string {
	if pod.Spec.Affinity == nil || pod.Spec.Affinity.NodeAffinity == nil {
		return ""
	}
	return pod.Spec.Affinity.NodeAffinity.RequiredDuringSchedulingIgnoredDuringExecution.NodeSelectorTerms[0].MatchFields[0].Values[0]
}

func TestSDRCellHasOsmoTRXBesideIt(t *testing.T) {
	l := newLab(t)
	must(t, l.opts.trxCPU.Set("2"))
	pod := l.addSDRCell("bench", v1alpha1.DeviceRequest{Name: "left", Node: "lab-1"})
	trx, cell := pod.Spec.InitContainers[0], pod.Spec.Containers[0]
	if devicesOf(trx) != "umlab.dev/limesdr.left=1" || devicesOf(cell) != "" || nodeOf(pod) != "lab-1" || pod.Spec.NodeName != "" {
		t.Errorf("osmo-trx has %q and the cell %q, on %q", devicesOf(trx), devicesOf(cell), nodeOf(pod))
	}
	if got := pod.Spec.Tolerations; len(got) != 1 || got[0] != (corev1.Toleration{Key: "umlab.dev/bench", Operator: corev1.TolerationOpExists}) {
		t.Errorf("the pod tolerates %v", got)
	}
	if *trx.RestartPolicy != corev1.ContainerRestartPolicyAlways || *trx.SecurityContext.AllowPrivilegeEscalation {
		t.Errorf("the sidecar is %+v", trx)
	}
	for cpu, c := range map[string]corev1.ResourceRequirements{"2": trx.Resources, "500m": cell.Resources} {
		if c.Requests.Cpu().String() != cpu || c.Limits.Cpu().String() != cpu || c.Limits.Memory().IsZero() || !c.Limits.Memory().Equal(*c.Requests.Memory()) {
			t.Errorf("want %s guaranteed, have %v", cpu, c)
		}
	}

	_, virtual := l.readyCell("virtual")
	l.opts.sdrImage = "trx:newer"
	l.stepCell("bench")
	if _, pod := l.stepCell("bench"); pod.Spec.InitContainers[0].Image != "trx:newer" {
		t.Errorf("the sidecar runs %s", pod.Spec.InitContainers[0].Image)
	}
	if _, pod := l.stepCell("virtual"); pod == nil || pod.UID != virtual.UID || len(pod.Spec.InitContainers) > 0 || len(pod.Spec.Tolerations) > 0 {
		t.Errorf("a virtual cell has the pod %v", pod)
	}
}

func unschedulable(message string) corev1.PodStatus {
	return corev1.PodStatus{Conditions: []corev1.PodCondition{{Type: corev1.PodScheduled, Status: corev1.ConditionFalse, Reason: "Unschedulable", Message: message}}}
}

func TestSDRCellSaysWhyItIsNotOnTheAir(t *testing.T) {
	type containerState = corev1.ContainerState
	start := newLab(t).clock
	running := containerState{Running: &corev1.ContainerStateRunning{StartedAt: metav1.NewTime(start)}}
	waiting := func(reason string) containerState {
		return containerState{Waiting: &corev1.ContainerStateWaiting{Reason: reason}}
	}
	exited := containerState{Terminated: &corev1.ContainerStateTerminated{ExitCode: 1, Message: "a\nb\nc\nno device\n"}}
	with := func(cell, trx, lastTRX containerState) corev1.PodStatus {
		status := inContainer(cell)
		status.InitContainerStatuses = []corev1.ContainerStatus{{Name: trxContainer, State: trx, LastTerminationState: lastTRX}}
		return status
	}
	none := containerState{}
	for _, c := range []struct {
		status          corev1.PodStatus
		reason, message string
		// replacedAfter is 0 for a pod that is kept.
		replacedAfter time.Duration
	}{
		{unschedulable("0/1 nodes are available: 1 Insufficient umlab.dev/limesdr."), v1alpha1.ReasonWaiting, "waits for a free umlab.dev/limesdr (", 0},
		{unschedulable("0/1 nodes are available: 1 Insufficient cpu."), v1alpha1.ReasonStarting, "has no node: Unschedulable", 0},
		{with(waiting("PodInitializing"), waiting("ErrImagePull"), none), v1alpha1.ReasonStarting, "osmo-trx has not started in pod bench-cell: ErrImagePull", 0},
		{with(running, running, none), v1alpha1.ReasonStarting, "is not on the air", maxOffAir},
		{with(running, exited, none), v1alpha1.ReasonStarting, "has lost its radio: osmo-trx exited with status 1: b; c; no device", minPodLife},
		{with(running, running, exited), v1alpha1.ReasonStarting, "has lost its radio", minPodLife},
		{with(none, waiting("CreateContainerConfigError"), none), v1alpha1.ReasonStarting, "has lost its radio: CreateContainerConfigError", minPodLife},
		{with(oomKilled.ContainerStatuses[0].State, exited, none), v1alpha1.ReasonStarting, "OOMKilled", minPodLife},
		{corev1.PodStatus{Phase: corev1.PodFailed, Reason: "UnexpectedAdmissionError"}, v1alpha1.ReasonStarting, "UnexpectedAdmissionError", minPodLife},
	} {
		l := newLab(t)
		l.setPodStatus(l.addSDRCell("bench", v1alpha1.DeviceRequest{}).Name, c.status)
		result, err := (&cellReconciler{l.operator}).Reconcile(t.Context(), request("bench"))
		must(t, err)
		cell, pod := l.stepCell("bench")
		wantReady(t, cell.Status.Conditions, c.reason, c.message)
		if pod == nil || result.RequeueAfter != c.replacedAfter {
			t.Errorf("%s: the pod is %v, and is looked at again after %v", c.message, pod, result.RequeueAfter)
		}
		l.wait(time.Hour)
		if _, pod = l.stepCell("bench"); (pod == nil) != (c.replacedAfter > 0) {
			t.Errorf("%s: in the end the pod is %v", c.message, pod)
		}
	}
}

func TestRunEndsWhenItsCellLosesItsRadio(t *testing.T) {
	l := newLab(t)
	pod := l.addSDRCell("bench", v1alpha1.DeviceRequest{})
	run := l.addRun("run", onCell("bench"))
	l.bringUp(run)
	status := get[corev1.Pod](l, pod.Name).Status
	status.InitContainerStatuses = []corev1.ContainerStatus{{Name: trxContainer, State: corev1.ContainerState{Terminated: &corev1.ContainerStateTerminated{}}}}
	l.setPodStatus(pod.Name, status)
	l.stepToEnd(run)
	l.wantEnd(run, v1alpha1.VerdictError, "pod bench-cell has lost its radio")
}

func TestProxyGetsTheModem(t *testing.T) {
	for _, c := range []struct {
		modem  v1alpha1.ModemDriver
		device string
	}{
		{v1alpha1.ModemDriver{}, "umlab.dev/modem=1"},
		{v1alpha1.ModemDriver{Device: v1alpha1.DeviceRequest{Name: "left", Node: "lab-1"}}, "umlab.dev/modem.left=1"},
		{v1alpha1.ModemDriver{Address: "phone.invalid:23", Device: v1alpha1.DeviceRequest{Node: "lab-1"}}, ""},
	} {
		l := newLab(t)
		l.addSDRCell("bench", v1alpha1.DeviceRequest{})
		run := l.addRun("run", onCell("bench"), func(s *v1alpha1.TestRunSpec) { s.MobileStation = &v1alpha1.MobileStationSpec{Modem: &c.modem} })
		l.step(run)
		proxy := get[corev1.Pod](l, proxyPodName(run))
		if got := devicesOf(proxy.Spec.Containers[0]); got != c.device || nodeOf(proxy) != c.modem.Device.Node {
			t.Errorf("%+v: the proxy has %q, on %q", c.modem, got, nodeOf(proxy))
		}
		if name, _, asks := strings.Cut(c.device, "="); asks {
			l.runPod(l.cellA(run), l.mute())
			l.setPodStatus(proxy.Name, unschedulable("1 Insufficient "+name))
			l.step(run)
			l.wantPhase(run, v1alpha1.PhaseStarting, "waits for a free "+name)
		}
	}
}
