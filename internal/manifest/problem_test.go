package manifest

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/umlab/umlab/internal/manifest/corpus"
)

func aliasBomb() string {
	text := "a0: &a0 [x, x, x, x, x, x, x, x, x]\n"
	for i := 1; i < 20; i++ {
		text += fmt.Sprintf("a%d: &a%d [%s]\n", i, i, strings.Repeat(fmt.Sprintf("*a%d, ", i-1), 9))
	}
	return text
}

// Each manifest has one mistake, and must get one message: its line, its field and its cure.
func TestProblems(t *testing.T) {
	const si = "spec.systemInformation."
	// These are about files, or are what a cluster would misread in silence.
	own := []corpus.Mistake{
		{Name: "octal", Text: corpus.SIWith("lac: 010"), Line: 8, Field: si + "lac", Cure: "octal number 8: write 10"},
		{Name: "octal in a list", Text: corpus.SIWith("neighbours: {arfcns: [1, 020]}"), Line: 8, Field: si + "neighbours.arfcns[1]", Cure: "write 20"},
		{Name: "duplicate key", Text: corpus.CellWith("band: PGSM900"), Line: 7, Field: "spec.band", Cure: "first given on line 5"},
		{Name: "duplicate resource", Text: corpus.CellWith() + "---\n" + corpus.CellWith(), Line: 10, Field: "metadata.name", Cure: "already defined at <stdin>:1"},
		{Name: "empty", Text: "# nothing\n", Line: 0, Field: "", Cure: "holds no Cell"},
		{Name: "misspelt items", Text: "apiVersion: v1\nkind: List\nitmes: []\n", Line: 3, Field: "itmes", Cure: `"items"`},
		{Name: "Latin-1", Text: corpus.CellWith("# caf\xe9"), Line: 7, Field: "", Cure: "save the file as UTF-8"},
		{Name: "oversized", Text: corpus.CellWith() + strings.Repeat("#", maxFileSize), Line: 0, Field: "", Cure: "larger than 3 MiB"},
		{Name: "alias bomb", Text: aliasBomb(), Line: 6, Field: "", Cure: "expands too far"},
		{Name: "alias loop", Text: "a: &a {<<: *a}\n", Line: 1, Field: "", Cure: "expands too far"},
		{Name: "deep", Text: strings.Repeat("[", 99) + strings.Repeat("]", 99), Line: 1, Field: "", Cure: "levels deep"},
		{Name: "too many values", Text: corpus.CellWith() + "status: [" + strings.Repeat("a,", maxValues) + "]", Line: 1, Cure: "too large for a Cell"},
		{Name: "null in JSON", Text: `{"apiVersion": "v1", "kind": null}`, Line: 1, Field: "kind", Cure: "missing"},
		{Name: "comment in JSON", Text: "{\n\t\"a\": 1,\n\t// b: c\n\t\"kind\": 2\n}", Line: 3, Cure: "comments that start with /"},
		{Name: "comment before JSON", Text: "// a\n{\n\"kind\": 2\n}", Line: 1, Cure: "comments that start with /"},
		{Name: "no comma in JSON", Text: "{\n\t\"a\": \"1\"\n\t\"kind\": 2\n}", Line: 3, Cure: "after object key:value pair"},
		{Name: "JSON cut short", Text: "{\n\t\"a\": [1,\n", Line: 2, Cure: "ends before"},
		{Name: "UTF-32", Text: "\xff\xfe\x00\x00a\x00\x00\x00", Cure: "save it as UTF-8"},
		{Name: "aliases of a long text", Text: "a: &a " + strings.Repeat("x", 1<<20) + "\nb: [" + strings.Repeat("*a, ", 9) + "]", Line: 2, Cure: "expands too far"},
	}
	for _, c := range slices.Concat(corpus.NotAdmitted, corpus.Stalled, own) {
		t.Run(c.Name, func(t *testing.T) {
			_, problems := load(t, c.Text)
			if len(problems) != 1 {
				t.Fatalf("got %d problems, want 1: %v", len(problems), problems)
			}
			p := problems[0]
			t.Log(p)
			if p.File == "" || p.Line != c.Line || p.Field != c.Field || !strings.Contains(p.Message, c.Cure) {
				t.Errorf("want line %d, field %q and %q", c.Line, c.Field, c.Cure)
			}
		})
	}
}

func TestAllMistakesAreReportedInOrder(t *testing.T) {
	_, problems := load(t, corpus.SIWith("mnc: 01")+"  levl: 1\n---\n"+corpus.RunWith("cases: [26.10]"))
	var lines []int
	for _, p := range problems {
		lines = append(lines, p.Line)
	}
	if fmt.Sprint(lines) != "[8 9 16]" {
		t.Errorf("got %v, want lines 8, 9 and 16", problems)
	}
}

func TestTheGoodOfTheCorpusAreTaken(t *testing.T) {
	for name, text := range corpus.Good {
		t.Run(name, func(t *testing.T) { mustLoad(t, text) })
	}
}

// The bound on problems is what bounds the time.
func TestAFloodOfMistakesEndsTheReading(t *testing.T) {
	const n = 20 * maxProblems
	var keys strings.Builder
	for i := range n {
		fmt.Fprintf(&keys, "  key%d: 1\n", i)
	}
	for name, text := range map[string]string{
		"fields":           corpus.CellWith() + keys.String(),
		"documents":        strings.Repeat("a: 1\n---\n", n),
		"items":            "{apiVersion: v1, kind: List, items: [" + strings.Repeat("{}, ", n) + "]}",
		"fields of a List": "  apiVersion: v1\n  kind: List\n" + keys.String(),
	} {
		if _, problems := load(t, text); len(problems) != maxProblems {
			t.Errorf("%s: %d problems, want %d", name, len(problems), maxProblems)
		}
	}
}

func TestAHugeKeyIsNotRepeatedWhole(t *testing.T) {
	if _, problems := load(t, corpus.CellWith("? "+strings.Repeat("x", 1<<16))); len(problems) != 1 || len(problems[0].String()) > 2000 {
		t.Errorf("got %.2000v", problems)
	}
}

func TestAMistypedKeyOfASIMIsNotRepeated(t *testing.T) {
	const key = "46519ce8b199b49faa5f0a2ee238a6bc"
	for _, sim := range []string{
		"ki: " + key + "0", `ki: "0x` + key + `"`, "ki:" + key, "ki " + key, "opc: " + key, "ki: " + key[:31] + "O",
		"ki: 46519878901234567890123456789012", "ki: 46 51 9c e8 b1 99 b4 9f aa 5f 0a 2e e2 38 a6 bc", "ki: 4651 9ce8 b199 b49f aa5f 0a2e e238 a6bc",
	} {
		_, problems := load(t, corpus.Document(kindMobileStation, "reference: {}", "sim: {"+sim+"}"))
		if text := fmt.Sprint(problems); !strings.Contains(text, "spec.sim.") || strings.Contains(text, "51") || strings.Contains(text, "a6") {
			t.Errorf("%s: %s", sim, text)
		}
	}
}

func TestWhatOnlyAClusterRefuses(t *testing.T) {
	const cases = `cases: ["26.9"]`
	for field, text := range map[string]string{
		"spec.managedBy": corpus.RunWith(cases, "managedBy: kueue.x-k8s.io/multikueue"),
		"spec.cells[1]": corpus.Document(kindTestRun, cases, "mobileStation: {modem: {}}", "cells: ["+
			"{role: A, spec: {band: EGSM900, bcchARFCN: 20, radio: {sdr: {model: LimeSDR, shielded: true, device: {name: x}}}}}, "+
			"{role: B, spec: {band: EGSM900, bcchARFCN: 40, radio: {sdr: {model: LimeSDR, shielded: true, device: {name: x}}}}}]"),
		"spec.mobileStation.container.image": corpus.Document(kindTestRun, cases, "mobileStation: {container: {command: [x]}}"),
		"spec.mobileStationRef.name":         corpus.Document(kindTestRun, cases, "mobileStationRef: {name: x}") + "---\n" + corpus.Document(kindMobileStation, "container: {command: [x]}"),
	} {
		if got := mustLoad(t, text).Runs[0].NotForCluster; len(got) != 1 || got[0].Field != field {
			t.Errorf("got %v, want a problem with %s", got, field)
		}
	}
}
