package osmocom

import (
	"errors"
	"fmt"
	"net"
	"net/netip"
	"os"
	"sync"
	"time"

	"github.com/umlab/umlab/internal/scenario"
	"github.com/umlab/umlab/phy"
	"github.com/umlab/umlab/phy/trx"
)

const (
	// The ports of the TRX protocol, from its base port.
	controlPort, dataPort, userPorts = 1, 2, 100
	// maxDatagram holds a SETFH with the largest mobile allocation.
	maxDatagram = 2048
	// answerTime is how long a frame waits for its burst. It is far more than the
	// bench lets a frame be late, so that a burst which is given up is counted.
	answerTime = 200 * time.Millisecond
	// maxBacklog is how many datagrams may still be read after that, if more are waiting.
	maxBacklog = 1024
	// measureTime is how long a measurement takes. Were it instant, a search of the
	// bands could overflow trxcon's queue towards mobile, which then waits for ever.
	measureTime = time.Millisecond
	// recheckTime is how soon a waiting frame notices that the radio was switched off.
	recheckTime = 2 * time.Millisecond
)

// socket is a *net.UDPConn, or a test's slow one.
type socket interface {
	net.Conn
	ReadFromUDPAddrPort([]byte) (int, netip.AddrPort, error)
	WriteToUDPAddrPort([]byte, netip.AddrPort) (int, error)
}

// port is one of the radio's sockets. It is not connected, since trxcon's end
// exists only while the MS is switched on.
type port struct {
	socket
	peer netip.AddrPort
	in   [maxDatagram]byte
	out  []byte
}

func bind(local, peer netip.Addr, number uint16) (*port, error) {
	conn, err := net.ListenUDP("udp", net.UDPAddrFromAddrPort(netip.AddrPortFrom(local, number)))
	if err != nil {
		return nil, fmt.Errorf("opening the radio's port for trxcon (see osmocom.trxPort): %w", err)
	}
	return &port{socket: conn, peer: netip.AddrPortFrom(peer, number+userPorts)}, nil
}

// read returns the next datagram from trxcon, and drops those of anybody else.
func (p *port) read() ([]byte, error) {
	for {
		n, from, err := p.ReadFromUDPAddrPort(p.in[:])
		if err != nil || from.Addr().Unmap() == p.peer.Addr() && from.Port() == p.peer.Port() {
			return p.in[:max(n, 0)], err
		}
	}
}

func (p *port) send(datagram []byte) error {
	p.out = datagram[:0]
	if _, err := p.WriteToUDPAddrPort(datagram, p.peer); err != nil {
		return fmt.Errorf("sending to trxcon: %w", err)
	}
	return nil
}

// transceiver puts a radio on the TRX protocol's sockets. Commands are answered
// as they come, since a search of the bands is hundreds of them, one at a time.
type transceiver struct {
	control, data *port
	log           *transcript
	serving       sync.WaitGroup
	contact       chan struct{} // closed at the first command
	packets       []trx.Receive
	patience      time.Duration
	unanswered    time.Duration // how long frames have waited in vain since the last answer
	next          phy.Tick

	mu    sync.Mutex
	radio radio
}

func newTransceiver(local, peer netip.Addr, d *Driver, log *transcript, fail func(error)) (*transceiver, error) {
	control, err := bind(local, peer, d.trxPort+controlPort)
	if err != nil {
		return nil, err
	}
	data, err := bind(local, peer, d.trxPort+dataPort)
	if err != nil {
		return nil, errors.Join(err, control.Close())
	}
	t := &transceiver{control: control, data: data, log: log, patience: d.patience, contact: make(chan struct{})}
	t.serving.Go(func() {
		if err := t.serve(fail); !errors.Is(err, net.ErrClosed) {
			fail(err)
		}
	})
	return t, nil
}

func (t *transceiver) close() error {
	err := errors.Join(t.control.Close(), t.data.Close())
	t.serving.Wait()
	return err
}

func (t *transceiver) serve(fail func(error)) error {
	greet := sync.OnceFunc(func() { close(t.contact) })
	for {
		datagram, err := t.control.read()
		if err != nil {
			return fmt.Errorf("reading from trxcon: %w", err)
		}
		greet()
		command, err := trx.ParseCommand(datagram)
		if err != nil {
			return fmt.Errorf("%w: trxcon sent a command that cannot be read: %w", scenario.ErrCrashed, err)
		}
		if command.Verb == "MEASURE" {
			time.Sleep(measureTime)
		}
		t.mu.Lock()
		response := t.radio.command(command)
		t.log.note("trxc", "%q %q", command, response)
		t.mu.Unlock()
		if response.Status == refused {
			fail(fmt.Errorf("%w: the radio cannot carry out trxcon's %q", scenario.ErrUnsupported, command))
		}
		if err := t.control.send(response.Append(t.control.out)); err != nil {
			return err
		}
	}
}

// exchange plays one frame to trxcon, and appends the bursts that it has for that frame.
func (t *transceiver) exchange(air *phy.Air, uplink []phy.Burst) ([]phy.Burst, error) {
	if err := t.collect(air.Tick); err != nil {
		return uplink, err
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	t.log.air(air)
	t.next = air.Tick + 1
	before := len(uplink)
	uplink = t.radio.transmit(air.Tick, uplink)
	t.packets = t.radio.receive(air, t.packets[:0])
	for i := range t.packets {
		datagram := t.packets[i].Append(t.data.out)
		t.log.datagram("down", datagram)
		if err := t.data.send(datagram); err != nil {
			return uplink, err
		}
	}
	t.log.bursts("sent", uplink[before:])
	return uplink, nil
}

// silence plays an empty air for the time of a SACCH block, as fast as trxcon takes it.
func (t *transceiver) silence() error {
	const sacchPeriod = 104
	for range sacchPeriod {
		if _, err := t.exchange(&phy.Air{Tick: t.next}, nil); err != nil {
			return err
		}
	}
	return nil
}

func (t *transceiver) awaits(now phy.Tick) bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.radio.awaits(now)
}

// collect reads trxcon's answers up to a tick. They were asked for two frames
// ago, so it waits only on a busy machine, where a late frame does less harm than a lost burst.
func (t *transceiver) collect(now phy.Tick) error {
	for start, read := time.Now(), 0; t.awaits(now); read++ {
		// Only a read that begins overdue is the last: a stall can end one before it has looked at the socket.
		overdue := time.Since(start) > answerTime
		if err := t.data.SetReadDeadline(time.Now().Add(recheckTime)); err != nil {
			return err
		}
		datagram, err := t.data.read()
		if err == nil {
			err = t.take(datagram)
		}
		if err != nil && !errors.Is(err, os.ErrDeadlineExceeded) {
			return err
		}
		if (err != nil || read > maxBacklog) && overdue {
			if t.unanswered += answerTime; t.unanswered >= t.patience {
				return fmt.Errorf("%w: trxcon has not answered a burst for %v; it hangs, or its --trx-advance is not %d",
					scenario.ErrCrashed, t.patience, advance)
			}
			break
		}
	}
	return nil
}

func (t *transceiver) take(datagram []byte) error {
	p, err := trx.ParseTransmit(datagram)
	if err != nil {
		return fmt.Errorf("%w: trxcon sent a burst that cannot be read: %w", scenario.ErrCrashed, err)
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	t.log.datagram("up", datagram)
	if t.radio.answer(&p) {
		t.unanswered = 0
	}
	return nil
}
