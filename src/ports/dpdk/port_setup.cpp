// Takes a port from probed to running.
#include <dlfcn.h>
#include <rte_devargs.h>

#include "framers/link/ethernet.hpp"
#include "ports/clock.hpp"
#include "ports/dpdk/dpdk_port.hpp"
#include "ports/dpdk/keeps_fcs.hpp"

namespace wiresum::ports::dpdk {
namespace {

constexpr size_t most_default_queues = 16;
constexpr size_t jumbo_mtu = 9000;
constexpr size_t frame_overhead = ethernet::header_size + 2 * 4 + ethernet::fcs_size;  // two tags

// Only ixgbe has a switch for it. Its library is among those that the EAL has loaded, if at all.
bool admit_bad_frames(uint16_t id) noexcept {
  void* library = dlopen("librte_net_ixgbe.so." WIRESUM_DPDK_ABI, RTLD_NOW | RTLD_NOLOAD);
  void* function =
      dlsym(library != nullptr ? library : RTLD_DEFAULT, "rte_pmd_ixgbe_upd_fctrl_sbp");
  return function != nullptr && reinterpret_cast<int (*)(uint16_t, int)>(function)(id, 1) == 0;
}

// Of the first of `keys` that is among a device's arguments, as in "iface=eth0,qpairs=2".
std::string value_of(const std::string& arguments, std::initializer_list<std::string_view> keys) {
  for (const std::string_view key : keys) {
    const size_t found = ("," + arguments).find(fmt::format(",{}=", key));
    if (found == std::string::npos) continue;
    const size_t start = found + key.size() + 1;
    return arguments.substr(start, arguments.find(',', start) - start);
  }
  return {};
}

}  // namespace

std::string port_name(uint16_t id) {
  char name[RTE_ETH_NAME_MAX_LEN] = "";
  rte_eth_dev_get_name_by_port(id, name);
  return name;
}

DpdkPort::DpdkPort(uint16_t id, const PortOptions& options, size_t workers,
                   std::vector<Pool>& pools)
    : id_(id), name_(port_name(id)) {
  require(rte_eth_dev_info_get(id_, &info_), "read its abilities");
  driver_ = driver_named(info_.driver_name);
  if (options.raw_fcs) {
    throw std::runtime_error(
        "no DPDK driver can send a chosen FCS: use -i INTERFACE, or --tx-fcs keep on a virtual "
        "port");
  }
  find_interface(options);
  choose_queues(options, workers);
  configure(options);
  start(options, pools);
  if (options.receives) make_queues(options);

  for (const char* counter : crc_error_counters) {
    if (uint64_t found = 0; rte_eth_xstats_get_id_by_name(id_, counter, &found) == 0) {
      crc_counter_ = found;
    }
  }
  crc_errors_before_ = crc_errors().value_or(0);
  rte_eth_stats_get(id_, &before_);
}

void DpdkPort::require(int result, const char* action) const {
  if (result >= 0) return;
  throw std::runtime_error(fmt::format(
      "{}: cannot {} ({}): see DPDK's messages above, or add --log-level=pmd.*:debug after the --",
      name_, action, rte_strerror(-result)));
}

void DpdkPort::find_interface(const PortOptions& options) {
  const rte_devargs* given = rte_dev_devargs(info_.device);
  const std::string arguments = given != nullptr && given->args != nullptr ? given->args : "";
  std::string name;
  if (driver_.name == "net_pcap") {
    // It is no better than libpcap on an interface, though it is the driver for files too.
    name =
        value_of(arguments, {"iface", options.receives ? "rx_iface" : "tx_iface", "rx_iface_in"});
    if (!name.empty()) driver_.kind = Driver::Kind::socket;
  } else if (char found[IF_NAMESIZE]; driver_.kind != Driver::Kind::software &&
                                      if_indextoname(info_.if_index, found) != nullptr) {
    name = found;
  }
  if (!name.empty()) interface_.emplace(name).restore_flags_at_end();
  if (interface_ && options.configure) interface_->configure();
  if (driver_.name == "net_af_packet") {
    const auto number = [&](std::string_view key, size_t otherwise) {
      const std::string value = value_of(arguments, {key});
      return value.empty() ? otherwise : std::strtoul(value.c_str(), nullptr, 10);
    };
    af_packet_.emplace(info_.if_index, number("framesz", 2048), number("framecnt", 512));
  }
}

void DpdkPort::choose_queues(const PortOptions& options, size_t workers) {
  size_t wanted = options.queues;
  if (driver_.fixed_queues && options.receives) {
    if (wanted != 0 && wanted != info_.max_rx_queues) {
      throw std::runtime_error(
          fmt::format("{}: its --vdev arguments give it {} queues: change those, not --queues",
                      name_, info_.max_rx_queues));
    }
    wanted = info_.max_rx_queues;
  } else if (wanted == 0) {
    const bool spreads = options.receives && info_.flow_type_rss_offloads != 0;
    wanted = spreads ? std::min({workers, most_default_queues, size_t{info_.max_rx_queues}}) : 1;
  } else if (wanted > info_.max_rx_queues) {
    throw std::runtime_error(fmt::format("{}: it has only {} receive queues: lower --queues", name_,
                                         info_.max_rx_queues));
  }
  rx_queues_ = static_cast<uint16_t>(std::min<size_t>(wanted, info_.max_rx_queues));
  tx_queues_ = std::min<uint16_t>(options.forwards ? rx_queues_ : 1, info_.max_tx_queues);
  if (driver_.fixed_queues) tx_queues_ = info_.max_tx_queues;
}

void DpdkPort::configure(const PortOptions& options) {
  const bool is_nic = driver_.kind == Driver::Kind::nic;
  if (options.mtu != 0 && !options.receives && (!is_nic || interface_)) {
    throw std::runtime_error(
        name_ + ": --mtu is for a NIC that DPDK has to itself: use `ip link set` for an interface");
  }
  if (interface_) {
    mtu_ = interface_->mtu();
  } else if (is_nic) {
    const size_t most = std::min<size_t>(info_.max_mtu, info_.max_rx_pktlen - frame_overhead);
    mtu_ = options.mtu != 0 ? options.mtu : std::clamp<size_t>(most, RTE_ETHER_MTU, jumbo_mtu);
    if (mtu_ > info_.max_mtu) {
      throw std::runtime_error(
          fmt::format("{}: its largest MTU is {}: lower --mtu", name_, info_.max_mtu));
    }
  }
  longest_frame_ = mtu_ + ethernet::header_size;
  if (af_packet_) longest_frame_ = std::min(longest_frame_, af_packet_->longest_sent());
  if (driver_.kind == Driver::Kind::software && driver_.name != "net_tap") {
    longest_frame_ = driver_.name == "net_pcap" ? RTE_ETHER_MAX_JUMBO_FRAME_LEN - 4 : UINT16_MAX;
  }

  // Whatever would alter a frame, such as taking off a VLAN tag or merging segments, stays off.
  rte_eth_conf configuration{};  // NOLINT(bugprone-invalid-enum-default-initialization): 0 is unset
  if (is_nic) configuration.rxmode.mtu = static_cast<uint32_t>(mtu_);
  if (options.receives && options.fcs != FcsPlace::absent) {
    configuration.rxmode.offloads = info_.rx_offload_capa & RTE_ETH_RX_OFFLOAD_KEEP_CRC;
  }
  configuration.txmode.offloads = info_.tx_offload_capa & RTE_ETH_TX_OFFLOAD_MULTI_SEGS;
  // NICs hash a fragment by its addresses alone, so those of one datagram meet in one queue.
  const uint64_t hashed =
      info_.flow_type_rss_offloads & (RTE_ETH_RSS_IP | RTE_ETH_RSS_TCP | RTE_ETH_RSS_UDP);
  if (rx_queues_ > 1 && hashed != 0) {
    configuration.rxmode.mq_mode = RTE_ETH_MQ_RX_RSS;
    configuration.rx_adv_conf.rss_conf.rss_hf = hashed;
  }
  require(rte_eth_dev_configure(id_, rx_queues_, tx_queues_, &configuration), "configure it");
  require(rte_eth_dev_adjust_nb_rx_tx_desc(id_, &rx_descriptors_, &tx_descriptors_),
          "size its rings");
}

void DpdkPort::start(const PortOptions& options, std::vector<Pool>& pools) {
  // A NIC that scatters a frame may lose its FCS, so one buffer holds the longest.
  size_t room = driver_.kind == Driver::Kind::nic ? mtu_ + frame_overhead : 0;
  if (af_packet_) room = af_packet_->slot_size();
  room = std::clamp<size_t>(round_up(room, 1024), RTE_MBUF_DEFAULT_DATAROOM, 63 * 1024);
  // The last term is for a burst of the longest frames that a software port can chain.
  const size_t count = rx_queues_ * (rx_descriptors_ + 2 * pool_cache_size) +
                       tx_queues_ * tx_descriptors_ + burst_size * (1 + UINT16_MAX / room);
  const int socket = rte_eth_dev_socket_id(id_);
  pool_ =
      pools
          .emplace_back(make_pool(std::max(count, (options.buffer_mib << 20) / room), room, socket))
          .get();

  for (uint16_t queue = 0; queue < rx_queues_; ++queue) {
    require(rte_eth_rx_queue_setup(id_, queue, rx_descriptors_, socket, nullptr, pool_),
            driver_.name == "net_pcap" ? "set up a receive queue; infinite_rx needs a --buffer of "
                                         "2 KiB for each frame of its file"
                                       : "set up a receive queue");
  }
  for (uint16_t queue = 0; queue < tx_queues_; ++queue) {
    require(rte_eth_tx_queue_setup(id_, queue, tx_descriptors_, socket, nullptr),
            "set up a transmit queue");
  }
  const bool was_promiscuous = interface_ && interface_->has_flag(IFF_PROMISC);
  require(rte_eth_dev_start(id_), "start it");
  running_.reset(&id_);
  keeps_fcs_ = keeps_fcs(id_);
  if (options.receives || was_promiscuous) {
    open_filters(!interface_ || was_promiscuous || options.promiscuous || options.forwards);
  }

  // A link takes seconds to negotiate.
  rte_eth_link link{};
  for (const uint64_t deadline = now_ns() + 5 * second; now_ns() < deadline;) {
    if (rte_eth_link_get_nowait(id_, &link) != 0 || link.link_status == RTE_ETH_LINK_UP) break;
    sleep_ns(50 * millisecond);
  }
}

void DpdkPort::open_filters(bool promiscuous) {
  promiscuous_ = promiscuous && rte_eth_promiscuous_enable(id_) == 0;
  admits_bad_frames_ = driver_.name == "net_ixgbe" && admit_bad_frames(id_);
}

void DpdkPort::make_queues(const PortOptions& options) {
  DpdkQueue::Setup setup{
      .port = id_, .expected_fcs = driver_.kept_fcs, .capacity = rx_descriptors_};
  if (keeps_fcs_) setup.fcs = FcsPlace::sought;
  if (options.trusts_fcs) setup.fcs = keeps_fcs_ ? driver_.kept_fcs : FcsPlace::inside;
  // Forwarding must know what to take off.
  if (options.forwards && driver_.kind == Driver::Kind::socket && interface_ &&
      interface_->keeps_fcs()) {
    setup.fcs = FcsPlace::inside;
  }
  setup.fcs = options.fcs.value_or(setup.fcs);
  if (af_packet_) {
    setup.af_packet = &*af_packet_;
    setup.capacity = af_packet_->ring_frames();
  }
  for (; setup.queue < rx_queues_; ++setup.queue) {
    queues_.push_back(std::make_unique<DpdkQueue>(setup));
    queues_.back()->name = rx_queues_ == 1 ? name_ : fmt::format("{}/{}", name_, setup.queue);
  }
}

}  // namespace wiresum::ports::dpdk
