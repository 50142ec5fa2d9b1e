package bench_test

import (
	"regexp"
	"runtime"
	"strings"
)

// housekeeping matches what the runtime allocates on our stack, at times of its own choosing.
var housekeeping = regexp.MustCompile(`runtime\.(gcStart|gcAssistAlloc|newm|buildTypeAssertCache|buildInterfaceSwitchCache)\b`)

// allocationsOf returns how often each stack under Bench.Advance allocates during f.
// testing.AllocsPerRun counts for the whole process, where a new thread or a collection allocates too.
func allocationsOf(f func()) map[string]int64 {
	defer func(rate int) { runtime.MemProfileRate = rate }(runtime.MemProfileRate)
	before := profile()
	runtime.MemProfileRate = 1
	f()
	runtime.MemProfileRate = 0
	during := map[string]int64{}
	for stack, n := range profile() {
		if n > before[stack] && strings.Contains(stack, "bench.(*Bench).Advance") && !housekeeping.MatchString(stack) {
			during[stack] = n - before[stack]
		}
	}
	return during
}

// profile returns the allocations so far by their stacks, each with its innermost function first.
func profile() map[string]int64 {
	// The profile may be two collections old.
	runtime.GC()
	runtime.GC()
	var records []runtime.MemProfileRecord
	n, ok := runtime.MemProfile(nil, true)
	for !ok {
		records = make([]runtime.MemProfileRecord, 2*n)
		n, ok = runtime.MemProfile(records, true)
	}
	counts := map[string]int64{}
	for _, r := range records[:n] {
		var stack strings.Builder
		for frames, more := runtime.CallersFrames(r.Stack()), true; more; {
			var frame runtime.Frame
			frame, more = frames.Next()
			stack.WriteString("\n\t" + frame.Function)
		}
		counts[stack.String()] += r.AllocObjects
	}
	return counts
}
