// Package msproxy plays one TestRun. It is the frame clock and the air between
// the cells and the mobile station, runs each variant of each case, and collects
// the verdicts and the traces.
//
// The cells are in this process or behind gRPC. The traces are the same either way.
package msproxy

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/umlab/umlab/api/v1alpha1"
	"github.com/umlab/umlab/internal/bench"
	"github.com/umlab/umlab/internal/report"
	"github.com/umlab/umlab/internal/suites"
)

// Result is the outcome of one variant: an entry of results.json.
type Result = report.Result

// Results is the outcome of a run: the whole of results.json.
type Results = report.Results

// Options say where a run's cells and handset are, and where its output goes.
type Options struct {
	// Jobs is how many variants are played at once. 0 is one for each processor.
	// With Cells or StartHandset it is one for each bench, since a pod serves one variant at a time.
	Jobs int
	// Variants, if set, has only the variants of these names played.
	Variants []string
	// Cells maps each role to the address of its cell. If it is nil, the cells run in this process.
	Cells map[v1alpha1.Role]string
	// MoreCells is the same for each further bench.
	MoreCells []map[v1alpha1.Role]string
	// TLS, if set, secures the connections to the cells.
	TLS *tls.Config
	// StartHandset returns a fresh pod of a container handset, once its container
	// has been started, even if that has ended again. It is called whenever a
	// variant finds no pod free, by several benches at once. If it and Cells are nil, the container's
	// command runs as a local process.
	StartHandset func(context.Context) (*HandsetPod, error)
	// Trace, if set, stores the trace of a variant under the relative path that its result names.
	Trace func(path string, pcapng []byte) error
	// Chart, if set, does the same for its message sequence chart, from which report.html is drawn.
	Chart func(path string, json []byte) error
	// OnResult, if set, is told each result, in the order of the run's results.
	OnResult func(Result)
	// OnLateFrame, if set, is called at once for each frame that falls behind real
	// time, by the goroutine of its variant. It must not block.
	OnLateFrame func()

	// newClock replaces the wall clock in tests.
	newClock func() bench.Clock
}

// Run plays a run whose mobile station and cells are inline. Trace, Chart and
// OnResult are called one at a time. If ctx ends, the results are those so far.
func Run(ctx context.Context, name string, spec *v1alpha1.TestRunSpec, opts Options) *Results {
	results, err := playAll(ctx, spec, opts)
	// With the keys at hand, they can be left out of a driver's error and a handset's arguments too.
	if withKeys, err := withSIMKeys(spec); err == nil {
		spec = withKeys
	}
	broken := ""
	if err != nil {
		if broken = err.Error(); spec.MobileStation != nil {
			broken = report.KeyHider(spec.MobileStation.SIM)(broken)
		}
	}
	summary := report.Summarise(name, spec.Seed, results, broken)
	summary.Setup = report.NewSetup(spec)
	summary.Setup.OnlyVariants = opts.Variants
	return summary
}

func playAll(ctx context.Context, spec *v1alpha1.TestRunSpec, opts Options) (results []report.Result, err error) {
	if spec.Cancel {
		return nil, errors.New("the run was cancelled")
	}
	if spec, err = withSIMKeys(spec); err != nil {
		return nil, err
	}
	executions, err := suites.Executions(spec)
	if err != nil {
		return nil, err
	}
	if len(opts.Variants) > 0 {
		executions = slices.DeleteFunc(executions, func(e suites.Execution) bool { return !slices.Contains(opts.Variants, e.Variant.Name) })
	}
	benches, err := openBenches(&opts)
	if err != nil {
		return nil, err
	}
	defer closeBenches(benches)
	driver, err := newDriver(spec.MobileStation, &opts)
	if err != nil {
		return nil, err
	}
	// It must outlast the driver's Close, which would take its end for that of a stopped run.
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	if closer, ok := driver.Driver.(io.Closer); ok {
		defer func() { err = errors.Join(err, closer.Close()) }()
	}
	jobs := opts.Jobs
	switch {
	case opts.Cells != nil && (!driver.Exclusive() || spec.MobileStation.Container != nil):
		jobs = len(benches) // A container has a pod for each.
	case driver.Exclusive():
		jobs = 1
	case jobs <= 0:
		jobs = runtime.GOMAXPROCS(0)
	}
	free := make(chan *lab, jobs)
	for i := range jobs {
		free <- &lab{spec: spec, opts: &opts, cells: benches[i%len(benches)], driver: driver}
	}

	var workers errgroup.Group
	workers.SetLimit(jobs)
	// The queue bounds how many finished traces can wait for a slow variant before them.
	queue := make(chan chan played, 8*jobs)
	go func() {
		defer close(queue)
		for _, e := range executions {
			done := make(chan played, 1)
			queue <- done
			workers.Go(func() error {
				l := <-free
				p := l.play(ctx, e)
				free <- l
				// Whatever stops the run may have hit the handset too, and that is no crash of its own.
				p.interrupted = ctx.Err() != nil
				if ms := spec.MobileStation.Osmocom; ms != nil && opts.Cells != nil && p.Handset.Driver != "" {
					p.Handset.Image = ms.Image // The operator has put the digest there.
				}
				hideSIMKeys(&p.Result, spec.MobileStation.SIM)
				p.KnownFailure = knownFailure(spec.KnownFailures, p.Result)
				done <- p
				return nil
			})
		}
	}()

	var stopped error
	for done := range queue {
		switch p := <-done; {
		case err != nil:
		case p.interrupted:
			// Later variants may have ended before this one, and their verdicts stand.
			stopped = fmt.Errorf("the run was stopped: %w", context.Cause(ctx))
		default:
			if err = store(&p, opts); err != nil {
				cancel()
			}
			results = append(results, p.Result)
			if opts.OnResult != nil {
				opts.OnResult(p.Result)
			}
		}
	}
	return results, cmp.Or(err, stopped)
}

// store hands over a variant's files. Its result then names none that was lost.
func store(p *played, opts Options) error {
	var errs [2]error
	if opts.Trace != nil && p.Trace != "" {
		if err := opts.Trace(p.Trace, p.pcapng); err != nil {
			errs[0] = fmt.Errorf("storing %s: %w", p.Trace, err)
			p.Trace, p.TraceSHA256 = "", ""
		}
	}
	if opts.Chart != nil && p.Chart != "" {
		if err := opts.Chart(p.Chart, p.chart); err != nil {
			errs[1] = fmt.Errorf("storing %s: %w", p.Chart, err)
			p.Chart, p.ChartSHA256 = "", ""
		}
	}
	return cmp.Or(errs[:]...)
}
