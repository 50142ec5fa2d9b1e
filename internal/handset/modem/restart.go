package modem

import (
	"context"
	"errors"
	"slices"
	"strings"
)

// A UART or a TCP bridge outlives a crash of its phone, and a silent phone passes
// every check of silence. So the driver leaves a mark that a restart wipes out: an
// odd value in S7, the time for a call to connect (V.250 6.3.10). Some modules take 60 at most.
const markValue = "59"

var errRestarted = errors.New("the phone has restarted by itself: it has lost the setting of ATS7")

// mark marks a phone that has just started, if it keeps S7.
func (p *phone) mark(ctx context.Context) (err error) {
	if _, err = p.ask(ctx, "ATS7="+markValue); err == nil {
		p.marked, err = p.hasMark(ctx)
	}
	if isRefusal(err) {
		return nil
	}
	return err
}

func (p *phone) hasMark(ctx context.Context) (bool, error) {
	lines, err := p.ask(ctx, "ATS7?")
	return slices.ContainsFunc(lines, func(line string) bool { return strings.TrimLeft(line, "0") == markValue }), err
}

// checkUnbroken returns an error if the phone does not answer, or has lost its mark.
func (p *phone) checkUnbroken(ctx context.Context) error {
	switch has, err := p.hasMark(ctx); {
	case err != nil && !isRefusal(err):
		return err
	case err == nil && p.marked && !has:
		return errRestarted
	}
	return nil
}
