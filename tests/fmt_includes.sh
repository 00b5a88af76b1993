#!/bin/sh
# Fails on includes that do for {fmt} 9 and not for later versions. Since 11, fmt::join is only in
# ranges.h; since 12.2, core.h has no fmt::format.
set -eu
folders='apps bench examples src tests'

status=0
# shellcheck disable=SC2086  # several folders
if grep -rn --include='*pp' '#include <fmt/core\.h>' $folders; then
  echo "include <fmt/format.h> instead"
  status=1
fi
# shellcheck disable=SC2086
if grep -rl --include='*pp' 'fmt::join' $folders | xargs -r grep -L '#include <fmt/ranges\.h>' | grep .; then
  echo "these use fmt::join without <fmt/ranges.h>"
  status=1
fi
exit $status
