package steps

import (
	"time"

	"github.com/umlab/umlab/internal/gsm/l3"
	"github.com/umlab/umlab/internal/gsm/mm"
	"github.com/umlab/umlab/internal/gsm/rr"
	"github.com/umlab/umlab/internal/scenario"
)

const (
	// registrationTime and reorganisationTime are those of the dual-band suite's preamble.
	registrationTime   = 135 * time.Second
	reorganisationTime = 5 * time.Second
	// settlingTime covers the longest paging period, for the MS to be back in its own group.
	settlingTime = 3 * time.Second
	// selectionTime is how long an MS may take to find a cell (05.08 6.1), and a little more.
	selectionTime = 35 * time.Second
	// shutdownTime covers the random access of an IMSI detach.
	shutdownTime = 10 * time.Second
)

// IdentificationTime lets an MS find the timing of a new neighbour (05.08 7.2).
const IdentificationTime = 10 * time.Second

// IdleUpdated starts a cell, switches the MS on, and brings it to "idle,
// updated" there with a TMSI and a key. It judges nothing that a case's body
// could, so that a wrong MS fails there and is not inconclusive here.
func IdleUpdated(t *scenario.T, cell *scenario.Cell) {
	s, control := t.Preamble(), &cell.Spec.SystemInformation.ControlChannel
	// An MS whose SIM has this location area already would otherwise stay silent.
	attach := control.Attach
	control.Attach = true
	s.Start(cell)
	s.Do(scenario.PowerOn)

	c := s.Grant(s.Within(registrationTime).ExpectAccess(cell), cell.SDCCH())
	c.Lenient = true
	scenario.Expect[mm.LocationUpdatingRequest](s, c)
	challenge(s, c)
	// The two top bits mark a P-TMSI (03.03 2.4).
	t.Subscriber.TMSI, t.Subscriber.LAI = l3.TMSI(t.Random.Uint32N(3<<30)), cell.Plan.SI3.LAI
	s.Send(c, &mm.LocationUpdatingAccept{LAI: t.Subscriber.LAI, Identity: new(t.Subscriber.TMSI.Identity())})
	scenario.Expect[mm.TMSIReallocationComplete](s, c)
	c.Abandon(s)

	control.Attach = attach
	s.Start(cell)
	s.FillPaging(&rr.PagingRequest1{PageMode: rr.PagingReorganization}, cell)
	s.Pause(reorganisationTime)
	s.FillPaging(nil, cell)
	s.ExpectNoAccess(s.Now(), settlingTime)
	s.ForgetAccess()
}

// IdleWithoutSIM starts a cell, and switches the MS on without its SIM.
func IdleWithoutSIM(t *scenario.T, cell *scenario.Cell) {
	s := t.Preamble()
	s.Start(cell)
	s.Do(scenario.RemoveSIM)
	s.Do(scenario.PowerOn)
	on := s.Now()
	s.AwaitStartUp()
	s.ExpectNoAccess(on, s.Now().Sub(on).Duration()+selectionTime)
}

// SwitchOff switches the MS off, and serves its IMSI detach if the cell asks for one.
func SwitchOff(s scenario.Step, cell *scenario.Cell) {
	s.ForgetAccess()
	s.Do(scenario.PowerOff)
	s = s.Within(shutdownTime)
	if cell.Plan.SI3.ControlChannel.ATT {
		if access, ok := s.NextAccess(cell); ok {
			c := s.Grant(access, cell.SDCCH())
			scenario.Expect[mm.IMSIDetachIndication](s.Then(), c)
			c.Abandon(s.Then())
		}
	}
	s.Until(func() bool { return false })
	s.ForgetAccess()
}

// ActiveCall brings an MS that is idle and updated to state U10, by a call to it
// on a full rate channel that tch chooses when the time has come.
func ActiveCall(t *scenario.T, cell *scenario.Cell, tch func() scenario.Target) *Call {
	return ActiveCallOn(t, Page(t.Preamble(), cell, cell.SDCCH), tch)
}

// ActiveCallOn is ActiveCall for an MS that has answered the paging.
func ActiveCallOn(t *scenario.T, c *scenario.Connection, tch func() scenario.Target) *Call {
	call := connectCall(t, c, tch)
	call.ExpectActive(t.Preamble())
	return call
}

// ConnectedCall is ActiveCall without its STATUS ENQUIRY, for a case whose text has none.
func ConnectedCall(t *scenario.T, cell *scenario.Cell, tch func() scenario.Target) *Call {
	call := connectCall(t, Page(t.Preamble(), cell, cell.SDCCH), tch)
	call.AwaitDelivery(t.Preamble())
	return call
}

func connectCall(t *scenario.T, c *scenario.Connection, tch func() scenario.Target) *Call {
	s := t.Preamble()
	Authenticate(s, c)
	Cipher(s, c)
	call := Offer(s, c, true)
	call.Accept(t, scenario.Preamble, scenario.Preamble)
	Assign(s, c, tch(), rr.Target{})
	call.AcknowledgeConnect(s)
	return call
}
