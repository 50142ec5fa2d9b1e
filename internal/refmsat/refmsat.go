// Package refmsat gives the reference mobile station the AT interface of a GSM
// module (V.250 and TS 27.007), on a pseudo-terminal or TCP. It stands in for
// a physical phone in tests of the modem driver and of real radios.
package refmsat

import (
	"bufio"
	"errors"
	"io"
	"net"
	"sync"
	"time"

	"github.com/umlab/umlab/internal/gsm/cc"
	"github.com/umlab/umlab/internal/refms"
	"github.com/umlab/umlab/phy"
)

const (
	ringPeriod = 3 * time.Second
	// maxCommand is the length of the longest command line.
	maxCommand = 512
)

// Phone is a reference MS with an AT interface. It is safe for concurrent use.
// A command is answered at once, and takes effect in the next Step.
type Phone struct {
	mu        sync.Mutex
	ms        *refms.MS
	imsi      string
	imei      string
	terminals map[*terminal]bool

	on, simOut bool
	network    string
	number     string
	// hungUp is set if the user has ended the call, which then gives no NO CARRIER.
	hungUp   bool
	last     refms.Status
	nextRing phy.Tick
}

// New returns a phone that is switched off.
func New(config refms.Config) (*Phone, error) {
	ms, err := refms.New(config)
	if err != nil {
		return nil, err
	}
	spec := config.Spec.DeepCopy()
	spec.Default()
	return &Phone{ms: ms, imsi: spec.SIM.IMSI, imei: spec.PIXIT.IMEI, terminals: map[*terminal]bool{}}, nil
}

// Step is that of refms.MS. It also sends the unsolicited results.
func (p *Phone) Step(air *phy.Air, uplink []phy.Burst) []phy.Burst {
	p.mu.Lock()
	defer p.mu.Unlock()
	uplink = p.ms.Step(air, uplink)
	before, registration := p.last, p.registration(withLocation)
	p.last = p.ms.Status()
	ringing := p.last.Incoming && p.ms.Alerting()
	for t := range p.terminals {
		if ringing && air.Tick >= p.nextRing {
			t.say("RING")
		}
		if before.Call != cc.StateNull && p.last.Call == cc.StateNull && !p.hungUp {
			t.say("NO CARRIER")
		}
		if t.registration != 0 && registration != p.registration(withLocation) {
			t.say("+CREG: " + p.registration(t.registration))
		}
	}
	switch {
	case !ringing:
		p.nextRing = 0
	case air.Tick >= p.nextRing:
		p.nextRing = air.Tick.Add(phy.FramesIn(ringPeriod))
	}
	p.hungUp = p.hungUp && p.last.Call != cc.StateNull
	return uplink
}

// terminal is one connection, with its settings.
type terminal struct {
	out                    chan string
	noEcho, numeric, cause bool
	// registration is the <n> of +CREG.
	registration int
	// s7 is only kept: no call is given up for it.
	s7 uint8
}

// write loses what the other end does not read, as a UART would, so that no frame waits for it.
func (t *terminal) write(s string) {
	select {
	case t.out <- s:
	default:
	}
}

func (t *terminal) say(line string) { t.write("\r\n" + line + "\r\n") }

// Serve answers commands on each connection of a listener, until that is closed.
func (p *Phone) Serve(l net.Listener) error {
	var serving sync.WaitGroup
	defer serving.Wait()
	done := make(chan struct{})
	defer close(done)
	for {
		conn, err := l.Accept()
		if errors.Is(err, net.ErrClosed) {
			return nil
		} else if err != nil {
			return err
		}
		ended := make(chan struct{})
		serving.Go(func() { p.talk(conn); close(ended) })
		serving.Go(func() {
			select {
			case <-done:
			case <-ended:
			}
			_ = conn.Close() // nobody is left to tell
		})
	}
}

// talk answers commands until the connection ends.
func (p *Phone) talk(conn io.ReadWriter) {
	t := &terminal{out: make(chan string, 256), s7: 60}
	p.mu.Lock()
	p.terminals[t] = true
	p.mu.Unlock()
	go func() {
		for s := range t.out {
			_, _ = io.WriteString(conn, s) // the reader sees that the connection has ended
		}
	}()
	for in, overlong := bufio.NewReaderSize(conn, maxCommand), false; ; {
		line, err := in.ReadSlice('\r')
		if errors.Is(err, bufio.ErrBufferFull) {
			overlong = true
			continue
		}
		p.mu.Lock()
		switch {
		case err != nil:
			delete(p.terminals, t)
			close(t.out)
			p.mu.Unlock()
			return
		case overlong:
			t.say("ERROR")
		default:
			p.execute(t, string(line))
		}
		overlong = false
		p.mu.Unlock()
	}
}
