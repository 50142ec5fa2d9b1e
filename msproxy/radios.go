package msproxy

import (
	"context"
	"errors"
	"fmt"
	"net"
	"slices"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/test/bufconn"

	"github.com/umlab/umlab/api/v1alpha1"
	"github.com/umlab/umlab/internal/handset"
	"github.com/umlab/umlab/internal/radiobench"
	"github.com/umlab/umlab/internal/report"
	"github.com/umlab/umlab/internal/scenario"
	"github.com/umlab/umlab/internal/sdr"
	"github.com/umlab/umlab/internal/suites"
)

// onRadios reports whether the run has anything real in it. It then has no virtual air.
func (l *lab) onRadios() bool {
	return l.spec.MobileStation.Modem != nil || slices.ContainsFunc(l.spec.Cells, radiobench.HasRadio)
}

func (l *lab) radioVariant(e suites.Execution) radiobench.Variant {
	return radiobench.Variant{Case: e.Case, Variant: e.Variant, Layout: e.Layout, Bindings: l.spec.Cells, Seed: seedFor(l.spec, e, "case")}
}

// fitsRadios reports whether the run's radios can play a variant, and gives it its verdict if not.
func (l *lab) fitsRadios(ctx context.Context, e suites.Execution, p *played) bool {
	p.Verdict, p.Step = report.Inconclusive, scenario.Preamble
	switch {
	case l.spec.MobileStation.Modem == nil:
		p.Reason = fmt.Sprintf("the %s handset has no antenna, and cannot hear an SDR cell: use a modem, or virtual cells", l.driver.name)
	case l.spec.Air != nil:
		p.Reason = "only the virtual air can be impaired: remove spec.air"
	default:
		err := radiobench.Rehearse(ctx, l.radioVariant(e))
		if err == nil {
			return true
		}
		p.Verdict, p.Reason = verdictOf(err), err.Error()
	}
	return false
}

func (l *lab) playOnRadios(ctx context.Context, e suites.Execution, ms handset.Handset, p *played) {
	phone, ok := ms.(radiobench.Phone)
	if !ok {
		p.Verdict, p.Reason = report.Error, "a bug in umlab: the handset is no physical phone"
		return
	}
	b, err := radiobench.New(ctx, radiobench.Config{
		Variant: l.radioVariant(e), Phone: phone, OnLateFrame: l.opts.OnLateFrame,
		Dial: func(role v1alpha1.Role) (grpc.ClientConnInterface, error) {
			return l.cells.radio(ctx, role, l.spec.Cells)
		},
	})
	if err != nil {
		err = l.cells.explain(err)
		p.Verdict, p.Step, p.Reason = verdictOf(err), scenario.Preamble, err.Error()
		return
	}
	p.record(b.Play(), b)
	p.unproven = b.Unproven()
}

// localRadio is an SDR cell in this process. It stays on the air to the end of the run.
type localRadio struct {
	conn *grpc.ClientConn
	// ended has the cell's error as its cause.
	ended context.Context //nolint:containedctx // it is used as a result, and bounds nothing
	stop  func()
}

// radio returns the way to the SDR cell of a role. One of this process goes on the air now.
func (c *cells) radio(ctx context.Context, role v1alpha1.Role, bindings []v1alpha1.CellBinding) (*grpc.ClientConn, error) {
	if c.remote != nil {
		return c.connection(role)
	}
	if r, ok := c.radios[role]; ok {
		return r.conn, nil
	}
	const buffer = 1 << 20
	l := bufconn.Listen(buffer)
	conn, err := grpc.NewClient("passthrough:///cell", grpc.WithTransportCredentials(insecure.NewCredentials()),
		grpc.WithContextDialer(func(ctx context.Context, _ string) (net.Conn, error) { return l.DialContext(ctx) }))
	if err != nil {
		return nil, err
	}
	spec := bindings[slices.IndexFunc(bindings, func(b v1alpha1.CellBinding) bool { return b.Role == role })].Spec
	ctx, cancel := context.WithCancel(ctx)
	ended, end := context.WithCancelCause(context.WithoutCancel(ctx))
	go func() { end(sdr.Serve(ctx, l, spec)) }()
	c.radios[role] = localRadio{conn, ended, func() {
		_ = conn.Close() // It fails only if it is closed already.
		cancel()
		<-ended.Done()
	}}
	return conn, nil
}

// explain prefers the error with which a cell of this process has ended to the sign of it.
func (c *cells) explain(err error) error {
	for role, r := range c.radios {
		if cause := context.Cause(r.ended); cause != nil && !errors.Is(cause, context.Canceled) {
			return fmt.Errorf("cell %s: %w", role, cause)
		}
	}
	return err
}
