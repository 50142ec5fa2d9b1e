package msproxy

import (
	"context"
	"fmt"
	"time"

	"github.com/umlab/umlab/api/v1alpha1"
	"github.com/umlab/umlab/internal/report"
	"github.com/umlab/umlab/internal/scenario"
	"github.com/umlab/umlab/internal/suites"
	"github.com/umlab/umlab/internal/suites/steps"
)

// proveRadios lets a Fail stand only if the phone can use each radio that the
// variant had on the air. A loose cable, or a board that is off frequency, looks
// like a phone that does not call or does not hand over.
func (l *lab) proveRadios(ctx context.Context, e suites.Execution, p *played) {
	for _, role := range p.unproven {
		// The registration is its preamble. A late frame would spoil its verdict, though not what it has shown.
		proof := l.playOnce(ctx, registrationOn(role, e))
		if proof.Step != scenario.Preamble {
			if proof.Verdict == report.Error {
				p.Reason += "; afterwards, " + proof.Reason
			}
			continue
		}
		if p.Verdict = report.Inconclusive; proof.Verdict == report.Error {
			p.Verdict = report.Error
		}
		p.Reason += fmt.Sprintf("; but the bench may be at fault, since the phone then did not register on cell %s alone: %s", role, proof.Reason)
		p.Mismatch, p.Requirements = report.Mismatch{}, nil
		return
	}
}

// registrationOn has the phone, with its SIM, register on one of a variant's cells while the others are silent.
func registrationOn(role v1alpha1.Role, e suites.Execution) suites.Execution {
	e.Case = &scenario.Case{ID: e.Case.ID, Limit: time.Minute}
	e.Variant = &scenario.Variant{Name: e.Variant.Name, Run: func(t *scenario.T) {
		steps.IdleUpdated(t, t.Cell(role))
		t.Step("1") // A case needs a body.
	}}
	return e
}
