# shellcheck shell=bash disable=SC2154
# ./dev fuzz. Each tests/fuzz/fuzz_NAME.c is a target, with seeds/NAME and perhaps NAME.dict.

fuzz_build=$root/build/fuzz

# bake_asset_seeds CORPUS: afresh, so that they always have today's layout.
bake_asset_seeds() {
	local seeds=$root/tests/fuzz/seeds cache=$fuzz_build/baked-seeds
	rm -rf "$cache"
	"$fuzz_build/rampd-import" --max-size 16 --cache-dir "$cache" "$seeds"/asset-sources/* \
		"$seeds"/gltf/{animated,avatar,textured}.glb &>"$cache.log" &&
		# The cache ends each asset with its digest.
		truncate -s -16 "$cache"/*.baked && cp "$cache"/*.baked "$1"
}

# fuzz_target SECONDS NAME
fuzz_target() {
	local corpus=$fuzz_build/corpus/$2 log=$fuzz_build/$2.log
	local options=("-max_total_time=$1" "-seed=${RAMPD_FUZZ_SEED:-0}" -timeout=20 -max_len=16384
		"-artifact_prefix=$fuzz_build/findings/$2-" "$corpus")
	mkdir -p "$corpus" "$fuzz_build/findings"
	[[ ! -d $root/tests/fuzz/seeds/$2 ]] || options+=("$root/tests/fuzz/seeds/$2")
	[[ ! -f $root/tests/fuzz/$2.dict ]] || options+=("-dict=$root/tests/fuzz/$2.dict")
	[[ $2 != asset ]] || bake_asset_seeds "$corpus" || die "see $fuzz_build/baked-seeds.log"
	if ! nice "$fuzz_build/tests/fuzz_$2" "${options[@]}" &>"$log"; then
		grep -v '^#[0-9]' "$log" | tail -n 60
		return 1
	fi
	say "$2: $(awk '/DONE/ { print substr($1, 2), "runs,", $4, "edges" }' "$log"), no finding"
}

command_fuzz() {
	local seconds=60 name failed=()
	if [[ ${1:-} =~ ^[1-9][0-9]*$ ]]; then
		seconds=$1
		shift
	fi
	local names=("$@")
	(($#)) || mapfile -t names < <(basename -s .c "$root"/tests/fuzz/fuzz_*.c | cut -d_ -f2-)
	for name in "${names[@]}"; do
		[[ -f $root/tests/fuzz/fuzz_$name.c ]] || usage_error "no fuzz target '$name'"
	done
	need build fuzz
	configure "$fuzz_build" -DCMAKE_C_COMPILER=clang -DRAMPD_SANITIZE=ON -DRAMPD_FUZZ=ON \
		"-DCMAKE_C_FLAGS_RELWITHDEBINFO=-O1 -gline-tables-only"
	cmake --build "$fuzz_build" -j "$jobs" --target rampd-import "${names[@]/#/fuzz_}"
	for name in "${names[@]}"; do
		fuzz_target "$seconds" "$name" || failed+=("$name")
	done
	((${#failed[@]} == 0)) || die "findings in ${failed[*]}; the inputs are in build/fuzz/findings"
}
