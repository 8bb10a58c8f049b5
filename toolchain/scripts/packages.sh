# shellcheck shell=bash disable=SC2034
# Every Debian package that the project uses, by purpose. The names hold on Debian 12 and 13.

build_packages=(
	gcc g++ libc6-dev cmake ninja-build pkgconf glslang-tools dpkg-dev python3
	libdrm-dev libgbm-dev libegl-dev libgles-dev libsystemd-dev
	libcglm-dev libjansson-dev libxxhash-dev zlib1g-dev
	libassimp-dev libmeshoptimizer-dev libpng-dev libjpeg-dev libwebp-dev
	libfreetype-dev libharfbuzz-dev libfontconfig-dev libfribidi-dev libunibreak-dev libinput-dev
	libcmocka-dev
)
run_packages=(libegl-mesa0 libgl1-mesa-dri fonts-dejavu-core)
test_packages=(python3-pytest python3-numpy python3-pil socat zsh groff-base fonts-noto-color-emoji
	fonts-wqy-microhei python3-prometheus-client tzdata strace)
fuzz_packages=(clang libclang-rt-dev llvm)
bench_packages=(glmark2-es2-x11 xvfb)
lint_packages=(clang-format clang-tidy shellcheck flake8 mypy python3-typeshed
	libc6-dev-arm64-cross)
vm_packages=(qemu-system-x86 mmdebstrap e2fsprogs fakeroot uidmap lintian)
cross_packages=(
	mmdebstrap qemu-user-static
	gcc-aarch64-linux-gnu libc6-dev-arm64-cross gcc-arm-linux-gnueabihf libc6-dev-armhf-cross
)

# Inside the test VM. libunibreak's own name differs between releases, so its -dev brings it.
guest_packages=(
	systemd systemd-sysv udev dbus kmod login linux-image-amd64 initramfs-tools zstd
	libdrm2 libgbm1 libegl1 libgles2 libegl-mesa0 libgl1-mesa-dri
	libjansson4 libxxhash0 zlib1g libassimp5 libmeshoptimizer2d
	libpng16-16 libjpeg62-turbo libwebp7 libwebpdemux2 libfreetype6 libharfbuzz0b libfontconfig1 libinput10
	libfribidi0 libunibreak-dev fonts-dejavu-core
	kmscube socat
)
