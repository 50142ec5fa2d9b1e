package modem

import (
	"context"
	"errors"
	"regexp"
	"strings"
)

// identify returns the phone's maker, model and firmware revision (27.007 5.1 to 5.3).
func (p *phone) identify(ctx context.Context) (string, error) {
	var parts []string
	for _, name := range []string{"+CGMI", "+CGMM", "+CGMR"} {
		lines, err := p.ask(ctx, "AT"+name)
		if err != nil && !isRefusal(err) {
			return "", err
		}
		if part := lines.prose(name); err == nil && part != "" {
			parts = append(parts, part)
		}
	}
	return strings.Join(parts, " "), nil
}

var errOtherPhone = errors.New("another phone answers on the modem's port than at the start of the run: has a second one taken its ttyUSB number?")

// imeiSyntax takes the 14 digits that stay the same whether a check digit or a software version follows.
var imeiSyntax = regexp.MustCompile(`^(?:\+CGSN: *)?"?([0-9]{14})[0-9]{0,2}"?$`)

// recognise makes sure that a port still leads to the run's phone (27.007 5.4).
// One that does not give its IMEI cannot be told from another.
func (p *phone) recognise(ctx context.Context) error {
	lines, err := p.port.ask(ctx, "AT+CGSN", p.timeout, nil)
	if err != nil && !isRefusal(err) {
		return err
	}
	for _, line := range lines {
		switch m := imeiSyntax.FindStringSubmatch(line); {
		case m == nil:
		case *p.imei == "":
			*p.imei = m[1]
		case *p.imei != m[1]:
			return errOtherPhone
		}
	}
	return nil
}
