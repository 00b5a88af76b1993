// Takes a port from probed to running.
#include <dlfcn.h>

#include <bit>

#include "framers/link/ethernet.hpp"
#include "ports/clock.hpp"
#include "ports/dpdk/dpdk_port.hpp"
#include "ports/dpdk/keeps_fcs.hpp"

namespace wiresum::ports::dpdk {
namespace {

constexpr size_t most_default_queues = 16;
constexpr size_t untagged_overhead = ethernet::header_size + ethernet::fcs_size;
constexpr size_t frame_overhead = untagged_overhead + 2 * 4;  // two tags

// ixgbe's library is among those that the EAL has loaded, if at all.
bool admit_bad_frames(uint16_t id) noexcept {
  void* library = dlopen("librte_net_ixgbe.so." WIRESUM_DPDK_ABI, RTLD_NOW | RTLD_NOLOAD);
  void* function =
      dlsym(library != nullptr ? library : RTLD_DEFAULT, "rte_pmd_ixgbe_upd_fctrl_sbp");
  return function != nullptr && reinterpret_cast<int (*)(uint16_t, int)>(function)(id, 1) == 0;
}

// Each receive queue sends on the partner's transmit queue of the same number.
uint16_t receive_queues(const Device& device, const std::optional<Device>& partner,
                        const PortOptions& options, size_t workers) {
  const uint16_t most = device.info.max_rx_queues;
  if (device.driver.fixed_queues && options.receives) {
    if (options.queues == 0 || options.queues == most) return most;
    throw std::runtime_error(
        fmt::format("{}: its --vdev arguments give it {} queues: change those, not --queues",
                    device.name, most));
  }
  if (options.queues > most) {
    throw std::runtime_error(
        fmt::format("{}: it has only {} receive queues: lower --queues", device.name, most));
  }
  if (options.queues != 0) return static_cast<uint16_t>(options.queues);
  const bool spreads = options.receives && device.has_working_queues() &&
                       (!partner || partner->has_working_queues());
  return static_cast<uint16_t>(
      std::min<size_t>({spreads ? workers : 1, most_default_queues, most,
                        partner ? std::max<size_t>(partner->info.max_tx_queues, 1) : most}));
}

}  // namespace

DpdkPort::DpdkPort(Device device, const std::optional<Device>& partner, const PortOptions& options,
                   size_t workers, Pools& pools)
    : device_(std::move(device)) {
  take_interface(options);
  choose_queues(partner, options, workers);
  configure(options);
  start(options, pools);
  begin(options);
}

void DpdkPort::begin(const PortOptions& options) {
  keeps_fcs_ = keeps_fcs(device_.id);
  if (options.receives) make_queues(options);
  tally_ = NicTally(counters_.emplace(device_.id, driver_).read().value_or(NicCounts{}));
  if (rte_eth_stats before{}; rte_eth_stats_get(device_.id, &before) == 0) {
    send_errors_before_ = before.oerrors;
  }
}

void DpdkPort::take_interface(const PortOptions& options) {
  if (options.raw_fcs) {
    throw std::runtime_error(
        "no DPDK driver can send a chosen FCS: use -i INTERFACE, or --tx-fcs keep on a virtual "
        "port");
  }
  if (!device_.interface.empty()) interface_.emplace(device_.interface).restore_flags_at_end();
  if (interface_ && options.configure) interface_->configure(options.is_stopped);
  if (driver_.name == "net_af_packet") {
    const auto number = [&](std::string_view key, size_t otherwise) {
      const std::string value = device_.argument({key});
      return value.empty() ? otherwise : std::strtoul(value.c_str(), nullptr, 10);
    };
    af_packet_.emplace(device_.info.if_index, number("framesz", 2048), number("framecnt", 512));
  }
}

void DpdkPort::choose_queues(const std::optional<Device>& partner, const PortOptions& options,
                             size_t workers) {
  rx_queues_ = receive_queues(device_, partner, options, workers);
  could_use_more_cores_ = receive_queues(device_, partner, options, SIZE_MAX) > workers;
  if (options.forwards) {
    tx_queues_ = partner ? receive_queues(*partner, device_, options, workers) : rx_queues_;
  }
  if (driver_.fixed_queues || tx_queues_ > device_.info.max_tx_queues)
    tx_queues_ = device_.info.max_tx_queues;
}

void DpdkPort::find_longest_frame() noexcept {
  longest_frame_ = mtu_ + ethernet::header_size;
  if (af_packet_) longest_frame_ = std::min(longest_frame_, af_packet_->longest_sent());
  if (driver_.kind == Driver::Kind::software && driver_.name != "net_tap") {
    longest_frame_ = driver_.name == "net_pcap" ? RTE_ETHER_MAX_JUMBO_FRAME_LEN - 4 : UINT16_MAX;
  }
}

void DpdkPort::configure(const PortOptions& options) {
  const bool is_nic = driver_.kind == Driver::Kind::nic;
  if (options.mtu != 0 && !options.receives && (!is_nic || interface_)) {
    throw std::runtime_error(
        device_.name +
        ": --mtu is for a NIC that DPDK has to itself: use `ip link set` for an interface");
  }
  if (interface_) {
    mtu_ = interface_->mtu();
  } else if (is_nic) {
    largest_mtu_ =
        std::min<size_t>(device_.info.max_mtu, device_.info.max_rx_pktlen - untagged_overhead);
    const size_t most =
        std::min<size_t>(device_.info.max_mtu, device_.info.max_rx_pktlen - frame_overhead);
    mtu_ = options.mtu != 0 ? options.mtu : std::clamp<size_t>(most, RTE_ETHER_MTU, jumbo_mtu);
    if (options.mtu > largest_mtu_) {
      throw std::runtime_error(
          fmt::format("{}: its largest MTU is {}: lower --mtu", device_.name, largest_mtu_));
    }
  }
  find_longest_frame();

  // Whatever would alter a frame, such as taking off a VLAN tag or merging segments, stays off.
  rte_eth_conf configuration{};  // NOLINT(bugprone-invalid-enum-default-initialization): 0 is unset
  if (is_nic) configuration.rxmode.mtu = static_cast<uint32_t>(mtu_);
  const bool would_cut_frames = options.forwards && driver_.kept_fcs.strips_up_to != 0;
  if (options.receives && options.fcs != FcsPlace::absent && !would_cut_frames) {
    configuration.rxmode.offloads = device_.info.rx_offload_capa & RTE_ETH_RX_OFFLOAD_KEEP_CRC;
  }
  // With no MTU to size its buffers by, a port must chain them or drop what does not fit.
  if (!is_nic)
    configuration.rxmode.offloads |= device_.info.rx_offload_capa & RTE_ETH_RX_OFFLOAD_SCATTER;
  configuration.txmode.offloads = device_.info.tx_offload_capa & RTE_ETH_TX_OFFLOAD_MULTI_SEGS;
  // NICs hash a fragment by its addresses alone, so those of one datagram meet in one queue.
  const uint64_t hashed =
      device_.info.flow_type_rss_offloads & (RTE_ETH_RSS_IP | RTE_ETH_RSS_TCP | RTE_ETH_RSS_UDP);
  if (rx_queues_ > 1 && hashed != 0) {
    configuration.rxmode.mq_mode = RTE_ETH_MQ_RX_RSS;
    configuration.rx_adv_conf.rss_conf.rss_hf = hashed;
  }
  device_.require(rte_eth_dev_configure(device_.id, rx_queues_, tx_queues_, &configuration),
                  "configure it");
  device_.require(rte_eth_dev_adjust_nb_rx_tx_desc(device_.id, &rx_descriptors_, &tx_descriptors_),
                  "size its rings");
}

void DpdkPort::start(const PortOptions& options, Pools& pools) {
  // A NIC that scatters a frame may lose its FCS, so one buffer holds the longest.
  size_t room = driver_.kind == Driver::Kind::nic ? mtu_ + frame_overhead : 0;
  // Not for every driver, since the length fields of some cannot hold 16,384.
  if (driver_.is_known_nic() && driver_.kept_fcs.largest_power != 0) {
    room = std::max<size_t>(room,
                            std::min<size_t>(std::bit_ceil(room), driver_.kept_fcs.largest_power));
  }
  if (af_packet_) room = af_packet_->slot_size();
  room = std::clamp<size_t>(round_up(room, 1024), RTE_MBUF_DEFAULT_DATAROOM, 63 * 1024);
  // The last term is for a burst of the longest frames that a software port can chain.
  const size_t count = rx_queues_ * (rx_descriptors_ + 2 * pool_cache_size) +
                       tx_queues_ * tx_descriptors_ + burst_size * (1 + UINT16_MAX / room);
  const int socket = rte_eth_dev_socket_id(device_.id);
  pool_ = pools.of(device_.id, std::max(count, (options.buffer_mib << 20) / room), room, socket);

  for (uint16_t queue = 0; queue < rx_queues_; ++queue) {
    device_.require(
        rte_eth_rx_queue_setup(device_.id, queue, rx_descriptors_, socket, nullptr, pool_),
        driver_.name == "net_pcap" ? "set up a receive queue; infinite_rx needs a --buffer of "
                                     "2 KiB for each frame of its file"
                                   : "set up a receive queue");
  }
  for (uint16_t queue = 0; queue < tx_queues_; ++queue) {
    device_.require(rte_eth_tx_queue_setup(device_.id, queue, tx_descriptors_, socket, nullptr),
                    "set up a transmit queue");
  }
  const bool was_promiscuous = interface_ && interface_->has_flag(IFF_PROMISC);
  device_.require(rte_eth_dev_start(device_.id), "start it");
  running_.reset(&device_.id);
  if (options.receives || was_promiscuous) {
    open_filters(!interface_ || was_promiscuous || options.promiscuous || options.forwards);
  }

  // A link takes seconds to negotiate.
  for (const uint64_t deadline = now_ns() + 5 * second;
       !device_.link_is_up() && now_ns() < deadline && !says_stop(options.is_stopped);) {
    sleep_ns(50 * millisecond);
  }
}

void DpdkPort::open_filters(bool promiscuous) {
  promiscuous_ = promiscuous && rte_eth_promiscuous_enable(device_.id) == 0;
  admits_bad_frames_ = driver_.can_admit_bad_frames() && admit_bad_frames(device_.id);
}

void DpdkPort::make_queues(const PortOptions& options) {
  DpdkQueue::Setup setup{
      .port = device_.id, .kept_fcs = driver_.kept_fcs, .capacity = rx_descriptors_};
  if (keeps_fcs_) setup.fcs = FcsPlace::sought;
  if (options.trusts_fcs) setup.fcs = keeps_fcs_ ? driver_.kept_fcs.place : FcsPlace::inside;
  if (driver_.kind == Driver::Kind::socket && interface_) {
    setup.interface = &interface_->ethtool();
    // Forwarding must know what to take off.
    if (options.forwards && interface_->abilities().shown().fcs) setup.fcs = FcsPlace::inside;
  }
  setup.fcs = options.fcs.value_or(setup.fcs);
  if (af_packet_) {
    setup.af_packet = &*af_packet_;
    setup.capacity = af_packet_->ring_frames();
  }
  for (; setup.queue < rx_queues_; ++setup.queue) {
    queues_.push_back(std::make_unique<DpdkQueue>(setup));
    queues_.back()->name =
        rx_queues_ == 1 ? device_.name : fmt::format("{}/{}", device_.name, setup.queue);
  }
}

}  // namespace wiresum::ports::dpdk
