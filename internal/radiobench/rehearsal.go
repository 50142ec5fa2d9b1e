package radiobench

import (
	"context"
	"slices"

	"github.com/umlab/umlab/api/cellpb"
	"github.com/umlab/umlab/api/v1alpha1"
	"github.com/umlab/umlab/internal/bench"
	"github.com/umlab/umlab/internal/bts"
	"github.com/umlab/umlab/internal/exchange"
	"github.com/umlab/umlab/internal/handset"
	"github.com/umlab/umlab/internal/refms"
	"github.com/umlab/umlab/internal/scenario"
	"github.com/umlab/umlab/phy"
)

// Variant is one execution of a case, with the cells that its run binds.
type Variant struct {
	Case     *scenario.Case
	Variant  *scenario.Variant
	Layout   *scenario.Layout
	Bindings []v1alpha1.CellBinding
	Seed     uint64
}

// Rehearse returns why the bound radios cannot play a variant, as an error that
// is scenario.ErrUnsupported, or nil. It touches neither them nor the phone.
//
// What a case needs is written only in its steps. So it is played on the virtual
// air, against the reference MS, and each of its commands is held against the radios.
func Rehearse(ctx context.Context, v Variant) error {
	cells, err := limitsOf(v.Layout, v.Bindings)
	if err != nil {
		return err
	}
	for i, c := range cells {
		c.timebase.Frame = phy.FrameNumber(0).Add(phy.Frames(i) * phy.Hyperframe / 11)
	}
	declared := v.Layout.MS
	ms, err := handset.NewReference(refms.Config{
		Spec: &v1alpha1.MobileStationSpec{PICS: declared.PICS, PIXIT: declared.PIXIT, SIM: declared.SIM}, Seed: v.Seed,
	})
	if err != nil {
		return err
	}
	r := &rehearsal{cells: cells, Bench: bench.New(ctx, bench.Config{
		Handset: ms, Lookahead: 64, Open: func(v1alpha1.Role) (exchange.Session, error) { return bts.New(), nil },
	})}
	// If it ends early for another reason, the real bench still checks each command.
	v.Case.Play(v.Variant, v.Layout, r, v.Seed)
	return r.objection
}

// rehearsal is a virtual bench that has the limits of radios.
type rehearsal struct {
	*bench.Bench
	cells     []*limits
	objection error
}

var _ scenario.Radios = (*rehearsal)(nil)

func (r *rehearsal) cell(role v1alpha1.Role) *limits {
	return r.cells[slices.IndexFunc(r.cells, func(c *limits) bool { return c.role == role })]
}

func (r *rehearsal) Timebase(role v1alpha1.Role) phy.Timebase { return r.cell(role).timebase }

func (*rehearsal) Uncertainty() phy.Frames { return 0 }

func (*rehearsal) Busy() bool { return false }

func (r *rehearsal) Command(role v1alpha1.Role, cmd *cellpb.Command) {
	if r.Bench.Command(role, cmd); r.objection == nil {
		r.objection = r.cell(role).admit(cmd)
	}
}

func (r *rehearsal) Place(role v1alpha1.Role, path scenario.Path) {
	if r.Bench.Place(role, path); r.objection == nil {
		r.objection = r.cell(role).place(path)
	}
}

func (r *rehearsal) Advance() (*scenario.Progress, error) {
	if r.objection != nil {
		return nil, r.objection
	}
	return r.Bench.Advance()
}
