# shellcheck shell=bash
# What the scripts share. All that they say goes to standard error.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

say() { printf '%s\n' "$*" >&2; }

fail() {
  say "$*"
  exit 2
}

is_debian() { command -v apt-get >/dev/null && command -v dpkg-query >/dev/null; }

is_installed() { # PACKAGE
  is_debian && dpkg-query -W -f '${db:Status-Status}\n' "$1" 2>/dev/null | grep -qx installed
}

# However it got there.
is_at_hand() { # PROBE
  case $1 in
    command:*) command -v "${1#*:}" >/dev/null ;;
    module:*) pkg-config --exists "${1#*:}" 2>/dev/null ;;
    header:*) c++ -E -x c++ -include "${1#*:}" /dev/null &>/dev/null ;;
  esac
}

has_package_lists() { [[ -n $(apt-get indextargets 'Identifier: Packages') ]]; }

# Those of these packages that apt may be able to install.
on_offer() {
  if ! has_package_lists; then
    printf '%s\n' "$@"
  else
    LC_ALL=C apt-cache policy "$@" | awk '/^[^ ]/ { sub(":$", ""); name = $0 } /Candidate: [0-9]/ { print name }'
  fi
}

# Installs as many of them as it can.
install_packages() {
  local as_root=() package
  if ((EUID != 0)); then
    command -v sudo >/dev/null || { say "Missing packages. As root, run: apt-get install $*" && return; }
    as_root=(sudo)
  fi
  say "Installing with ${as_root[*]:+sudo }apt-get: $*"
  local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
  local install=("${apt[@]}" install -y --no-install-recommends)
  # Standard input may be the capture that the command is about to read.
  "${apt[@]}" update </dev/null >&2 || say "Could not refresh the package lists; trying with those at hand."
  "${install[@]}" "$@" </dev/null >/dev/null && return
  for package; do "${install[@]}" "$package" </dev/null &>/dev/null || say "Could not install $package"; done
}

# The lines of packages.txt for these jobs whose package is not installed.
not_installed() {
  local job package probe
  while read -r job package probe; do
    [[ -n $job && " $* " == *" ${job%\?} "* ]] || continue
    is_installed "$package" || echo "$job $package $probe"
  done <"$root/scripts/packages.txt"
}

# Makes sure of what packages.txt lists for these jobs. Another system may have a tool under another
# name, or not at all: that stops only a job that cannot do without it.
need() {
  local job package probe missing=() wanted=() required=()
  is_lacking() { ! is_at_hand "$probe" && [[ $job != *\? ]]; }
  while read -r job package probe; do
    missing+=("$package")
    if is_lacking; then wanted+=("$package"); fi # even if apt's lists are too old to know it
  done < <(not_installed "$@")
  ((${#missing[@]} != 0)) || return 0
  if is_debian; then
    mapfile -t wanted < <({ printf '%s\n' "${wanted[@]}" && on_offer "${missing[@]}"; } | grep . | sort -u)
    ((${#wanted[@]} == 0)) || install_packages "${wanted[@]}"
  fi
  while read -r job package probe; do
    is_at_hand "$probe" || say "Missing: the ${probe/:/ } (Debian 12 calls it $package)"
    if is_lacking; then required+=("$package"); fi
  done < <(not_installed "$@")
  ((${#required[@]} == 0)) ||
    fail "Install these with your system's package manager, then run this again: ${required[*]}"
}

# The address of the Debian archive that apt is set up for.
debian_mirror() {
  is_debian || fail "This needs Debian, whose packages it fetches."
  has_package_lists || install_packages
  apt-get indextargets --format "\$(REPO_URI)" 'Origin: Debian' 'Label: Debian' | sed -n 1p | grep . ||
    fail "apt is not set up for a Debian archive."
}

# Sets up a build folder, or brings the Meson options of one that exists into line.
configure() { # FOLDER [OPTION...]
  local folder=$1 log
  shift
  if [[ ! -f $folder/build.ninja ]]; then
    say "Setting up $folder"
    log=$(meson setup "$folder" "$root" "$@" 2>&1 </dev/null) || fail "$log"
  elif (($# != 0)); then
    log=$(meson configure "$folder" "$@" 2>&1 </dev/null) || fail "$log"
  fi
}

compile() { # FOLDER [TARGET...]
  [[ $(ninja -n -C "$@" </dev/null) != *"no work to do"* ]] || return 0
  if [[ -t 2 ]]; then
    ninja -C "$@" </dev/null >&2 || exit 2
  else
    say "Building in $1"
    NINJA_STATUS='[%f/%t] ' ninja -C "$@" 2>&1 </dev/null | tenths >&2 || exit 2
  fi
}

# Turns ninja's line for each step into one for each tenth of the steps, and keeps its errors.
tenths() {
  local line tenth shown=0
  while IFS= read -r line; do
    if [[ $line =~ ^\[([0-9]+)/([0-9]+)\] ]]; then
      tenth=$((10 * BASH_REMATCH[1] / BASH_REMATCH[2]))
      ((tenth == shown)) || echo "  ${BASH_REMATCH[1]} of ${BASH_REMATCH[2]} steps, after $SECONDS s"
      shown=$tenth
    elif [[ $line != "ninja: Entering"* ]]; then
      printf '%s\n' "$line"
    fi
  done
}

# A clang build with ASan, UBSan and libFuzzer, which serves the tests as well as the fuzzers.
configure_sanitized() {
  CC=clang CXX=clang++ configure "$1" -Dtests=true -Dfuzzers=true -Db_sanitize=address,undefined \
    -Db_lundef=false -Doptimization=1 -Dcpp_args='-fno-sanitize-recover=all -gline-tables-only' "${@:2}"
}

# Older sanitizer run-times crash under the wider address randomisation of newer kernels.
unrandomised() {
  if setarch -R true 2>/dev/null; then setarch -R "$@"; else "$@"; fi
}

# shellcheck disable=SC2034  # for the scripts that source this
build=${WIRESUM_BUILD:-$root/build}
