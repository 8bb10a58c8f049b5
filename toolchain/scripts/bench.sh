# shellcheck shell=bash disable=SC2154
# ./dev bench [PART]...: see docs/performance.md.

command_bench() {
	local purposes=(build run test bench)
	if (($# == 0)) || [[ " $* " == *" vm "* ]]; then
		purposes+=(vm)
	fi
	# Only the table goes to standard output.
	{
		need "${purposes[@]}"
		build_programs
		cmake --build "$host" -j "$jobs" --target bench
	} >&2
	RAMPD_BUILD_DIR=$host /usr/bin/python3 -B "$root/tests/bench/bench.py" "$@"
}
