package deviceplugin

import (
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/google/go-cmp/cmp"
	"google.golang.org/protobuf/testing/protocmp"
	pluginapi "k8s.io/kubelet/pkg/apis/deviceplugin/v1beta1"

	"github.com/umlab/umlab/internal/deviceplugin/sysfstest"
	"github.com/umlab/umlab/internal/handset/modem"
)

func mustSay(t *testing.T, err error, words string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), words) {
		t.Errorf("got %v, want %q", err, words)
	}
}

func TestHotPlugging(t *testing.T) {
	tree, o := newNode(t, "")
	tree.Plug(sysfstest.LimeSDR("1-1", "A"))
	k := startKubelet(t, o.Sockets, true)
	startPlugin(t, o)
	k.expect("limesdr usb-1-1")
	tree.Plug(sysfstest.LimeSDR("1-2.4", "A"))
	tree.Plug(sysfstest.Modem("1-3", ""))
	k.expect("limesdr usb-1-1", "limesdr usb-1-2.4", "modem usb-1-3")
	_, err := k.allocate("limesdr", "usb-1-1")
	must(t, err)
	must(t, k.preStart("limesdr", "usb-1-1"))

	tree.Unplug("1-1")
	k.expect("limesdr usb-1-1 down", "limesdr usb-1-2.4", "modem usb-1-3")
	// A scan that the unplugging cuts in two finds the device without its node. The next knows why.
	eventually(t, func() (bool, string) {
		if _, err = k.allocate("limesdr", "usb-1-1"); err == nil {
			t.Fatal("a device that is down was given out")
		}
		return strings.Contains(err.Error(), "device usb-1-1 cannot be used: it is unplugged"), err.Error()
	})

	node := tree.Plug(sysfstest.LimeSDR("1-1", "A"))
	k.expect("limesdr usb-1-1", "limesdr usb-1-2.4", "modem usb-1-3")
	mustSay(t, k.preStart("limesdr", "usb-1-1"), "the pod must be replaced")
	r, err := k.allocate("limesdr", "usb-1-1")
	must(t, err)
	must(t, k.preStart("limesdr", "usb-1-1"))
	if r.Mounts[0].HostPath != "/dev/"+node {
		t.Errorf("given %v, want %s", r, node)
	}
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.registrations != 2 {
		t.Errorf("%d registrations for two resources", k.registrations)
	}
}

func TestAContainerGetsItsOwnDeviceAlone(t *testing.T) {
	tree, o := newNode(t, `networkRadios: [{name: n210, node: here, model: USRP, args: addr=192.0.2.1}]`)
	other, own := tree.Plug(sysfstest.LimeSDR("1-1", "A")), tree.Plug(sysfstest.LimeSDR("1-2", "B"))
	tree.Plug(sysfstest.Modem("1-3", ""))
	k := startKubelet(t, o.Sockets, true)
	startPlugin(t, o)
	k.expect("limesdr usb-1-1", "limesdr usb-1-2", "modem usb-1-3", "usrp.n210 net-n210")
	for device, want := range map[[2]string]*pluginapi.ContainerAllocateResponse{
		{"limesdr", "usb-1-2"}: {
			Envs:   map[string]string{"UMLAB_RADIO_ID": "usb-1-2", "UMLAB_RADIO_MODEL": "limesdr", "UMLAB_RADIO_ARGS": "serial=B"},
			Mounts: []*pluginapi.Mount{{HostPath: "/dev/bus/usb/001/003", ContainerPath: "/dev/bus/usb/001/003"}},
		},
		{"modem", "usb-1-3"}: {
			Envs:   map[string]string{"UMLAB_MODEM_ID": "usb-1-3", modem.PortVariable: "/dev/umlab-modem"},
			Mounts: []*pluginapi.Mount{{HostPath: "/dev/ttyUSB2", ContainerPath: "/dev/umlab-modem"}},
		},
		{"usrp.n210", "net-n210"}: {Envs: map[string]string{"UMLAB_RADIO_ID": "net-n210", "UMLAB_RADIO_MODEL": "usrp", "UMLAB_RADIO_ARGS": "addr=192.0.2.1"}},
	} {
		got, err := k.allocate(device[0], device[1])
		must(t, err)
		if diff := cmp.Diff(want, got, protocmp.Transform()); diff != "" {
			t.Error(diff)
		}
	}
	for node, want := range map[string]int{own: o.Config.User, "ttyUSB2": o.Config.User, other: os.Getuid(), "ttyUSB3": os.Getuid()} {
		info, err := os.Stat(filepath.Join(o.Dev, node))
		must(t, err)
		if owner := int(info.Sys().(*syscall.Stat_t).Uid); owner != want || info.Mode()&0o006 != 0 {
			t.Errorf("%s is %v, of user %d; want %d", node, info.Mode(), owner, want)
		}
	}
	_, err := k.allocate("limesdr", "usb-1-1", "usb-1-2")
	mustSay(t, err, "asks for 2")
	_, err = k.allocate("limesdr", "usb-1-3")
	mustSay(t, err, "this node has no device usb-1-3")
}

// Making a device node needs root, so this takes only the mode of one.
func TestARealNodeIsADeviceAndAPseudoTerminalAMount(t *testing.T) {
	const mode = os.ModeDevice | os.ModeCharDevice | 0o660
	var got pluginapi.ContainerAllocateResponse
	node{"ttyUSB2", mode}.addTo(&got, "/dev", "/a")
	node{"pts/3", mode}.addTo(&got, "/dev", "/b")
	want := &pluginapi.ContainerAllocateResponse{
		Devices: []*pluginapi.DeviceSpec{{HostPath: "/dev/ttyUSB2", ContainerPath: "/a", Permissions: "rw"}},
		Mounts:  []*pluginapi.Mount{{HostPath: "/dev/pts/3", ContainerPath: "/b"}},
	}
	if diff := cmp.Diff(want, &got, protocmp.Transform()); diff != "" {
		t.Error(diff)
	}
}

func TestALinkOutOfDevIsNotFollowed(t *testing.T) {
	tree, o := newNode(t, "")
	outside := filepath.Join(t.TempDir(), "terminal")
	must(t, os.WriteFile(outside, nil, 0o600))
	tree.Plug(sysfstest.Modem("1-1", outside))
	devices, err := List(o)
	must(t, err)
	r, err := o.grant(devices[0])
	must(t, err)
	info, err := os.Stat(outside)
	must(t, err)
	if owner := int(info.Sys().(*syscall.Stat_t).Uid); owner != os.Getuid() || r.Mounts[0].HostPath != "/dev/ttyUSB2" {
		t.Errorf("owner %d, given %v", owner, r)
	}
}

func TestTheKubeletOrThePluginRestarts(t *testing.T) {
	tree, o := newNode(t, "")
	tree.Plug(sysfstest.LimeSDR("1-1", "A"))
	must(t, os.WriteFile(newEndpoint(&o, "umlab.dev/limesdr").socket, nil, 0o600))
	stop := startPlugin(t, o)
	for _, wipe := range []bool{false, true, false} {
		k := startKubelet(t, o.Sockets, wipe)
		k.expect("limesdr usb-1-1")
		_, err := k.allocate("limesdr", "usb-1-1")
		must(t, err)
		k.stop()
	}
	k := startKubelet(t, o.Sockets, true)
	k.expect("limesdr usb-1-1")
	stop()
	k.expect()
	if left, _ := filepath.Glob(filepath.Join(o.Sockets, "umlab*")); len(left) > 0 {
		t.Errorf("left behind: %q", left)
	}
	startPlugin(t, o)
	k.expect("limesdr usb-1-1")
}

func TestANetworkedRadioIsProbed(t *testing.T) {
	radio, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	go func() {
		for conn, err := radio.Accept(); err == nil; conn, err = radio.Accept() {
			_ = conn.Close()
		}
	}()
	_, o := newNode(t, fmt.Sprintf(`networkRadios: [{name: x, node: here, model: usrp, args: addr=a, pooled: true, probe: "%s"}]`, radio.Addr()))
	k := startKubelet(t, o.Sockets, true)
	startPlugin(t, o)
	k.expect("usrp net-x")
	must(t, radio.Close())
	k.expect("usrp net-x down")
}

func TestABoardIsPreparedOnceEachTimeItIsPluggedIn(t *testing.T) {
	dir := t.TempDir()
	// The command notes its arguments, and ends with the status that the test puts in a file.
	tree, o := newNode(t, fmt.Sprintf(`rules:
- usb: ["2500:0020"]
  model: USRP
  prepare: [sh, -c, 'cd "$0"; echo "$@" >>log; until [ -s end ]; do sleep 0.01; done; s=$(cat end); rm end; echo no image; exit $s', %q, "{port}", "{path}", "{serial}"]
`, dir))
	ran := func(want ...string) {
		t.Helper()
		eventually(t, func() (bool, string) {
			log, _ := os.ReadFile(filepath.Join(dir, "log"))
			return string(log) == strings.Join(want, "\n")+"\n", "the command's runs: " + string(log)
		})
	}
	end := func(status string) { must(t, os.WriteFile(filepath.Join(dir, "end"), []byte(status), 0o600)) }
	cold := sysfstest.Device{Port: "1-2", Peer: "2-2", USB: "2500:0020", Serial: "0000000004BE"}
	tree.Plug(cold)
	tree.Plug(sysfstest.LimeSDR("1-1", "A"))
	k := startKubelet(t, o.Sockets, true)
	stop := startPlugin(t, o)
	const first, second = "1-2 /dev/bus/usb/001/002 0000000004BE", "1-2 /dev/bus/usb/001/005 0000000004BE"
	ran(first)
	k.expect("limesdr usb-1-1")

	// Its firmware starts, on the other bus.
	tree.Unplug("1-2")
	tree.Plug(sysfstest.Device{Port: "2-2", Peer: "1-2", USB: "2500:0020", Serial: "31A5C"})
	end("0")
	k.expect("limesdr usb-1-1", "usrp usb-1-2")
	r, err := k.allocate("usrp", "usb-1-2")
	must(t, err)
	if r.Mounts[0].HostPath != "/dev/bus/usb/002/004" || r.Envs["UMLAB_RADIO_ARGS"] != "serial=31A5C" {
		t.Errorf("given %v", r)
	}

	// A cell may be on the air with it while the plugin restarts.
	stop()
	k.expect()
	startPlugin(t, o)
	k.expect("limesdr usb-1-1", "usrp usb-1-2")
	ran(first)

	tree.Unplug("2-2")
	tree.Plug(cold)
	ran(first, second)
	k.expect("limesdr usb-1-1", "usrp usb-1-2 down")
	end("3")
	ran(first, second, second)
	eventually(t, func() (bool, string) {
		_, err = k.allocate("usrp", "usb-1-2")
		return strings.Contains(fmt.Sprint(err), "its prepare command failed: exit status 3: no image"), fmt.Sprint(err)
	})
	end("0")
	k.expect("limesdr usb-1-1", "usrp usb-1-2")
}
