# shellcheck shell=bash disable=SC2154
# The commands of ./dev that build for the boards.

cross_architectures=(arm64 armhf)

check_architectures() {
	local arch
	for arch; do
		[[ " ${cross_architectures[*]} " == *" $arch "* ]] ||
			usage_error "no architecture '$arch'; choose from: ${cross_architectures[*]}"
	done
}

configure_cross() {
	local folder=$root/build/$1 sysroot
	sysroot=$("$root/toolchain/sysroot" "$1")
	mkdir -p "$folder"
	ln -sfnT "$sysroot" "$root/build/sysroot-$1"
	# CMake remembers what it found in the last sysroot.
	grep -qsxF "CMAKE_SYSROOT:PATH=$sysroot" "$folder/CMakeCache.txt" || rm -f "$folder/build.ninja"
	configure "$folder" --toolchain "$root/toolchain/$1.cmake" -DCMAKE_SYSROOT:PATH="$sysroot"
}

# build_cross ARCH
build_cross() {
	configure_cross "$1"
	cmake --build "$root/build/$1" -j "$jobs" --target rampd rampctl rampd-import
}

command_drivers() {
	need build run test cross
	build_programs
	build_cross arm64
	cmake --build "$root/build/arm64" -j "$jobs" --target fake_gpu probe
	/usr/bin/python3 -B -m pytest -q "$root/tests/drivers" "$@"
}

command_cross-test() {
	(($#)) || set -- "${cross_architectures[@]}"
	check_architectures "$@"
	need build test cross
	configure "$host"
	cmake --build "$host" -j "$jobs" --target bake_ramps
	local arch failed=()
	for arch; do
		configure_cross "$arch"
		cmake --build "$root/build/$arch" -j "$jobs"
		ctest --test-dir "$root/build/$arch" -j "$jobs" --output-on-failure --no-tests=error \
			-L unit || failed+=("$arch")
	done
	RAMPD_ARCHITECTURES=$* /usr/bin/python3 -B -m pytest -q "$root/tests/cross" ||
		failed+=(tests/cross)
	((${#failed[@]} == 0)) || die "failed: ${failed[*]}"
}

command_cross() {
	(($#)) || usage_error "name an architecture: ${cross_architectures[*]}"
	check_architectures "$@"
	need build cross
	local arch
	for arch; do
		build_cross "$arch"
	done
}
