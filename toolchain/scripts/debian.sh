# shellcheck shell=bash disable=SC2034
# Where the sysroots and the VM's disk come from, and where they are kept.

release=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
cache=${XDG_CACHE_HOME:-$HOME/.cache}/rampd

# The mirror from which this machine's apt takes Debian itself.
mirror() {
	# shellcheck disable=SC2016
	apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' "Codename: $release" |
		sed -n 1p | grep . || {
		echo "${0##*/}: apt knows no mirror of Debian $release; run apt-get update" >&2
		return 1
	}
}
