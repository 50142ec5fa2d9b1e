//go:build interop

package sdr

import (
	"context"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/health/grpc_health_v1"

	"github.com/umlab/umlab/api/v1alpha1"
	"github.com/umlab/umlab/cell"
	"github.com/umlab/umlab/internal/refms"
	"github.com/umlab/umlab/internal/refmsat"
	"github.com/umlab/umlab/internal/report"
	"github.com/umlab/umlab/internal/sdr"
	"github.com/umlab/umlab/msproxy"
	"github.com/umlab/umlab/phy"
	"github.com/umlab/umlab/test/emulator"
)

const (
	// speed leaves the modem's driver, which goes by the wall clock, time for its work.
	speed = 3
	// patience bounds waits that end at once on an idle machine.
	patience = 2 * time.Minute
	lossDB   = 40
)

var library string

func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "umlab-sdr")
	if err == nil {
		library, err = emulator.BuildLibrary(dir)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	m.Run()
	_ = os.RemoveAll(dir) // It is only a temporary folder.
}

// bench is a phone on a cable, and the radios that have been added to it.
type bench struct {
	*testing.T
	air   *emulator.Air
	phone *refmsat.Phone
	spec  v1alpha1.TestRunSpec
	// cells is nil if the run has its cells in its own process.
	cells  map[v1alpha1.Role]string
	traces map[string][]byte
	// watch, if set, sees each tick of the air before the phone does.
	watch atomic.Pointer[func(*phy.Air)]
	// spoke is closed when the phone sends its first burst.
	spoke chan struct{}
	once  sync.Once
}

// Step implements emulator.Phone.
func (b *bench) Step(air *phy.Air, uplink []phy.Burst) []phy.Burst {
	if watch := b.watch.Load(); watch != nil {
		(*watch)(air)
	}
	if uplink = b.phone.Step(air, uplink); len(uplink) > 0 {
		b.once.Do(func() { close(b.spoke) })
	}
	return uplink
}

// newBench declares a dual-band phone with full rate and any other rates given.
// change, if not nil, makes the real one differ.
func newBench(t *testing.T, change func(*v1alpha1.MobileStationSpec), rates ...v1alpha1.Rate) *bench {
	t.Helper()
	declared := v1alpha1.MobileStationSpec{PICS: v1alpha1.PICS{
		Bands: []v1alpha1.Band{v1alpha1.EGSM900, v1alpha1.DCS1800}, DisplaysCalledNumber: new(false),
		Rates: append([]v1alpha1.Rate{v1alpha1.FullRate}, rates...),
	}}
	declared.Default()
	actual := declared.DeepCopy()
	if change != nil {
		change(actual)
	}
	phone, err := refmsat.New(refms.Config{Spec: actual, Seed: 1})
	must(t, err)
	port, err := phone.OpenPTY()
	must(t, err)
	t.Cleanup(func() { must(t, port.Close()) })
	declared.Modem = &v1alpha1.ModemDriver{Port: port.Path}

	b := &bench{T: t, phone: phone, spec: v1alpha1.TestRunSpec{Seed: 1, MobileStation: &declared}, traces: map[string][]byte{}, spoke: make(chan struct{})}
	b.air = emulator.NewAir(b, speed)
	t.Cleanup(b.air.Close)
	return b
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// radio is a board and the osmo-trx on it.
type radio struct {
	*emulator.Board
	bench  *bench
	spec   *v1alpha1.CellSpec
	socket string
	// exited is closed when osmo-trx has.
	exited chan struct{}
}

var radios atomic.Int32

// addRadio binds a cell on a new board to a role.
func (b *bench) addRadio(role v1alpha1.Role, spec v1alpha1.CellSpec) *radio {
	b.Helper()
	if spec.Radio.SDR == nil {
		spec.Radio.SDR = &v1alpha1.SDRRadio{}
	}
	// osmo-trx's ports are fixed, so each one has an address of its own, also among test processes.
	settings, pid := spec.Radio.SDR, os.Getpid()
	settings.Model, settings.Shielded = v1alpha1.LimeSDR, true
	settings.TRXAddress = fmt.Sprintf("127.%d.%d.%d", 1+pid>>8%254, pid%256, 1+radios.Add(1)%254)
	spec.Default()
	b.spec.Cells = append(b.spec.Cells, v1alpha1.CellBinding{Role: role, Spec: &spec})
	r := &radio{bench: b, spec: &spec, socket: filepath.Join(filepath.Dir(library), settings.TRXAddress)}
	r.plug()
	return r
}

// trxLog is what osmo-trx has printed. listening is closed once it has opened its ports.
type trxLog struct {
	text      strings.Builder
	listening chan struct{}
	active    bool
}

func (l *trxLog) Write(p []byte) (int, error) {
	l.text.Write(p)
	if !l.active && strings.Contains(l.text.String(), "Transceiver active") {
		l.active = true
		close(l.listening)
	}
	return len(p), nil
}

// plug puts the board in, and starts osmo-trx as a pod's sidecar would.
func (r *radio) plug() {
	t := r.bench.T
	t.Helper()
	var err error
	r.Board, err = r.bench.air.Plug(r.socket, lossDB)
	must(t, err)
	command := sdr.Command(r.spec.Radio.SDR)
	ctx, kill := context.WithCancel(context.Background())
	trx := exec.CommandContext(ctx, command[0], command[1:]...)
	trx.Env = append(os.Environ(), "LD_PRELOAD="+library, "UMLAB_BOARD="+r.socket, "UMLAB_RADIO_ARGS=serial=1D4C42")
	trx.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	log := &trxLog{listening: make(chan struct{})}
	trx.Stdout, trx.Stderr = log, log
	must(t, trx.Start())
	exited := make(chan struct{})
	r.exited = exited
	go func() {
		defer close(exited)
		_ = trx.Wait() // Its status is 0 whatever has gone wrong.
	}()
	t.Cleanup(func() {
		kill()
		<-exited
		if text := log.text.String(); t.Failed() {
			t.Logf("osmo-trx on %s:\n%s", r.spec.Radio.SDR.TRXAddress, text[max(0, len(text)-3000):])
		}
	})
	// A run waits only seconds for a radio that is not there.
	select {
	case <-log.listening:
	case <-exited:
		t.Fatal("osmo-trx has exited at its start")
	case <-time.After(patience):
		t.Fatal("gave up waiting for osmo-trx to start")
	}
}

// serve runs the radio's cell as its pod would, and returns a function that waits for its readiness to be as wanted.
func (r *radio) serve(role v1alpha1.Role) (awaitReady func(bool)) {
	t := r.bench.T
	t.Helper()
	l, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	must(t, err)
	ended := make(chan error)
	go func() { ended <- cell.Serve(t.Context(), l, r.spec) }()
	t.Cleanup(func() { must(t, <-ended) })
	if r.bench.cells == nil {
		r.bench.cells = map[v1alpha1.Role]string{}
	}
	r.bench.cells[role] = l.Addr().String()

	conn, err := grpc.NewClient("passthrough:///"+l.Addr().String(), grpc.WithTransportCredentials(insecure.NewCredentials()), grpc.WithNoProxy())
	must(t, err)
	t.Cleanup(func() { must(t, conn.Close()) })
	return func(want bool) {
		t.Helper()
		await(t, fmt.Sprintf("the cell's readiness to be %v", want), func() bool {
			health, err := grpc_health_v1.NewHealthClient(conn).Check(t.Context(), &grpc_health_v1.HealthCheckRequest{})
			return err == nil && (health.GetStatus() == grpc_health_v1.HealthCheckResponse_SERVING) == want
		})
	}
}

func await(t *testing.T, what string, done func() bool) {
	t.Helper()
	for start := time.Now(); !done(); time.Sleep(20 * time.Millisecond) {
		if time.Since(start) > patience {
			t.Fatal("gave up waiting for", what)
		}
	}
}

// run returns the results of the variants that apply to the phone.
func (b *bench) run(cases ...string) []report.Result {
	b.Helper()
	b.spec.Cases = cases
	results := msproxy.Run(b.Context(), "sdr", &b.spec, msproxy.Options{
		Cells: b.cells,
		Trace: func(path string, pcapng []byte) error {
			b.traces[path] = pcapng
			return nil
		},
	})
	played := slices.DeleteFunc(results.Results, func(r report.Result) bool { return r.Verdict == report.NotApplicable })
	if len(played) == 0 {
		b.Fatalf("the run has played nothing: %+v", results)
	}
	return played
}

// expect checks a result's verdict, and that its reason has the given words.
func (b *bench) expect(r report.Result, verdict report.Verdict, words string) {
	b.Helper()
	b.Logf("%s %s: %s after %g s %s", r.Case, r.Variant, r.Verdict, r.SimulatedSeconds, r.Reason)
	if r.Verdict != verdict || !strings.Contains(r.Reason, words) {
		b.Errorf("%s %s is %s at step %q: %q; expected %s with %q", r.Case, r.Variant, r.Verdict, r.Step, r.Reason, verdict, words)
	}
	if r.LateFrames != 0 && verdict != report.Error {
		b.Errorf("%s %s had %d late frames, though the board waits", r.Case, r.Variant, r.LateFrames)
	}
}

func cellOn(arfcn int) v1alpha1.CellSpec {
	return v1alpha1.CellSpec{Band: v1alpha1.EGSM900, BCCHARFCN: arfcn}
}
