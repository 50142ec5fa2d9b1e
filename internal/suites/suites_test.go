package suites_test

import (
	"slices"
	"testing"

	"github.com/umlab/umlab/api/v1alpha1"
	"github.com/umlab/umlab/internal/suites"
)

func TestSelect(t *testing.T) {
	for _, tc := range []struct{ patterns, want []string }{
		{[]string{"26.9.2"}, []string{"26.9.2"}},
		{[]string{"26.10.2.4", "26.9.6.1", "26.9.6.1.1"}, []string{"26.9.6.1.1", "26.9.6.1.2", "26.10.2.4.1", "26.10.2.4.2"}},
		{[]string{"26.1"}, nil}, // not a prefix of 26.10 and 26.11
		{[]string{"26.9", "26.9."}, nil},
		{[]string{""}, nil},
	} {
		cases, err := suites.Select(tc.patterns)
		var got []string
		for _, c := range cases {
			got = append(got, c.ID)
		}
		if !slices.Equal(got, tc.want) || (err != nil) != (tc.want == nil) {
			t.Errorf("%q: got %q, %v; want %q", tc.patterns, got, err, tc.want)
		}
	}
}

// Two variants with one name would overwrite each other's trace.
func TestNamesAreUnique(t *testing.T) {
	seen := map[string]bool{}
	for _, c := range suites.All() {
		for _, v := range c.Variants {
			name := c.ID + "-" + v.Name
			if seen[name] {
				t.Errorf("%s is there twice", name)
			}
			seen[name] = true
		}
	}
}

func TestARunNeedsOnlyTheCellsOfVariantsThatApply(t *testing.T) {
	for want, bands := range map[int][]v1alpha1.Band{8: nil, 1: {v1alpha1.PGSM900}} {
		spec := &v1alpha1.TestRunSpec{Cases: []string{"26.9", "26.10.2.1"}, MobileStation: &v1alpha1.MobileStationSpec{PICS: v1alpha1.PICS{Bands: bands}}}
		if got := suites.Roles(spec); len(got) != want {
			t.Errorf("bands %v: roles are %v, want %d", bands, got, want)
		}
	}
}

func TestARunNeedsEachBoundRadio(t *testing.T) {
	spec := &v1alpha1.TestRunSpec{Cases: []string{"26.9.2"}, MobileStation: &v1alpha1.MobileStationSpec{}, Cells: []v1alpha1.CellBinding{
		{Role: v1alpha1.RoleB, Spec: &v1alpha1.CellSpec{}},
		{Role: v1alpha1.RoleC, Spec: &v1alpha1.CellSpec{Radio: v1alpha1.Radio{SDR: &v1alpha1.SDRRadio{}}}},
	}}
	if got := suites.Roles(spec); !slices.Equal(got, []v1alpha1.Role{v1alpha1.RoleA, v1alpha1.RoleC}) {
		t.Errorf("roles are %v, want A and C", got)
	}
}
