#include <fmt/format.h>
#include <sys/socket.h>

#include <cstring>
#include <stdexcept>

#include "framers/link/ethernet.hpp"
#include "ports/kernel/interface.hpp"
#include "ports/pcap/pcap_queue.hpp"

namespace wiresum::ports::pcap {
namespace {

class PcapPort final : public Port {
 public:
  explicit PcapPort(const PortOptions& options)
      : interface_(options.name), promiscuous_(options.promiscuous) {
    if (options.configure) interface_.configure(options.is_stopped);
    if (options.sends) open_sender(options.raw_fcs);
    if (!options.receives) return;
    queues_.push_back(std::make_unique<PcapQueue>(options, Takes::inbound, interface_.ethtool()));
    if (options.outbound) {
      queues_.push_back(
          std::make_unique<PcapQueue>(options, Takes::outbound, interface_.ethtool()));
    }
  }

  PortStatus status() override {
    if (queues_.empty()) return interface_.link_status();
    PortStatus status = interface_.status(promiscuous_);
    uint64_t in_rings = 0;
    for (const auto& queue : queues_) in_rings += queue->overflowed();
    status.overflowed += in_rings;
    if (in_rings != 0) {
      status.advice.push_back(
          fmt::format("to lose fewer frames, give a larger --buffer{}",
                      interface_.abilities().driver.under_dpdk ? " or use --dpdk" : ""));
    }
    return status;
  }

  std::array<uint8_t, 6> address() const override { return interface_.address(); }

  std::vector<Queue*> queues() override {
    std::vector<Queue*> all;
    all.reserve(queues_.size());
    for (const auto& queue : queues_) all.push_back(queue.get());
    return all;
  }

  void forward_to(Port& /*other*/) override {
    throw std::invalid_argument("forwarding needs --dpdk");
  }

  size_t longest_frame() const noexcept override { return longest_frame_; }

  std::string how_to_send(size_t frame_size) const override {
    return interface_.how_to_send(frame_size);
  }

  // pcap_inject() would make a system call for each frame.
  size_t send(std::span<const wiresum_frame> frames) override {
    iovec parts[burst_size];
    mmsghdr messages[burst_size];
    for (size_t i = 0; i < frames.size(); ++i) {
      parts[i] = {const_cast<uint8_t*>(frames[i].data), frames[i].size};
      messages[i] = {.msg_hdr = {.msg_iov = &parts[i], .msg_iovlen = 1}};
    }
    const int sent = sendmmsg(pcap_fileno(sender_.get()), messages,
                              static_cast<unsigned>(frames.size()), MSG_DONTWAIT);
    if (sent >= 0) return sent;
    if (errno == ENOBUFS || errno == EAGAIN || errno == EINTR) return 0;
    throw std::runtime_error(interface_.name() + ": " + explain(errno, frames[0].size));
  }

 private:
  void open_sender(bool raw_fcs) {
    sender_ = open_handle(interface_.name(), Takes::nothing, false, size_t{1} << 19);
    if (pcap_datalink(sender_.get()) != DLT_EN10MB) {
      throw std::runtime_error(interface_.name() + ": it is not Ethernet: choose another");
    }
    longest_frame_ = interface_.mtu() + ethernet::header_size + (raw_fcs ? ethernet::fcs_size : 0);
    const int on = 1;
    if (raw_fcs &&
        setsockopt(pcap_fileno(sender_.get()), SOL_SOCKET, SO_NOFCS, &on, sizeof on) != 0) {
      throw std::runtime_error(interface_.name() + ": " + explain(EPROTONOSUPPORT, 0));
    }
  }

  std::string explain(int error, size_t frame_size) const {
    switch (error) {
      case EPROTONOSUPPORT:
        return "its driver cannot send a chosen FCS: use --tx-fcs keep on a virtual link, or a NIC "
               "whose driver can, such as e1000e, igb or ixgbe";
      case ENETDOWN:
        return fmt::format("it went down: bring it up with `ip link set {} up`", interface_.name());
      case EMSGSIZE: return how_to_send(frame_size);
      default:
        return fmt::format("cannot send ({}): look at it with `ip link`", std::strerror(error));
    }
  }

  KernelInterface interface_;
  bool promiscuous_;
  std::vector<std::unique_ptr<PcapQueue>> queues_;
  Handle sender_;
  size_t longest_frame_ = 0;
};

class PcapBackend final : public Backend {
 public:
  std::vector<PortSurvey> survey() override {
    std::vector<PortSurvey> all;
    for (const std::string& name : KernelInterface::names()) {
      try {
        all.push_back(KernelInterface(name).survey());
      } catch (const std::runtime_error&) {
        if (if_nametoindex(name.c_str()) != 0) throw;  // or else it has just been deleted
      }
    }
    return all;
  }

  std::unique_ptr<Port> open(const PortOptions& options) override {
    return std::make_unique<PcapPort>(options);
  }
  // Each queue waits on its own descriptor, so each needs a thread.
  size_t max_workers() const noexcept override { return SIZE_MAX; }
};

}  // namespace
}  // namespace wiresum::ports::pcap

std::unique_ptr<wiresum::ports::Backend> wiresum::ports::start_pcap() {
  return std::make_unique<pcap::PcapBackend>();
}
