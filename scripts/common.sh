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

is_found() { # PACKAGE PROBE
  if is_debian; then
    [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$1" 2>/dev/null) == *installed* &&
      $(dpkg-query -W -f '${db:Status-Status}\n' "$1") != *-installed* ]]
    return
  fi
  case $2 in
    command:*) command -v "${2#*:}" >/dev/null ;;
    module:*) pkg-config --exists "${2#*:}" 2>/dev/null ;;
    header:*) c++ -E -x c++ -include "${2#*:}" /dev/null &>/dev/null ;;
  esac
}

install_packages() {
  local as_root=()
  if ((EUID != 0)); then
    command -v sudo >/dev/null || fail "Missing packages. As root, run: apt-get install $*"
    as_root=(sudo)
  fi
  say "Installing with ${as_root[*]:+sudo }apt-get: $*"
  local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
  # Standard input may be the capture that the command is about to read.
  "${apt[@]}" update </dev/null >&2 || say "Could not refresh the package lists; trying with those at hand."
  "${apt[@]}" install -y --no-install-recommends "$@" </dev/null >/dev/null || fail "Could not install: $*"
}

# Makes sure of the packages that packages.txt lists for these jobs.
need() {
  local job package probe missing=() required=()
  while read -r job package probe; do
    [[ -n $job && " $* " == *" ${job%\?} "* ]] || continue
    is_found "$package" "$probe" && continue
    missing+=("$package")
    [[ $job == *\? ]] || required+=("$package")
    is_debian || say "Missing: the ${probe/:/ } (Debian calls it $package)"
  done <"$root/scripts/packages.txt"
  if ((${#missing[@]} == 0)); then
    return
  elif is_debian; then
    install_packages "${missing[@]}"
  elif ((${#required[@]} != 0)); then
    fail "Install these with your system's package manager, then run this again: ${required[*]}"
  fi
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
