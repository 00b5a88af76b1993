# shellcheck shell=bash disable=SC2034  # the variables are for the scripts that source this
# Shell functions for the tests of live, replay and bench. Each test runs in a folder of its own.

# Never a PCI device, and nothing shared with another DPDK process.
eal=(--no-huge --no-pci --no-shconf -m 256)
# Two workers, on whichever processors there are.
two_workers=(--lcores "(0-2)@($(awk '/^Cpus_allowed_list/ {print $2}' /proc/self/status))")
export XDG_RUNTIME_DIR=$PWD RUNTIME_DIRECTORY=$PWD

# Waits until a command succeeds, for half a minute at most.
await() {
  for _ in $(seq 1500); do
    "$@" 2>/dev/null && return
    sleep 0.02
  done
  echo "gave up waiting for: $*" >&2
  return 1
}

# Starts `wiresum live`, and returns once it is receiving. It writes live.out and live.err.
listen() {
  rm -f live.err
  # Under nohup it would inherit, and respect, an ignored SIGHUP.
  env --default-signal=HUP wiresum live --duration 60 "$@" >live.out 2>live.err &
  live=$!
  await listens_or_is_gone
  grep -q listening live.err || { cat live.err >&2; exit 1; }
}

listens_or_is_gone() { grep -q listening live.err || ! kill -0 "$live"; }

# Waits for it to end, after a signal if one is named, and prints its exit status.
finish() {
  [ $# = 0 ] || kill "-$1" "$live"
  wait "$live"
  echo "exit $?"
}

# What must be the same in every report on the same frames.
summary() { jq -cS '{frames, bytes, bad_frames, checks, causes}' "$@"; }
findings() { jq -cS 'del(.file, .time)' "$@"; }
same() { diff "$1" "$2" >&2 && [ -s "$1" ] && echo same; }

# damaged.pcap: 600 frames of many protocols, of which about a tenth are hit. Options go to `generate`.
make_damaged() {
  wiresum generate -o sound.pcap --count 600 --protocol mix --size 200 "$@"
  wiresum corrupt sound.pcap -o damaged.pcap --model bits:1 --rate 0.1 2>/dev/null >&2
}

# Only ever inside a new network namespace. The ends have the addresses of the generated frames.
make_pair() {
  ip link add wtx address 02:00:00:00:00:01 mtu "${1:-1504}" type veth \
    peer name wrx address 02:00:00:00:00:02 mtu "${1:-1504}" || exit
  ip address add 192.0.2.1/32 dev wtx
  ip address add 198.18.0.1/32 dev wtx
  ip address add 198.51.100.1/32 dev wrx
  ip address add 198.19.0.1/32 dev wrx
  for end in wtx wrx; do
    # The kernel is to send nothing of its own.
    echo 1 2>/dev/null >"/proc/sys/net/ipv6/conf/$end/disable_ipv6"
    ip link set "$end" arp off up
  done
  await pair_is_up
}
pair_is_up() { [ "$(ip -o link show | grep -c 'state UP')" = 2 ]; }
