package modem

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"
)

var (
	errLost   = errors.New("the modem's port has gone")
	errSilent = errors.New("the modem has not answered")
)

// cause is the number of a +CME ERROR (27.007 9.2).
type cause string

const (
	simBusy        cause = "14"
	noService      cause = "30"
	networkTimeout cause = "31"
	emergencyOnly  cause = "32"
)

var causeNames = map[cause]string{
	"3": "operation not allowed", "4": "operation not supported", "10": "SIM not inserted", "11": "SIM PIN required",
	"12": "SIM PUK required", "13": "SIM failure", simBusy: "SIM busy", noService: "no network service",
	networkTimeout: "network timeout", emergencyOnly: "emergency calls only",
}

// refusalError is any result of a command but OK.
type refusalError struct{ command, result string }

func (e *refusalError) cause() cause {
	return cause(strings.TrimSpace(strings.TrimPrefix(e.result, "+CME ERROR:")))
}

// byNetwork reports whether the phone took the command, and the network did not oblige.
func (e *refusalError) byNetwork() bool {
	c := e.cause()
	// These are 100 plus the cause with which the network has rejected an attach or a context (27.007 9.2.2).
	n, _ := strconv.Atoi(string(c))
	rejected := n >= 103 && n <= 113 || n >= 132 && n <= 134
	return classify(e.result) == callEnded || rejected || c == noService || c == networkTimeout || c == emergencyOnly
}

func (e *refusalError) Error() string {
	s := fmt.Sprintf("the modem answered %s with %s", e.command, e.result)
	if name, ok := causeNames[e.cause()]; ok {
		s += " (" + name + ")"
	}
	return s
}

func isRefusal(err error) bool {
	_, ok := errors.AsType[*refusalError](err)
	return ok
}

// port is the dialogue over one open connection. One goroutine uses it.
type port struct {
	conn   io.ReadWriteCloser
	log    io.Writer
	onRing func()
	// probeTime is how long a probe waits. A phone that is starting loses what it is sent.
	probeTime time.Duration
	// lines is closed when the connection ends, after cause is set.
	lines chan string
	cause error
	// unsettled is set if the result of an earlier command may be yet to come.
	unsettled bool
	// echoes is set if the phone has echoed the last command.
	echoes bool
}

func newPort(conn io.ReadWriteCloser, log io.Writer, onRing func(), probeTime time.Duration) *port {
	p := &port{conn: conn, log: log, onRing: onRing, probeTime: probeTime, lines: make(chan string, 64)}
	go func() {
		defer close(p.lines)
		scanner := bufio.NewScanner(conn)
		scanner.Split(splitLines)
		for scanner.Scan() {
			if line := clean(scanner.Bytes()); line != "" {
				p.lines <- line
			}
		}
		p.cause = cmp.Or(scanner.Err(), io.EOF)
	}()
	return p
}

func (p *port) close() {
	// A port that has gone may fail to close, and there is nothing left to do about it.
	_ = p.conn.Close()
	go func() {
		for range p.lines { // lets the reader finish
		}
	}()
}

func (p *port) lost() error { return fmt.Errorf("%w: %w", errLost, p.cause) }

// unsolicited takes a line that came between commands.
func (p *port) unsolicited(line string) {
	fmt.Fprintln(p.log, "<", line)
	if classify(line) == ring {
		p.onRing()
	}
}

// listCalls is sent many times a second, so it and its OK stay out of the log.
const listCalls = "AT+CLCC"

func (p *port) write(command string) error {
	for range len(p.lines) {
		p.unsolicited(<-p.lines)
	}
	if command != listCalls {
		fmt.Fprintln(p.log, ">", command)
	}
	if _, err := io.WriteString(p.conn, command+"\r"); err != nil {
		return fmt.Errorf("%w: %w", errLost, err)
	}
	return nil
}

// maxAnswer is how many lines of an answer are kept: the last.
const maxAnswer = 64

// await reads up to the result of a command that has been written. echoed, if not nil, is called at its echo.
func (p *port) await(ctx context.Context, command string, limit time.Duration, echoed func()) (answer, error) {
	p.echoes = false
	upper := strings.ToUpper(command)
	isCall := strings.HasPrefix(upper, "ATD") || upper == "ATA"
	timer := time.NewTimer(limit)
	defer timer.Stop()
	var lines answer
	for {
		select {
		case <-ctx.Done():
			p.unsettled = true
			return nil, context.Cause(ctx)
		case <-timer.C:
			p.unsettled = true
			return nil, fmt.Errorf("%w %s within %v", errSilent, command, limit)
		case line, open := <-p.lines:
			if !open {
				return nil, p.lost()
			}
			if strings.EqualFold(line, command) {
				if p.echoes = true; echoed != nil {
					echoed()
				}
				continue
			}
			kind := classify(line)
			if command != listCalls || kind != accepted && !strings.HasPrefix(line, "+CLCC:") {
				p.unsolicited(line)
			}
			switch {
			case kind == accepted:
				return lines, nil
			case kind == refused:
				return lines, &refusalError{command, line}
			case kind == callEnded && isCall:
				// It may have been about an earlier call.
				p.unsettled = true
				return lines, &refusalError{command, line}
			case kind == text:
				lines = append(lines[max(len(lines)+1-maxAnswer, 0):], line)
			}
		}
	}
}

// ask sends a command, and returns its answer. sent, if not nil, is called when the phone has
// the command, and may be called again. A link may hold up what is written, so that is at
// the echo, if the phone gives one. It is also called if the port goes, which a command may cause.
func (p *port) ask(ctx context.Context, command string, limit time.Duration, sent func()) (answer, error) {
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	if p.unsettled {
		if err := p.settle(ctx, limit); err != nil {
			return nil, err
		}
	}
	if err := p.write(command); err != nil {
		return nil, err
	}
	if sent != nil && !p.echoes {
		sent()
	}
	lines, err := p.await(ctx, command, limit, sent)
	if sent != nil && (err == nil || isRefusal(err) || errors.Is(err, errLost)) {
		sent()
	}
	return lines, err
}

// probe reports by a nil error that the phone answers. It also asks for results
// in words, and aborts a command that is in progress (V.250 5.6.1).
func (p *port) probe(ctx context.Context) error {
	const command = "ATQ0V1"
	p.unsettled = true
	if err := p.write(command); err != nil {
		return err
	}
	if _, err := p.await(ctx, command, p.probeTime, nil); !isRefusal(err) {
		return err
	}
	return nil
}

// settle waits until the phone answers, and gets past the results of earlier
// commands by a query whose answer can be told from theirs.
func (p *port) settle(ctx context.Context, limit time.Duration) error {
	const query = "AT+CMEE?"
	ctx, cancel := context.WithTimeoutCause(ctx, limit, fmt.Errorf("%w AT within %v", errSilent, limit))
	defer cancel()
	err := p.probe(ctx)
	for errors.Is(err, errSilent) && ctx.Err() == nil {
		err = p.probe(ctx)
	}
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	if err == nil {
		err = p.write(query)
	}
	for err == nil || isRefusal(err) {
		var lines answer
		if lines, err = p.await(ctx, query, limit, nil); err == nil && len(lines.named("+CMEE")) > 0 {
			p.unsettled = false
			return nil
		}
	}
	return err
}
