package refmsat

import (
	"io"
	"net"
	"strings"
	"testing"
	"time"

	"github.com/umlab/umlab/api/v1alpha1"
	"github.com/umlab/umlab/internal/refms"
)

// The calls are tested with the modem driver, by playing cases.
func TestDialogueOverTCP(t *testing.T) {
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	spec := &v1alpha1.MobileStationSpec{Reference: &v1alpha1.ReferenceDriver{}}
	spec.Default()
	phone, err := New(refms.Config{Spec: spec})
	must(err)
	l, err := net.Listen("tcp", "127.0.0.1:0")
	must(err)
	served := make(chan error)
	go func() { served <- phone.Serve(l) }()
	conn, err := net.Dial("tcp", l.Addr().String())
	must(err)
	must(conn.SetDeadline(time.Now().Add(time.Minute)))

	const okay, wrong = "\r\nOK\r\n", "\r\nERROR\r\n"
	for _, turn := range [][2]string{
		{"at+cgmr\r", "at+cgmr\r\r\n1.0\r\n" + okay},
		{"ATE0V1\r", "ATE0V1\r" + okay},
		{"noise\r\nAT + CIMI\r", "\r\n001010123456789\r\n" + okay},
		{"ATD123;\r", wrong},
		{"AT+CMEE=1\r", okay},
		{"ATD123;\r", "\r\n+CME ERROR: 3\r\n"},
		{"AT+CFUN=1\r", okay},
		{"ATD123\r", wrong},
		{"ATA\r", "\r\nNO CARRIER\r\n"},
		{"AT+CREG=2\rAT+CREG?\r", okay + "\r\n+CREG: 2,2\r\n" + okay},
		{`AT+COPS=1,2,"00102"` + "\rAT+COPS?\r", okay + "\r\n+COPS: 1\r\n" + okay},
		{"AT+XSIM=0\rAT+CPIN?\r", okay + "\r\n+CME ERROR: 10\r\n"},
		{"ATS7=256\rATS7=59\rATS7?\r", wrong + okay + "\r\n059\r\n" + okay},
		{"AT+NOSUCH\r", wrong},
		{"AT" + strings.Repeat(" ", 4*maxCommand) + "AT\r", wrong},
		{"AT+CLCC\r", okay},
	} {
		_, err := io.WriteString(conn, turn[0])
		must(err)
		got := make([]byte, len(turn[1]))
		if _, err := io.ReadFull(conn, got); err != nil || string(got) != turn[1] {
			t.Fatalf("%q is answered by %q, %v; want %q", turn[0], got, err, turn[1])
		}
	}
	must(l.Close())
	must(<-served)
	if rest, err := io.ReadAll(conn); len(rest) > 0 || err != nil {
		t.Errorf("after the listener has closed: %q, %v", rest, err)
	}
	must(conn.Close())
}
