#!/bin/sh
# Fails if a layer includes one that comes after it, if libwiresum includes a third party's header, or
# if the command goes round the public API.
set -eu
library='base kernels codes framers inspect traffic faults api'
layers="$library capture ports jobs report job_api"

for folder in src/*/; do
  case " $layers " in
    *" $(basename "$folder") "*) ;;
    *) echo "$folder is not a known layer"; exit 1 ;;
  esac
done

status=0
later=$layers
for layer in $layers; do
  later=${later#"$layer"}
  later=${later# }
  pattern=$(echo "$later apps" | sed 's/^ //; s/ /|/g')
  if grep -rnE "#include \"(\.\./)*($pattern)/" "src/$layer"; then status=1; fi
done
for layer in $library; do
  if grep -rnE '#include <(fmt/|nlohmann/|pcap|rte_|CLI/|zlib|zstd|lz4|lzma|bzlib)' "src/$layer"; then status=1; fi
done
# The command reaches the jobs through the public headers alone. It borrows only helpers for text, and
# what `sum`, `encode`, `decode` and `identify` show their working with.
inside=$(echo "$layers" | tr ' ' '|')
if grep -rnE "#include \"($inside)/" apps |
  grep -vE '"(base/|codes/|report/text\.hpp|report/codes/(identify_report|sum_text|word_text))'; then
  status=1
fi
if grep -n '#include "' include/wiresum/*; then status=1; fi
exit $status
