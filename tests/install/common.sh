# shellcheck shell=bash
# What the tests of an installed wiresum share. They run in a temporary folder.
# shellcheck source=scripts/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/../../scripts/common.sh"

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch" || exit

expect() { # TEXT COMMAND...
  local output
  output=$("${@:2}") || true
  [[ $output == *"$1"* ]] || fail "${*:2}: expected '$1', got '$output'"
}
