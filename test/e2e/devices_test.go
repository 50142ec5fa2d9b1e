//go:build e2e

package e2e

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"

	"golang.org/x/sys/unix"
	corev1 "k8s.io/api/core/v1"
	"k8s.io/apimachinery/pkg/api/meta"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"github.com/umlab/umlab/api/v1alpha1"
	"github.com/umlab/umlab/internal/deviceplugin/sysfstest"
	"github.com/umlab/umlab/internal/refms"
	"github.com/umlab/umlab/internal/refmsat"
	"github.com/umlab/umlab/phy"
	"github.com/umlab/umlab/test/emulator"
)

const (
	bedNode = "node1"
	// The two radios. The first is cabled to the phone, and has the name bench-a.
	cabledPort, sparePort = "1-1", "1-2"
	podUser               = 65532
)

// rack is a lab whose node has a made-up USB bus, with two emulated radios and a phone.
type rack struct {
	*lab
	tree   *sysfstest.Tree
	dir    string
	phone  *refmsat.Phone
	airs   map[string]*emulator.Air
	boards map[string]*emulator.Board
	// nodes has the device node of the radio in each port.
	nodes map[string]string
	// bursts counts what the phone has sent.
	bursts atomic.Int64
}

// Step implements emulator.Phone.
func (r *rack) Step(air *phy.Air, uplink []phy.Burst) []phy.Burst {
	uplink = r.phone.Step(air, uplink)
	r.bursts.Add(int64(len(uplink)))
	return uplink
}

type noPhone struct{}

func (noPhone) Step(_ *phy.Air, uplink []phy.Burst) []phy.Burst { return uplink }

func newRack(t *testing.T) *rack {
	if os.Getenv("BED_KUBELET_PID_FILE") == "" {
		t.Fatalf("this test must share a machine with the kubelet: run \"make e2e\", or leave it out with -test.skip %s", t.Name())
	}
	loadRadioImage(t)
	r := &rack{lab: newLab(t), dir: t.TempDir(), boards: map[string]*emulator.Board{}, nodes: map[string]string{}}
	r.tree = sysfstest.New(t, r.dir)

	spec := &v1alpha1.MobileStationSpec{PICS: v1alpha1.PICS{Bands: []v1alpha1.Band{v1alpha1.EGSM900}, Rates: []v1alpha1.Rate{v1alpha1.FullRate}}}
	spec.Default()
	var err error
	r.phone, err = refmsat.New(refms.Config{Spec: spec, Seed: 1})
	must(t, err)
	pty, err := r.phone.OpenPTY()
	must(t, err)
	t.Cleanup(func() { must(t, pty.Close()) })
	// The plugin follows no link out of its /dev.
	must(t, os.Chown(pty.Path, podUser, -1))
	r.tree.Plug(sysfstest.Modem("1-3", pty.Path))

	r.airs = map[string]*emulator.Air{cabledPort: emulator.NewAir(r, 2), sparePort: emulator.NewAir(noPhone{}, 1)}
	for port, air := range r.airs {
		t.Cleanup(air.Close)
		r.plug(port)
	}
	r.install()
	return r
}

// plug puts a radio in. Its node is the socket of its emulated board, so osmo-trx runs only if its pod is given that.
func (r *rack) plug(port string) {
	radio := sysfstest.LimeSDR(port, "SN"+port)
	radio.Target = filepath.Join(r.dir, port)
	board, err := r.airs[port].Plug(radio.Target, 40)
	must(r.t, err)
	r.boards[port], r.nodes[port] = board, "/dev/"+r.tree.Plug(radio)
}

func (r *rack) unplug(port string) {
	r.tree.Unplug(port)
	r.boards[port].Unplug()
}

// install turns the device plugin on until the test ends.
func (r *rack) install() {
	t := r.t
	// The operator's own namespace allows no hostPath.
	namespace := &corev1.Namespace{ObjectMeta: metav1.ObjectMeta{GenerateName: "umlab-devices-"}}
	must(t, cluster.Create(t.Context(), namespace))
	t.Cleanup(func() { must(t, cluster.Delete(r.context(), namespace)) })
	// Two SDR cells must fit on two cores.
	upgrade(t, fmt.Sprintf(`
sdr: {image: %q, trxCPU: 450m, cellCPU: 250m}
devicePlugin:
  enabled: true
  namespace: %s
  hostPaths: {sysfs: %q, dev: %q}
  config:
    names: [{name: bench-a, node: %s, port: %q}]
`, radioImage, namespace.Name, r.tree.Sysfs, r.tree.Dev, bedNode, cabledPort))
	t.Cleanup(func() {
		if t.Failed() {
			log, err := command("", "kubectl", "logs", "daemonset/umlab-device-plugin", "--namespace", namespace.Name)
			t.Log("the device plugin:\n", log, err)
		}
	})
}

// awaitOffered waits until these are the node's healthy devices.
func (r *rack) awaitOffered(want map[string]int64) {
	r.t.Helper()
	getWhen(&lab{t: r.t}, bedNode, fmt.Sprint("offers ", want), func(node *corev1.Node) bool {
		offered := map[string]int64{}
		for name, units := range node.Status.Allocatable {
			if model, ours := strings.CutPrefix(string(name), "umlab.dev/"); ours && !units.IsZero() {
				offered[model] = units.Value()
			}
		}
		return maps.Equal(offered, want)
	})
}

func sdrCell(name, device string) string {
	return resource("Cell", name, `{band: EGSM900, bcchARFCN: 20, radio: {sdr: {model: LimeSDR, shielded: true, device: {`+device+`}}}}`)
}

// wantOnAir waits for a Cell to be Ready, and checks that its pod has the radio in a port and no other.
func (r *rack) wantOnAir(cell, port string) *corev1.Pod {
	r.t.Helper()
	pod := r.freeCell(cell)
	has := r.kubectl("exec", pod.Name, "--container=osmo-trx", "--", "sh", "-c", "echo $UMLAB_RADIO_ID $UMLAB_RADIO_ARGS /dev/bus/usb/*/* /dev/umlab*")
	if want := fmt.Sprintf("usb-%s serial=SN%s %s /dev/umlab*\n", port, port, r.nodes[port]); has != want {
		r.t.Errorf("Cell %s has %q, want %q", cell, has, want)
	}
	if pod.Status.QOSClass != corev1.PodQOSGuaranteed {
		r.t.Errorf("pod %s is %s", pod.Name, pod.Status.QOSClass)
	}
	return pod
}

func (r *rack) awaitWaiting(cell, device string) {
	r.t.Helper()
	getWhen(r.lab, cell, "waits for "+device, func(cell *v1alpha1.Cell) bool {
		ready := meta.FindStatusCondition(cell.Status.Conditions, v1alpha1.ConditionReady)
		return ready.Status == "False" && ready.Reason == v1alpha1.ReasonWaiting && strings.Contains(ready.Message, "waits for a free umlab.dev/"+device+" ")
	})
}

// restartKubelet ends the bed's kubelet, which the bed then starts again.
func (r *rack) restartKubelet() {
	pid := func() int {
		text, err := os.ReadFile(os.Getenv("BED_KUBELET_PID_FILE"))
		must(r.t, err)
		n, _ := strconv.Atoi(strings.TrimSpace(string(text))) // 0 while it is being written
		return n
	}
	old := pid()
	if old <= 1 {
		r.t.Fatalf("the kubelet is process %d", old)
	}
	must(r.t, syscall.Kill(old, syscall.SIGTERM))
	r.await("the kubelet has started again", func() bool { return pid() != old })
}

// wantOwnDevice plugs in a USRP whose node is a real one that only root may open, and has an ordinary pod open it.
func (r *rack) wantOwnDevice() {
	node := r.tree.Plug(sysfstest.USRP("1-4", "U"))
	made := filepath.Join(r.tree.Dev, "new")
	// No runtime allows this number by itself, and no driver has it. So the error of
	// opening it shows that both the node's owner and the device cgroup let the pod through.
	const major, minor = 60, 0
	must(r.t, unix.Mknod(made, unix.S_IFCHR|0o600, int(unix.Mkdev(major, minor))))
	must(r.t, os.Rename(made, filepath.Join(r.tree.Dev, node)))
	r.apply(fmt.Sprintf(`
apiVersion: v1
kind: Pod
metadata: {name: plain}
spec:
  restartPolicy: Never
  securityContext: {runAsNonRoot: true, runAsUser: %d, runAsGroup: %[1]d, seccompProfile: {type: RuntimeDefault}}
  containers:
    - name: sh
      image: %s
      command: [sh, -c, "{ echo >/dev/%s; } 2>&1 | { read -r said; echo $said; test \"${said##*: }\" = 'No such device or address'; }"]
      resources: {limits: {umlab.dev/usrp: 1}}
      securityContext: {allowPrivilegeEscalation: false, capabilities: {drop: [ALL]}}
`, podUser, radioImage, node))
	pod := getWhen(r.lab, "plain", "has ended", func(pod *corev1.Pod) bool {
		return pod.Status.Phase == corev1.PodSucceeded || pod.Status.Phase == corev1.PodFailed
	})
	if pod.Status.Phase != corev1.PodSucceeded {
		r.t.Errorf("the pod could not use its device: %+v", pod.Status)
	}
}

// One test has it all, since each part needs the radios to be on the air.
func TestRadiosAndModem(t *testing.T) {
	r := newRack(t)
	all := map[string]int64{"limesdr.bench-a": 1, "limesdr": 1, "modem": 1}
	r.awaitOffered(all)

	t.Log("each of two cells gets its own radio, and a third waits for one")
	r.apply(sdrCell("a", "name: bench-a, node: "+bedNode) + sdrCell("b", ""))
	first := r.wantOnAir("a", cabledPort)
	r.wantOnAir("b", sparePort)
	r.apply(sdrCell("c", ""))
	r.awaitWaiting("c", "limesdr")
	r.kubectl("delete", "cell/b")
	r.wantOnAir("c", sparePort)
	r.kubectl("delete", "cell/c")

	t.Log("after a restart of the kubelet, the cell is still there and devices are still given out")
	r.restartKubelet()
	r.wantOwnDevice()
	all["usrp"] = 1
	r.awaitOffered(all)
	if pod := r.wantOnAir("a", cabledPort); pod.UID != first.UID {
		t.Error("the cell's pod was replaced")
	}

	t.Log("a run passes through the radio and the modem")
	const run = `{cases: ["26.9.2"], cells: [{role: A, name: a}], mobileStationRef: {name: phone}}`
	r.apply(resource("MobileStation", "phone", `{modem: {}, pics: {bands: [EGSM900], rates: [Full], displaysCalledNumber: false}}`) +
		resource("TestRun", "call", run))
	results := r.results(r.wantEnd("call", v1alpha1.VerdictPass))
	if len(results.Handsets) != 1 || results.Handsets[0].Software != "umlab reference MS "+refmsat.Revision {
		t.Errorf("the report names %+v", results.Handsets)
	}

	t.Log("the radio is unplugged in mid-run")
	before := r.bursts.Load()
	r.apply(resource("TestRun", "cut", run))
	r.await("the phone is on a channel", func() bool { return r.bursts.Load() > before+20 })
	r.unplug(cabledPort)
	if cut := r.wantEnd("cut", v1alpha1.VerdictError); !strings.Contains(cut.Status.Message, "radio") {
		t.Errorf("the run does not name the cause: %s", cut.Status.Message)
	}
	r.awaitWaiting("a", "limesdr.bench-a")

	t.Log("it comes back under another device number")
	r.plug(cabledPort)
	r.wantOnAir("a", cabledPort)
	r.kubectl("delete", "cell/a", "--cascade=foreground")
}
