package radiobench

import (
	"strings"
	"testing"
	"time"

	"github.com/umlab/umlab/api/cellpb"
	"github.com/umlab/umlab/api/v1alpha1"
	"github.com/umlab/umlab/internal/exchange"
	"github.com/umlab/umlab/internal/gsm/l3"
	"github.com/umlab/umlab/internal/gsm/lapdm"
	"github.com/umlab/umlab/internal/gsm/mm"
	"github.com/umlab/umlab/internal/scenario"
	"github.com/umlab/umlab/phy"
)

func requestFrom(identity l3.MobileIdentity) []byte {
	return marshal(&mm.CMServiceRequest{ServiceType: mm.OriginatingCall, Identity: identity, Classmark: l3.Classmark2{Classmark1: l3.Classmark1{PowerClass: 4}}})
}

func setUpWith(channel uint32, first []byte) *cellpb.Event {
	return &cellpb.Event{Channel: channel, Kind: &cellpb.Event_Established{Established: &cellpb.Established{Message: first}}}
}

func TestARequestFailsOnlyThePhoneThatOwnsIt(t *testing.T) {
	ours := l3.IMSI(scenario.Declared(&v1alpha1.MobileStationSpec{}).SIM.IMSI)
	for name, c := range map[string]struct {
		first []byte
		want  v1alpha1.Verdict
	}{
		"nobody":          {nil, v1alpha1.VerdictInconclusive},
		"an unknown TMSI": {requestFrom(l3.TMSI(7).Identity()), v1alpha1.VerdictInconclusive},
		"ours":            {requestFrom(ours), v1alpha1.VerdictFail},
	} {
		b, cells := scriptedBench(t, noDrift, func(t *scenario.T) {
			s := t.Step("1")
			s.Start(t.Cell(v1alpha1.RoleA))
			s.ExpectNoAccess(s.Now(), 2*time.Second)
		})
		cells[v1alpha1.RoleA].at = map[phy.Tick]func(*cellpb.Progress){
			begin + 200: func(p *cellpb.Progress) {
				p.Events = []*cellpb.Event{{Start: p.GetHeard() - 1, End: p.GetHeard(), Kind: &cellpb.Event_Access{Access: &cellpb.Access{}}}}
			},
			begin + 300: func(p *cellpb.Progress) { p.Events = []*cellpb.Event{setUpWith(callerChannel, c.first)} },
		}
		if got := b.Play(); got.Verdict != c.want {
			t.Errorf("%s: %s, want %s: %s", name, got.Verdict, c.want, got.Reason)
		}
	}
}

func TestAnIdentityThatWasNeverJudgedIsNotKept(t *testing.T) {
	ms := scenario.Declared(&v1alpha1.MobileStationSpec{})
	ours, strangers := requestFrom(l3.IMSI(ms.SIM.IMSI)), requestFrom(l3.IMSI("262019876543210"))
	greeting := func(first []byte) (*Bench, []scenario.Event) {
		b := &Bench{screen: newScreen(ms, func(v1alpha1.Role, *cellpb.Command) {})}
		b.screen.overhear(v1alpha1.RoleA, &cellpb.Command{Channel: 2, Kind: &cellpb.Command_Open{}}, 50)
		return b, b.screen.pass(nil, scenario.Event{Event: setUpWith(2, first)})
	}

	b, passed := greeting(strangers[:len(strangers)-1])
	if _, private := b.screen.private(); len(passed) > 0 || !private {
		t.Errorf("a message that cannot be read: %d events reach the case, private is %t", len(passed), private)
	}

	b, _ = greeting(ours)
	sabm := func(first []byte) exchange.Block {
		return exchange.Block{Direction: phy.Uplink, Logical: phy.SDCCH, Data: lapdm.Frame{Type: lapdm.SABM, PollFinal: true, Info: first}.Encode(lapdm.MobileStation)}
	}
	if b.lostContention(sabm(ours)) || !b.lostContention(sabm(strangers)) {
		t.Error("the trace must keep our SABM, and not the one that came second")
	}
}

func TestAGrantThatNobodyTakesFailsNobody(t *testing.T) {
	ours := l3.IMSI(scenario.Declared(&v1alpha1.MobileStationSpec{}).SIM.IMSI)
	for name, c := range map[string]struct {
		advance uint32
		taken   bool
		want    v1alpha1.Verdict
		words   string
	}{
		"nobody comes":            {want: v1alpha1.VerdictInconclusive, words: "nobody came to the channel"},
		"our phone comes":         {taken: true, want: v1alpha1.VerdictFail, words: "LOCATION UPDATING REQUEST"},
		"the board hears it late": {advance: 3, taken: true, want: v1alpha1.VerdictInconclusive, words: "3 bit periods late"},
	} {
		b, cells := scriptedBench(t, noDrift, func(t *scenario.T) {
			s, a := t.Step("1"), t.Cell(v1alpha1.RoleA)
			s.Start(a)
			scenario.Expect[mm.LocationUpdatingRequest](s, s.Grant(s.ExpectAccess(a), a.SDCCH()))
		})
		cells[v1alpha1.RoleA].at = map[phy.Tick]func(*cellpb.Progress){
			begin + 200: func(p *cellpb.Progress) {
				access := &cellpb.Event_Access{Access: &cellpb.Access{TimingAdvance: c.advance}}
				p.Events = []*cellpb.Event{{Start: p.GetHeard() - 1, End: p.GetHeard(), Kind: access}}
			},
			begin + 300: func(p *cellpb.Progress) {
				if c.taken {
					p.Events = []*cellpb.Event{setUpWith(1, requestFrom(ours))}
				}
			},
		}
		if got := b.Play(); got.Verdict != c.want || !strings.Contains(got.Reason, c.words) {
			t.Errorf("%s: %s, want %s: %s", name, got.Verdict, c.want, got.Reason)
		}
	}
}
