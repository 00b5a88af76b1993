#!/usr/bin/env bash
# Takes a ThreadSanitizer build of the command down each path that has threads: threads.sh WIRESUM
set -euo pipefail
wiresum=$(realpath "$1")
grep -q __tsan_init "$wiresum" || { echo "$wiresum was not built with ThreadSanitizer"; exit 1; }
export TSAN_OPTIONS=halt_on_error=1:exitcode=66
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

expect() { # STATUS ARGUMENT...
  local status=0
  "$wiresum" "${@:2}" >out 2>err || status=$?
  if ((status != $1)); then
    cat err
    echo "wiresum ${*:2}: exit status $status, not $1"
    exit 1
  fi
  echo "no race: wiresum ${*:2}"
}

"$wiresum" generate -o - --count 6000 --protocol mix | "$wiresum" corrupt - -o in.pcap --model bits:1 --rate 0.05 >/dev/null
"$wiresum" generate -o cells --count 2000 --stream atm-cells
head -c -5 in.pcap >cut.pcap

expect 1 audit in.pcap --threads 4 --write-bad bad.pcapng
expect 1 audit in.pcap --threads 4 --filter 'ip or ip6' --format jsonl --all
expect 2 audit cut.pcap --threads 4
gzip -1k in.pcap
expect 1 audit in.pcap.gz --threads 4
expect 2 audit in.pcap.gz cut.pcap in.pcap in.pcap.gz --threads 3 --format jsonl
expect 2 audit in.pcap in.pcap in.pcap --threads 3 --write-bad /dev/full
expect 2 audit in.pcap --threads 4 --write-bad /dev/full
expect 0 corrupt in.pcap -o out.pcap --model bits:1 --rate 0.5
expect 2 fix in.pcap -o /dev/full
expect 0 audit cells --stream atm-cells --threads 4
expect 0 measure --code crc-8 --code internet --code stack --model bits:3 --size 64 --trials 40000 --threads 4
expect 0 bench --cores 2 --size 64 --model bits:1 --bad 0.1 --duration 0.01
expect 1 live --dpdk --count 11000 --duration 60 --write-bad bad.pcapng --prometheus counters.prom -- \
  --no-huge -m 512 --no-pci --no-shconf --no-telemetry --lcores '(0-2)@0' \
  --vdev net_pcap0,rx_pcap=in.pcap,rx_pcap=in.pcap
