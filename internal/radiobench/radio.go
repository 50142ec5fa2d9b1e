package radiobench

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/status"

	"github.com/umlab/umlab/api/cellpb"
	"github.com/umlab/umlab/phy"
)

// patience is how long a cell may say nothing. It outlasts the cell's own with its radio, whose news is better.
const patience = 45 * time.Second

// radio is the bench's end of a session with one cell.
type radio struct {
	*limits
	client cellpb.RadioClient
	stream cellpb.Radio_UseClient
	ctx    context.Context //nolint:containedctx // the stream's, to tell why it ended
	cancel context.CancelCauseFunc

	weakest, strongest phy.DBm
	// origin is the radio's tick at the bench's tick 0, and heard is in the bench's ticks.
	origin, heard phy.Tick
	// doubt is how far its ticks may be from those of the first radio.
	doubt    phy.Frames
	commands []*cellpb.Command
	// aired is set once it has broadcast, and linked once a phone has set up a link on it.
	aired, linked bool
}

// open takes the cell, which falls silent and tunes its radio to the variant's band.
func (r *radio) open(ctx context.Context, conn grpc.ClientConnInterface) error {
	r.client = cellpb.NewRadioClient(conn)
	r.ctx, r.cancel = context.WithCancelCause(ctx)
	spec, err := json.Marshal(r.first)
	if err != nil {
		return err
	}
	err = r.patiently(func() (err error) {
		r.stream, err = r.client.Use(r.ctx)
		return err
	})
	if err == nil {
		err = r.send(&cellpb.Order{Spec: spec})
	}
	if err != nil {
		return err
	}
	p, err := r.receive()
	r.weakest, r.strongest = phy.DBm(p.GetWeakestDbm()), phy.DBm(p.GetStrongestDbm())
	return err
}

// patiently makes a call that may block, and names the cell in its error.
func (r *radio) patiently(call func() error) error {
	watchdog := time.AfterFunc(patience, func() { r.cancel(fmt.Errorf("no answer for %s", patience)) })
	defer watchdog.Stop()
	switch err := call(); {
	case err == nil:
		return nil
	case r.ctx.Err() != nil:
		return fmt.Errorf("cell %s: %w", r.role, context.Cause(r.ctx))
	default:
		return fmt.Errorf("cell %s: %s", r.role, status.Convert(err).Message())
	}
}

func (r *radio) send(order *cellpb.Order) error {
	return r.patiently(func() error {
		if err := r.stream.Send(order); !errors.Is(err, io.EOF) {
			return err
		}
		return nil // The stream has ended, and receive will learn why.
	})
}

func (r *radio) receive() (p *cellpb.Progress, err error) {
	err = r.patiently(func() (err error) {
		p, err = r.stream.Recv()
		return err
	})
	return p, err
}

func (r *radio) readClock() (phy.Tick, error) {
	var reading *cellpb.ClockReading
	err := r.patiently(func() (err error) {
		reading, err = r.client.ReadClock(r.ctx, &cellpb.ClockRequest{})
		return err
	})
	return phy.Tick(reading.GetHeard()), err
}

// order hands over the commands that were decided at a tick of the bench.
func (r *radio) order(now phy.Tick) error {
	order := &cellpb.Order{Tick: int64(now + r.origin), Commands: r.commands}
	r.commands = nil
	return r.send(order)
}

// queue puts a command's times into the radio's ticks, by which its frame number counts.
func (r *radio) queue(cmd *cellpb.Command) {
	if c := cmd.GetConfigure(); c != nil {
		c.Frame, r.aired = 0, true
	}
	if c := cmd.GetRedefine(); c != nil {
		c.Tick += int64(r.origin)
	}
	r.commands = append(r.commands, cmd)
}
