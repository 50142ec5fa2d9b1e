package radiobench

import (
	"slices"

	"github.com/umlab/umlab/api/cellpb"
	"github.com/umlab/umlab/api/v1alpha1"
	"github.com/umlab/umlab/internal/gsm/l3"
	"github.com/umlab/umlab/internal/gsm/mm"
	"github.com/umlab/umlab/internal/gsm/rr"
	"github.com/umlab/umlab/internal/scenario"
	"github.com/umlab/umlab/phy"
)

// screen stands between the cells and the case, and lets through only what the
// phone under test says. A CHANNEL REQUEST names nobody, so a phone is known
// first by the message in its SABM.
type screen struct {
	// ours holds the phone's IMSI and IMEI, and the TMSIs that the variant has given it.
	ours   []l3.MobileIdentity
	send   func(v1alpha1.Role, *cellpb.Command)
	visits map[uint32]*visit
	// greeted holds the first messages that the screen has judged.
	greeted [][]byte
	// stranger is the first other phone that has come.
	stranger *visit
	// caller is the last channel request, unless a channel has been granted or set up since.
	caller *scenario.Event
	// opening is set while the last command is one that has opened a channel.
	opening bool
	// unclaimed is set from the grant of a channel until a link is set up.
	unclaimed bool
}

// visit is a phone's use of a channel.
type visit struct {
	role   v1alpha1.Role
	id     uint32
	opened phy.Tick
	state  standing
	// refusal answers the phone's first message if it is a stranger.
	refusal l3.Message
	// held is what has happened while the phone is asked who it is.
	held []scenario.Event
	// The news that our question was sent and acknowledged is not for the case.
	sentDue, ackDue bool
	left            bool
}

// standing is what is known of the phone on a channel.
type standing uint8

const (
	silent standing = iota
	asked
	admitted
	refused
)

func newScreen(ms *scenario.MS, send func(v1alpha1.Role, *cellpb.Command)) screen {
	return screen{ours: []l3.MobileIdentity{l3.IMSI(ms.SIM.IMSI), ms.IMEI()}, send: send, visits: map[uint32]*visit{}}
}

// overhear learns from a command that is on its way to a cell.
func (s *screen) overhear(role v1alpha1.Role, cmd *cellpb.Command, now phy.Tick) {
	opening := s.opening
	s.opening = cmd.GetOpen() != nil
	switch kind := cmd.GetKind().(type) {
	case *cellpb.Command_Open:
		s.visits[cmd.GetChannel()] = &visit{role: role, id: cmd.GetChannel(), opened: now}
	case *cellpb.Command_Grant:
		s.caller, s.unclaimed = nil, s.unclaimed || opening
	case *cellpb.Command_Send:
		switch m, _ := mm.Parse(kind.Send.GetMessage(), phy.Downlink); m := m.(type) {
		case *mm.LocationUpdatingAccept:
			if m.Identity != nil {
				s.ours = append(s.ours, *m.Identity)
			}
		case *mm.TMSIReallocationCommand:
			s.ours = append(s.ours, m.Identity)
		}
	}
}

// pass appends to events what the case may see once e has happened.
func (s *screen) pass(events []scenario.Event, e scenario.Event) []scenario.Event {
	v := s.visits[e.GetChannel()]
	s.unclaimed = s.unclaimed && e.GetEstablished() == nil
	switch {
	case v == nil:
		if e.GetAccess() != nil {
			s.caller = &e
		}
	case v.state == refused:
		v.left = v.left || e.GetReleased() != nil || e.GetLinkError() != nil
		return events
	case v.sentDue && e.GetSent() != nil:
		v.sentDue = false
		return events
	case v.ackDue && e.GetAcknowledged() != nil:
		v.ackDue = false
		return events
	case v.state == asked:
		return append(events, s.await(v, e)...)
	case len(e.GetEstablished().GetMessage()) > 0:
		if s.greet(v, e); v.state != admitted {
			return events
		}
	}
	return append(events, e)
}

// greet judges a phone by its first message. One that names nobody is the case's to judge.
func (s *screen) greet(v *visit, e scenario.Event) {
	var identity l3.MobileIdentity
	first := e.GetEstablished().GetMessage()
	s.caller, s.greeted = nil, append(s.greeted, first)
	switch identity, v.refusal = introduction(first); {
	case identity.Type == l3.IdentityNone && readable(first) || slices.Contains(s.ours, identity):
		v.state = admitted
	case identity.Type == l3.IdentityTMSI || identity.Type == l3.IdentityNone:
		// A SIM keeps the TMSI of an earlier variant, or of its own network. And
		// a message that cannot be read may have anybody's identity in it.
		v.state, v.held, v.sentDue, v.ackDue = asked, []scenario.Event{e}, true, true
		s.say(v, &mm.IdentityRequest{IdentityType: l3.IdentityIMSI})
	default:
		s.refuse(v)
	}
}

// await returns all that was held back, if e shows the phone to be ours.
func (s *screen) await(v *visit, e scenario.Event) []scenario.Event {
	m, _ := mm.Parse(e.GetReceived().GetMessage(), phy.Uplink)
	switch response, ok := m.(*mm.IdentityResponse); {
	case !ok:
		v.held = append(v.held, e)
	case response.Identity == s.ours[0]:
		v.state, e.ForBench = admitted, true
		return append(v.held, e)
	default:
		s.refuse(v)
	}
	return nil
}

func readable(raw []byte) bool {
	_, notRR := rr.Parse(raw, phy.Uplink)
	_, notMM := mm.Parse(raw, phy.Uplink)
	return notRR == nil || notMM == nil
}

// introduction returns who a first message is from, and how a stranger's is turned down.
func introduction(raw []byte) (l3.MobileIdentity, l3.Message) {
	if m, err := rr.Parse(raw, phy.Uplink); err == nil {
		if response, ok := m.(*rr.PagingResponse); ok {
			return response.Identity, nil
		}
	}
	unserved := &mm.CMServiceReject{Cause: mm.ServiceOptionNotSupported}
	switch m, _ := mm.Parse(raw, phy.Uplink); m := m.(type) {
	case *mm.LocationUpdatingRequest:
		// This cause sends it back to its own network, and leaves its SIM valid (04.08 4.4.4.7).
		return m.Identity, &mm.LocationUpdatingReject{Cause: mm.RoamingNotAllowed}
	case *mm.CMServiceRequest:
		return m.Identity, unserved
	case *mm.CMReestablishmentRequest:
		return m.Identity, unserved
	case *mm.IMSIDetachIndication:
		return m.Identity, nil
	}
	return l3.MobileIdentity{}, nil
}

func (s *screen) refuse(v *visit) {
	if v.state, v.held = refused, nil; s.stranger == nil {
		s.stranger = v
	}
	if v.refusal != nil {
		s.say(v, v.refusal)
	}
	s.release(v)
}

func (s *screen) say(v *visit, m l3.Message) {
	s.send(v.role, &cellpb.Command{Channel: v.id, Kind: &cellpb.Command_Send{Send: &cellpb.Send{Message: marshal(m)}}})
}

func (s *screen) release(v *visit) {
	release := &cellpb.Release{Message: marshal(&rr.ChannelRelease{})}
	s.send(v.role, &cellpb.Command{Channel: v.id, Kind: &cellpb.Command_Release{Release: release}})
}

// marshal is for the screen's own messages, which are constant and valid.
func marshal(m l3.Message) []byte {
	raw, _ := l3.Marshal(m)
	return raw
}

func (s *screen) asking() bool {
	for _, v := range s.visits {
		if v.state == asked {
			return true
		}
	}
	return false
}

// private returns the tick from which the air may hold another phone's identity, if there is one.
func (s *screen) private() (from phy.Tick, found bool) {
	for _, v := range s.visits {
		if (v.state == asked || v.state == refused) && (!found || v.opened < from) {
			from, found = v.opened, true
		}
	}
	return from, found
}
