package radiobench

import (
	"errors"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/umlab/umlab/api/v1alpha1"
	"github.com/umlab/umlab/internal/scenario"
	"github.com/umlab/umlab/internal/suites"
)

// playable returns the variants of the catalogue that radios can play, on a full rate phone for GSM 900.
func playable(t *testing.T, bindings ...v1alpha1.CellBinding) map[string]bool {
	t.Helper()
	spec := &v1alpha1.TestRunSpec{Cases: []string{"*"}, Cells: bindings, MobileStation: &v1alpha1.MobileStationSpec{
		PICS: v1alpha1.PICS{Bands: []v1alpha1.Band{v1alpha1.EGSM900}, Rates: []v1alpha1.Rate{v1alpha1.FullRate}},
	}}
	spec.Default()
	executions, err := suites.Executions(spec)
	if err != nil {
		t.Fatal(err)
	}
	names := map[string]bool{}
	for _, e := range executions {
		if e.NotApplicable != "" {
			continue
		}
		switch err := Rehearse(t.Context(), Variant{Case: e.Case, Variant: e.Variant, Layout: e.Layout, Bindings: spec.Cells, Seed: 1}); {
		case err == nil:
			names[e.Case.ID+" "+e.Variant.Name] = true
		case !errors.Is(err, scenario.ErrUnsupported):
			t.Errorf("%s %s: %v", e.Case.ID, e.Variant.Name, err)
		}
	}
	return names
}

// This is the table of docs/radios.md.
func TestWhichVariantsRadiosCanPlay(t *testing.T) {
	oneRadio := []string{
		"26.9.2 full-rate", "26.9.3 full-rate", "26.9.4 full-rate", "26.9.5 full-rate",
		"26.9.6.1.1 preferred-rate", "26.9.6.2.1 accepted", "26.9.6.2.2 rejected", "26.10.2.2 k1",
		"26.16.6 pgsm900-112-full-rate", "26.16.6 umlab-mode-modify-full-rate",
		"40.4.3.2 sdcch", "40.4.3.5 sdcch", "40.4.3.19 tmsi", "40.4.3.19 imsi", "40.4.3.19 no-identity",
	}
	for name, c := range map[string]struct {
		bindings []v1alpha1.CellBinding
		more     []string
	}{
		"one radio":    {[]v1alpha1.CellBinding{bind(v1alpha1.RoleA, 20, 1)}, nil},
		"two carriers": {[]v1alpha1.CellBinding{bind(v1alpha1.RoleA, 20, 2)}, []string{"26.10.3.2 speech"}},
		"two radios":   {[]v1alpha1.CellBinding{bind(v1alpha1.RoleA, 20, 1), bind(v1alpha1.RoleB, 10, 1)}, []string{"26.10.2.4.1 umlab-no-hopping"}},
	} {
		want := map[string]bool{}
		for _, variant := range append(c.more, oneRadio...) {
			want[variant] = true
		}
		if diff := cmp.Diff(want, playable(t, c.bindings...)); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}
