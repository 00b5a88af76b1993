// What the pipeline and the sender need of a network port, whether libpcap or DPDK drives it.
// Every virtual call here is made once a burst at most.
#pragma once

#include <wiresum/common.h>

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "base/stop.hpp"
#include "inspect/fastpath/burst.hpp"

namespace wiresum::ports {

using fastpath::Burst;
using fastpath::burst_size;
inline constexpr size_t jumbo_mtu = 9000;

// Where a received frame's FCS lies.
enum class FcsPlace : uint8_t {
  undeclared,  // the port keeps none, so it is there only if it was sent as data
  sought,      // the port keeps it, and no frame has yet shown where
  inside,      // the last four bytes of the frame's length
  beyond,      // the four bytes after that length
  absent,
};

struct PortOptions {
  std::string name;  // with DPDK, also a port number, or empty for the only port
  bool receives = false;
  bool sends = false;
  bool forwards = false;
  std::string partner;   // the port that it forwards to and from, whose queues limit its own
  bool raw_fcs = false;  // the last four bytes sent are to be the FCS on the wire
  std::optional<FcsPlace> fcs;
  bool trusts_fcs = false;  // take it to be where the driver should leave it, without proof
  bool promiscuous = false;
  bool configure = false;   // set the kernel interface's features so that it hides the least
  uint64_t buffer_mib = 0;  // 0 chooses
  // libpcap
  bool outbound = false;
  // DPDK; 0 chooses
  uint64_t queues = 0;
  uint64_t mtu = 0;
  StopTest is_stopped;  // ends any wait for the link
};

enum class Sight : uint8_t { yes, no, if_sent_as_data, unknown };

constexpr Sight sight_of(bool shows) noexcept { return shows ? Sight::yes : Sight::no; }

// What a driver lets through, of the two things that a NIC normally hides.
struct Shows {
  bool fcs = false;
  bool bad_frames = false;
};

// Of one that shows something.
constexpr const char* to_words(Shows shows) noexcept {
  if (!shows.bad_frames) return "the FCS but no bad frames";
  return shows.fcs ? "the FCS and bad frames" : "bad frames without their FCS";
}

// What a port could show, as far as is known without opening it.
struct PortSurvey {
  std::string name;
  std::string driver;
  std::optional<bool> link_up;  // DPDK knows only once a port is started
  Sight can_show_fcs = Sight::unknown;
  Sight can_show_bad_frames = Sight::unknown;
  std::optional<uint64_t> nic_crc_errors;  // since its driver started
  std::string command;                     // that would show the most
  std::vector<std::string> advice;
};

// Counts start when the port is opened.
struct PortStatus {
  std::string name;
  std::string driver;
  bool link_up = false;
  Sight shows_fcs = Sight::unknown;
  Sight shows_bad_frames = Sight::unknown;
  FcsPlace fcs_place = FcsPlace::undeclared;
  uint64_t overflowed = 0;  // frames lost for want of room
  uint64_t rejected = 0;    // frames that the NIC discarded as faulty or too long
  bool loss_is_known = false;
  std::optional<uint64_t> nic_crc_errors;
  uint64_t nic_other_errors = 0;     // faulty frames that its driver does not classify
  std::vector<std::string> changes;  // that others have made to its settings, in order
  std::vector<std::string> advice;   // what the port hides, and what would change that
};

// A receive queue. Serves one thread.
class Queue {
 public:
  virtual ~Queue() = default;

  // Its frames are numbered on from the last, and valid until the burst is disposed of.
  // Never waits. Throws std::runtime_error if the port is gone.
  virtual Burst& receive() = 0;
  virtual void discard() noexcept = 0;
  // Sends on the frames whose bit is set, and discards the rest. Says how many were sent.
  virtual size_t forward(uint64_t /*chosen*/) noexcept {
    discard();
    return 0;
  }
  // Gives up the processor briefly, unless the queue is one to be polled.
  virtual void wait() noexcept {}
  // Asked after each receive() once the run has ended, at that time since the epoch: whether frames
  // that had come by then may still be waiting.
  virtual bool has_backlog(uint64_t end_ns) noexcept = 0;

  std::string name;
};

// Errors are std::runtime_error, and say what to do. The queues, send() and status() may each have
// a thread of their own.
class Port {
 public:
  virtual ~Port() = default;

  virtual PortStatus status() = 0;
  virtual std::array<uint8_t, 6> address() const = 0;
  virtual std::vector<Queue*> queues() = 0;
  // Where this port's queues forward to.
  virtual void forward_to(Port& other) = 0;

  // Of an untagged frame as send() takes it.
  virtual size_t longest_frame() const noexcept = 0;
  virtual std::string how_to_send(size_t frame_size) const = 0;
  // Takes the first so many of up to `burst_size` frames: none, while it is full.
  virtual size_t send(std::span<const wiresum_frame> frames) = 0;
  // Waits for what was taken to leave, and says how many of all those frames were lost instead.
  virtual uint64_t finish_sending() { return 0; }
};

// Where a frame's bytes are when it is received. A NIC writes them to memory, or with Intel's DDIO
// to the last level of cache, and never to the core's own.
enum class Cache : uint8_t { warm, cold };
#ifdef __x86_64__
inline constexpr bool can_flush_cache = true;
#else
inline constexpr bool can_flush_cache = false;
#endif

// Stands in for a NIC: puts a fixed set of frames on a loopback port, again and again, with no
// copy.
class Feeder {
 public:
  virtual ~Feeder() = default;
  // Says how many it added: 0 once after the last of the set. The port must be emptied in between.
  virtual size_t feed() = 0;
};

using NamedCounters = std::vector<std::pair<std::string, uint64_t>>;

// libpcap or DPDK. It must outlive what it makes.
class Backend {
 public:
  virtual ~Backend() = default;

  virtual std::vector<PortSurvey> survey() = 0;
  virtual std::unique_ptr<Port> open(const PortOptions& options) = 0;
  virtual size_t max_workers() const noexcept = 0;
  // Called on a worker's thread as it starts and ends.
  virtual void enter_worker(size_t /*index*/) noexcept {}
  virtual void leave_worker() noexcept {}
  virtual void publish(const NamedCounters& /*counters*/) {}
};

// Makes the calling thread that worker of the backend, for as long as it lives.
class Worker {
 public:
  Worker(Backend& backend, size_t index) noexcept : backend_(backend) {
    backend.enter_worker(index);
  }
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  ~Worker() { backend_.leave_worker(); }

 private:
  Backend& backend_;
};

class DpdkBackend : public Backend {
 public:
  virtual std::unique_ptr<Feeder> feeder(Port& loopback, std::span<const Frame> frames,
                                         Cache cache) = 0;
};

std::unique_ptr<Backend> start_pcap();
// Once in a process. Pins the calling thread to the main lcore.
std::unique_ptr<DpdkBackend> start_dpdk(const std::vector<std::string>& eal_arguments);
// The EAL that the program has started, with its ports as the program has set them up.
std::unique_ptr<DpdkBackend> borrow_dpdk();

inline constexpr const char* no_dpdk_port_advice =
    "DPDK found no port: bind a NIC with `dpdk-devbind.py --bind=vfio-pci ADDRESS`, or check the "
    "--vdev after the --, which needs root if it names an interface";

inline std::string link_advice(const std::string& port) {
  return port +
         ": the link is down: check the cable and the other end, and that `ip link` shows it up";
}

// A VLAN tag does not count against the MTU.
inline bool fits(wiresum_frame frame, size_t longest) noexcept {
  return frame.size <= longest || (frame.size <= longest + 4 && be16(frame.data + 12) == 0x8100);
}

}  // namespace wiresum::ports
