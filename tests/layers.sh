#!/bin/sh
# Fails if a layer includes one that comes after it, or if libwiresum includes a third party's header.
set -eu
library='base kernels codes framers inspect traffic faults c_api'
layers="$library capture ports jobs report"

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
if grep -n '#include "' include/wiresum/*; then status=1; fi
exit $status
