#!/usr/bin/env bash
# The scripts, on a system that lacks a package under its Debian 12 name. Nothing is installed.
set -u
copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT
mkdir "$copy/scripts"
cp scripts/common.sh "$copy/scripts"

expect() { # STATUS MESSAGE LINE
  local said status
  echo "$3" >"$copy/scripts/packages.txt"
  said=$(bash -c "source '$copy/scripts/common.sh'; install_packages() { :; }; need test" 2>&1)
  status=$?
  [[ $status == "$1" && $said == *"$2"* ]] && return
  echo "for '$3', expected status $1 and '$2', but got $status and '$said'"
  exit 1
}

expect 0 "Missing: the command wiresum-absent" "test? wiresum-absent command:wiresum-absent"
expect 0 "" "test wiresum-absent command:sh"
expect 2 "then run this again: wiresum-absent" "test wiresum-absent command:wiresum-absent"
