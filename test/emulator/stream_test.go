package emulator

import (
	"testing"

	"github.com/umlab/umlab/internal/sdr"
	"github.com/umlab/umlab/phy"
)

// With two carriers the cell may hear the second first, and answer before the first has told the time.
func TestBurstsThatAreQueuedBeforeTheFirstReportCount(t *testing.T) {
	for _, frame := range []int64{1000, int64(phy.Hyperframe) - 1000} {
		for ahead, want := range map[phy.Frames]bool{sdr.ShortLead - 1: true, sdr.ShortLead - 2: false} {
			s := &stream{first: -1, slot: stepSlots, channels: []*channel{{waiting: true, written: stepSlots + writeAhead}}}
			s.take(packet{kind: queued, value: frame + int64(ahead)})
			s.take(packet{kind: reported, value: frame * phy.Timeslots})
			if s.ready() != want {
				t.Errorf("in frame %d, with bursts for %d frames ahead: ready is %t", frame, ahead, !want)
			}
		}
	}
}
