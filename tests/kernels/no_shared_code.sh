#!/bin/sh
# Usage: no_shared_code.sh NM ARCHIVE...
#
# Fails if a vector kernel offers the linker a function. An inline function built for AVX-512 could
# replace the copy that other files call, and stop the program on an older CPU. An optimised build
# hides most such mistakes, so this counts most in one that is not.
set -eu
nm=$1
shift
symbols=$("$nm" --demangle --defined-only "$@")
echo "$symbols" | grep -qE '_(crcs|routines)$'
! echo "$symbols" | grep ' [TW] ' | grep -v __clang_call_terminate
