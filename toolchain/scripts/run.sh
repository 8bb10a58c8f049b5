# shellcheck shell=bash disable=SC2154
# ./dev run: the daemon from the build tree, with its socket and state under build/.

# has_option NAME ARG...
has_option() {
	local name=$1 argument
	shift
	for argument; do
		[[ $argument == "$name" || $argument == "$name="* ]] && return
	done
	return 1
}

# The socket that the user named in the arguments or the environment, or else one of our own.
choose_socket() {
	local socket=${RAMPD_SOCKET:-} LC_ALL=C
	while (($#)); do
		case $1 in
		--socket) socket=${2:-} ;;
		--socket=*) socket=${1#*=} ;;
		esac
		shift
	done
	if [[ -z $socket ]]; then
		socket=$root/build/rampd.sock
		# A socket's path holds 107 bytes, which a deep checkout can pass.
		((${#socket} <= 107)) || socket=$(mktemp -d)/rampd.sock
	fi
	echo "$socket"
}

# announce PID SOCKET PREVIEW: once that daemon answers, says how to use it. PREVIEW may be empty.
announce() {
	local daemon=$1 preview=$3 rampctl=("$host/rampctl" --socket "$2") line
	until sleep 0.3 && "${rampctl[@]}" status >/dev/null 2>&1; do
		kill -0 "$daemon" 2>/dev/null || return 0
	done
	kill -0 "$daemon" 2>/dev/null || return 0
	if [[ -n $preview ]] && "${rampctl[@]}" screenshot "$preview" >/dev/null; then
		say "Wrote a preview of the picture to $preview"
	fi
	say "rampd is running, and Ctrl+C stops it. In another terminal, try:"
	for line in "list ramps" "ramp 4-step" "set model cube" status \
		"screenshot $(printf %q "$root/build/preview.png")"; do
		echo "    $(printf '%q ' "${rampctl[@]}")$line"
	done
}

command_run() {
	need build run
	build_programs
	local option socket reason status=0 options=() preview=
	for option in --render --check --probe --help -h --version; do
		if has_option "$option" "$@"; then
			exec "$host/rampd" "$@"
		fi
	done

	socket=$(choose_socket "$@")
	has_option --socket "$@" || options+=(--socket "$socket")
	has_option --state-dir "$@" || options+=(--state-dir "$root/build/state")
	if has_option --headless "$@"; then
		preview=$root/build/preview.png
	else
		reason=$("$host/rampd" --probe "${options[@]}" "$@" 2>&1) || status=$?
		if ((status != 0)); then
			echo "$reason" >&2
			((status != 2)) || exit 2
			say "No display is free, so rampd runs headless."
			options+=(--headless 1280x720)
			preview=$root/build/preview.png
		fi
	fi
	announce $$ "$socket" "$preview" &
	exec "$host/rampd" "${options[@]}" "$@"
}
