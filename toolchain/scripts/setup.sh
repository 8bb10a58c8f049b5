# shellcheck shell=bash
# Installs the packages that are missing. With none missing it needs neither root nor a network.

missing_packages() {
	local package
	for package; do
		dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed ||
			echo "$package"
	done
}

install_packages() {
	local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=600
		-o Acquire::Retries=3)
	if ((EUID != 0)); then
		command -v sudo >/dev/null ||
			die "packages are missing. As root, run: apt-get install $*"
		apt=(sudo "${apt[@]}")
	fi
	say "Installing $*"
	# One broken source makes the update fail, though the others may have all that we need.
	"${apt[@]}" update || say "apt-get update failed; trying with the lists that there are"
	"${apt[@]}" install -y --no-install-recommends "$@" ||
		die "could not install the packages. As root, run: apt-get install $*"
}

# need PURPOSE...: each is the name of a list in packages.sh.
need() {
	local purpose list wanted=() missing
	for purpose; do
		[[ $purpose =~ ^(build|run|test|bench|fuzz|lint|vm|cross)$ ]] || usage_error "no purpose '$purpose'"
		list="${purpose}_packages[@]"
		wanted+=("${!list}")
	done
	if ! command -v dpkg-query >/dev/null; then
		say "This is not Debian, so install the equivalents yourself: ${wanted[*]}"
		return
	fi
	mapfile -t missing < <(missing_packages "${wanted[@]}")
	((${#missing[@]} == 0)) || install_packages "${missing[@]}"
}
