#include "ports/pcap/handle.hpp"

#include <fmt/format.h>
#include <linux/filter.h>
#include <linux/if_packet.h>
#include <sys/socket.h>

#include <stdexcept>

#include "base/descriptor.hpp"

namespace wiresum::ports::pcap {
namespace {

constexpr uint32_t snap_length = 262144;

std::string explain(int error, pcap_t* handle, const std::string& interface) {
  switch (error) {
    case PCAP_ERROR_PERM_DENIED:
    case PCAP_ERROR_PROMISC_PERM_DENIED:
      return "no permission to open it: run as root, or grant CAP_NET_RAW with `setcap "
             "cap_net_raw,cap_net_admin=ep` on the wiresum command";
    case PCAP_ERROR_IFACE_NOT_UP:
      return fmt::format("it is down: bring it up with `ip link set {} up`", interface);
    default: return fmt::format("{} ({})", pcap_statustostr(error), pcap_geterr(handle));
  }
}

// libpcap sorts by direction only after the ring, where the unwanted frames would take up room and
// count as dropped.
void filter_in_kernel(pcap_t* handle, Takes takes, const std::string& interface) {
  sock_filter steps[] = {
      BPF_STMT(BPF_LD | BPF_B | BPF_ABS, static_cast<uint32_t>(SKF_AD_OFF + SKF_AD_PKTTYPE)),
      BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, PACKET_OUTGOING, 0, 1),
      BPF_STMT(BPF_RET | BPF_K, takes == Takes::outbound ? snap_length : 0),
      BPF_STMT(BPF_RET | BPF_K, takes == Takes::inbound ? snap_length : 0),
  };
  const sock_fprog program{std::size(steps), steps};
  if (setsockopt(pcap_fileno(handle), SOL_SOCKET, SO_ATTACH_FILTER, &program, sizeof program) !=
      0) {
    throw_errno(interface + ": cannot choose the direction to capture");
  }
}

}  // namespace

Handle open_handle(const std::string& interface, Takes takes, bool promiscuous,
                   size_t buffer_size) {
  char error[PCAP_ERRBUF_SIZE] = "";
  Handle handle(pcap_create(interface.c_str(), error));
  if (!handle) throw std::runtime_error(fmt::format("{}: {}", interface, error));
  const auto require = [&](int status) {
    if (status >= 0) return;
    throw std::runtime_error(interface + ": " + explain(status, handle.get(), interface));
  };
  require(pcap_set_snaplen(handle.get(), snap_length));
  require(pcap_set_promisc(handle.get(), promiscuous ? 1 : 0));
  require(pcap_set_buffer_size(handle.get(), static_cast<int>(buffer_size)));
  require(pcap_set_timeout(handle.get(), block_timeout_ms));
  require(pcap_set_tstamp_precision(handle.get(), PCAP_TSTAMP_PRECISION_NANO));
  require(pcap_activate(handle.get()));
  filter_in_kernel(handle.get(), takes, interface);
  if (takes == Takes::nothing) return handle;
  // For the frames that came before the filter.
  require(pcap_setdirection(handle.get(), takes == Takes::inbound ? PCAP_D_IN : PCAP_D_OUT));
  if (pcap_setnonblock(handle.get(), 1, error) != 0) {
    throw std::runtime_error(fmt::format("{}: {}", interface, error));
  }
  return handle;
}

}  // namespace wiresum::ports::pcap
