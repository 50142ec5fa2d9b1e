package controllers

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	corev1 "k8s.io/api/core/v1"
	"k8s.io/apimachinery/pkg/api/resource"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"github.com/umlab/umlab/api/v1alpha1"
	"github.com/umlab/umlab/internal/sdr"
)

const (
	// trxContainer is the sidecar that works an SDR cell's radio.
	trxContainer = "osmo-trx"
	// benchTaint keeps a node for the pods that work its hardware.
	benchTaint = "umlab.dev/bench"
	// maxOffAir is how long an SDR cell may run without being on the air. It covers the load of an FPGA image.
	maxOffAir = 2 * time.Minute
)

// guaranteed makes requests equal to limits, so that no other pod can make a radio's samples late.
func guaranteed(cpu resource.QuantityValue, memory string) corev1.ResourceRequirements {
	list := requests(cpu.String(), memory)
	return corev1.ResourceRequirements{Requests: list, Limits: maps.Clone(list)}
}

// addRadio makes a finished cell pod that of an SDR cell, if the Cell is one.
func addRadio(pod *corev1.Pod, cell *v1alpha1.Cell, opts Options) {
	radio := cell.Spec.Radio.SDR
	if radio == nil {
		return
	}
	main := mainContainer(pod)
	main.Resources = guaranteed(opts.cellCPU, "128Mi")
	trx := corev1.Container{
		Name:                     trxContainer,
		Image:                    opts.sdrImage,
		ImagePullPolicy:          opts.pullPolicy,
		Command:                  sdr.Command(radio),
		RestartPolicy:            new(corev1.ContainerRestartPolicyAlways),
		Resources:                guaranteed(opts.trxCPU, "512Mi"),
		TerminationMessagePolicy: corev1.TerminationMessageFallbackToLogsOnError,
		SecurityContext:          main.SecurityContext.DeepCopy(),
	}
	askFor(&trx, radio.Device.Resource(string(radio.Model)))
	pod.Spec.InitContainers = append(pod.Spec.InitContainers, trx)
	keepToBench(pod, radio.Device.Node)
	pod.Annotations[annotationSpecHash] = digest(fmt.Sprintln(
		pod.Annotations[annotationSpecHash], trx.Image, trx.Resources.Limits.Cpu(), main.Resources.Limits.Cpu()))[:16]
}

// addModem gives a proxy pod its modem, if the handset is one.
func addModem(pod *corev1.Pod, ms *v1alpha1.MobileStationSpec) {
	if ms.Modem == nil {
		return
	}
	if ms.Modem.Address == "" {
		askFor(mainContainer(pod), ms.Modem.Device.Resource(v1alpha1.ModemModel))
	}
	keepToBench(pod, ms.Modem.Device.Node)
}

func askFor(c *corev1.Container, device corev1.ResourceName) {
	if c.Resources.Limits == nil {
		c.Resources.Limits = corev1.ResourceList{}
	}
	c.Resources.Limits[device] = resource.MustParse("1")
}

// keepToBench lets a pod onto nodes that are kept for hardware, and holds it to one if that is named.
// It does not set nodeName. That would skip the scheduler, and the pod would fail where it should wait for its device.
func keepToBench(pod *corev1.Pod, node string) {
	pod.Spec.Tolerations = append(pod.Spec.Tolerations, corev1.Toleration{Key: benchTaint, Operator: corev1.TolerationOpExists})
	if node == "" {
		return
	}
	pod.Spec.Affinity = &corev1.Affinity{NodeAffinity: &corev1.NodeAffinity{
		RequiredDuringSchedulingIgnoredDuringExecution: &corev1.NodeSelector{NodeSelectorTerms: []corev1.NodeSelectorTerm{{
			MatchFields: []corev1.NodeSelectorRequirement{{Key: metav1.ObjectNameField, Operator: corev1.NodeSelectorOpIn, Values: []string{node}}},
		}}},
	}}
}

func trxStatus(pod *corev1.Pod) corev1.ContainerStatus {
	for _, status := range pod.Status.InitContainerStatuses {
		if status.Name == trxContainer {
			return status
		}
	}
	return corev1.ContainerStatus{}
}

// whyRadioLost says why a pod's osmo-trx is of no more use, or is empty. The
// kubelet would restart it on the device number that it first had, which a
// board loses when it is plugged in again. Only a new pod gets the new one.
func whyRadioLost(pod *corev1.Pod) string {
	status := trxStatus(pod)
	lost := fmt.Sprintf("pod %s has lost its radio", pod.Name)
	switch exit, waiting := cmp.Or(status.LastTerminationState.Terminated, status.State.Terminated), status.State.Waiting; {
	case pod.DeletionTimestamp != nil || pod.Status.Reason != "" || containerStatus(pod).State.Terminated != nil:
		return "" // a sidecar ends with its pod
	case exit != nil:
		return explain(fmt.Sprintf("%s: osmo-trx exited with status %d", lost, exit.ExitCode), lastLines(exit.Message))
	case waiting != nil && (waiting.Reason == "CreateContainerConfigError" || waiting.Reason == "CreateContainerError"):
		return explain(lost, waiting.Reason, waiting.Message)
	}
	return ""
}

// lastLines leaves out the settings with which osmo-trx starts its log.
func lastLines(log string) string {
	const keep = 3
	lines := strings.Split(strings.TrimSpace(log), "\n")
	return strings.Join(lines[max(len(lines)-keep, 0):], "; ")
}

// missingDevice returns the device for want of which a pod has no node, or "".
func missingDevice(pod *corev1.Pod) corev1.ResourceName {
	scheduled := podCondition(pod, corev1.PodScheduled)
	for _, c := range slices.Concat(pod.Spec.InitContainers, pod.Spec.Containers) {
		for name := range c.Resources.Limits {
			if scheduled.Status == corev1.ConditionFalse && strings.HasPrefix(string(name), v1alpha1.GroupVersion.Group+"/") &&
				strings.Contains(scheduled.Message, "Insufficient "+string(name)) {
				return name
			}
		}
	}
	return ""
}

// whyNoDevice says what a pod that is not ready lacks of its radio or modem, or is empty.
func whyNoDevice(pod *corev1.Pod) string {
	trx := trxStatus(pod).State
	switch device := missingDevice(pod); {
	case device != "":
		return explain(fmt.Sprintf("pod %s waits for a free %s (each is in use or unplugged, or the device plugin is not running)", pod.Name, device),
			podCondition(pod, corev1.PodScheduled).Message)
	case trx.Waiting != nil:
		return explain(fmt.Sprintf("osmo-trx has not started in pod %s", pod.Name), trx.Waiting.Reason, trx.Waiting.Message)
	case trx.Running != nil && containerStatus(pod).State.Running != nil:
		return fmt.Sprintf("pod %s is not on the air: see the log of its container %s", pod.Name, trxContainer)
	}
	return ""
}

// awaitRadio is where a Cell stands whose pod is not ready. It replaces a pod
// that stays off the air, since osmo-trx may hang when its board goes.
func (r *cellReconciler) awaitRadio(ctx context.Context, cell *v1alpha1.Cell, pod *corev1.Pod, why string) (cellOutcome, error) {
	running := containerStatus(pod).State.Running
	switch {
	case missingDevice(pod) != "":
		return cellOutcome{state: state{v1alpha1.ReasonWaiting, why}}, nil
	case running == nil || trxStatus(pod).State.Running == nil:
		return cellStarting(why, 0), nil
	}
	since := running.StartedAt.Time
	if changed := podCondition(pod, corev1.ContainersReady).LastTransitionTime; changed.After(since) {
		since = changed.Time
	}
	if wait := since.Add(maxOffAir).Sub(r.now()); wait > 0 {
		return cellStarting(why, wait), nil
	}
	r.events.Eventf(cell, pod, corev1.EventTypeWarning, "PodLost", "ReplacePod", "pod %s was off the air for %s", pod.Name, maxOffAir)
	return cellStarting(why, 0), r.remove(ctx, pod)
}
