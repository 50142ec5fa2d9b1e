package msproxy_test

import (
	"net/http"
	"net/http/httptest"
	"sync/atomic"
	"testing"
	"time"

	"github.com/umlab/umlab/api/v1alpha1"
	"github.com/umlab/umlab/internal/handset/modem"
	"github.com/umlab/umlab/internal/refms"
	"github.com/umlab/umlab/internal/refmsat"
	"github.com/umlab/umlab/msproxy"
)

// A stopped run gives the phone 5 s. The radio is missing, which ends only the variant.
func TestARunThatEndsByItselfWaitsForItsPhoneToHavePowerAgain(t *testing.T) {
	var calls atomic.Int32
	relay := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {
		if calls.Add(1) == 3 {
			time.Sleep(6 * time.Second)
		}
	}))
	defer relay.Close()
	hook := &v1alpha1.ModemAction{HTTP: &v1alpha1.HTTPHook{URL: relay.URL}}
	spec := &v1alpha1.TestRunSpec{
		Cases: []string{"26.9.6.1.1"},
		Cells: []v1alpha1.CellBinding{{Role: v1alpha1.RoleA, Spec: &v1alpha1.CellSpec{
			Band: v1alpha1.EGSM900, BCCHARFCN: 20, Radio: v1alpha1.Radio{SDR: &v1alpha1.SDRRadio{Model: v1alpha1.LimeSDR, Shielded: true}},
		}}},
		MobileStation: &v1alpha1.MobileStationSpec{
			PICS:  v1alpha1.PICS{Rates: []v1alpha1.Rate{v1alpha1.FullRate}},
			Modem: &v1alpha1.ModemDriver{Actions: v1alpha1.ModemActions{PowerOn: hook, PowerOff: hook}},
		},
	}
	spec.Default()
	phone, err := refmsat.New(refms.Config{Spec: spec.MobileStation})
	if err != nil {
		t.Fatal(err)
	}
	pty, err := phone.OpenPTY()
	if err != nil {
		t.Fatal(err)
	}
	t.Setenv(modem.PortVariable, pty.Path)

	results := msproxy.Run(t.Context(), "relay", spec, msproxy.Options{Cells: map[v1alpha1.Role]string{}})
	if results.Reason != "" || calls.Load() != 3 {
		t.Errorf("after %d calls of the relay, expected on, off and on: %+v", calls.Load(), results)
	}
	if err := pty.Close(); err != nil {
		t.Error(err)
	}
}
