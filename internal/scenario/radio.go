package scenario

import (
	"fmt"

	"github.com/umlab/umlab/api/v1alpha1"
	"github.com/umlab/umlab/phy"
)

// Radios is a Bench whose cells are real radios on a cable, and whose MS is a
// physical phone. What a case leaves arbitrary is then chosen to suit them: no
// distance, the BCCH carrier and its training sequence.
type Radios interface {
	Bench
	// Timebase returns the time of a role's radio, which nobody can choose.
	Timebase(v1alpha1.Role) phy.Timebase
	// Uncertainty returns how far the ticks of two radios may be apart at one instant.
	Uncertainty() phy.Frames
	// Busy reports whether the phone has yet to finish what the user has done.
	Busy() bool
}

// AwaitStartUp lets time pass until a physical phone has started, which its driver
// bounds. It is for a phone that needs no answer from the network to get that far.
func (s Step) AwaitStartUp() {
	if radios, ok := s.bench.(Radios); ok {
		for radios.Busy() {
			s.advance()
		}
	}
}

func (t *T) onRadios() bool {
	_, ok := t.bench.(Radios)
	return ok
}

// suitRadio replaces the arbitrary values of a new cell by those of its radio, if it has one.
func (c *Cell) suitRadio() *Cell {
	if radios, ok := c.t.bench.(Radios); ok {
		c.Timebase, c.Distance = radios.Timebase(c.Role), 0
	}
	return c
}

// tooCloseToCall reports whether the clocks of several radios agree too poorly
// to say on which side of its limit a time is. The check then counts as not made.
func (t *T) tooCloseToCall(took, limit phy.Frames) bool {
	radios, ok := t.bench.(Radios)
	if !ok {
		return false
	}
	margin := radios.Uncertainty()
	if took+margin <= limit || took-margin > limit {
		return false
	}
	t.notMade(fmt.Sprintf("the time limit, which was met or missed by less than the %d ms to which the radios' clocks agree", margin.Duration().Milliseconds()))
	return true
}
