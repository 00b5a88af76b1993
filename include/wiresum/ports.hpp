// The jobs on network ports: `live`, `replay`, `ports` and `bench`. See job.hpp and docs/live.md.
//
// A port is a Linux interface, used through libpcap. With the `dpdk` option it is a DPDK port, by
// name or number, or "" for the only one.
#pragma once

#include <wiresum/audit.hpp>

namespace wiresum {

// DPDK's environment, the EAL. Copies share it. Each of its ports serves one job at a time. DPDK
// logs its own complaints to standard error.
class WIRESUM_API Dpdk {
 public:
  struct State;

  // The first job starts the EAL with these arguments, and the last copy cleans it up. DPDK allows
  // that once in a process, and pins the thread that does it to the main lcore. The jobs configure,
  // start and stop their ports.
  explicit Dpdk(std::vector<std::string> eal_arguments);
  // For a program that has called rte_eal_init() itself, and links DPDK's shared libraries. The
  // jobs use its ports as it has configured and started them, and leave them running. Meanwhile it
  // must not poll a port that `live` has, or send on queue 0 of one that `replay` has. Workers run
  // on the processors of lcores that are idle, or else on that of the main one.
  static Dpdk borrow();
  Dpdk(const Dpdk&) = default;
  Dpdk& operator=(const Dpdk&) = default;

  State& state() const noexcept { return *state_; }

 private:
  std::shared_ptr<State> state_;
};

// Where a DPDK driver leaves the FCS: within the frame's length, or after it.
enum class FcsPosition : uint8_t { automatic, inside, beyond };

struct LiveOptions {
  unsigned version = 1;
  std::optional<Dpdk> dpdk{};
  uint64_t count = 0;   // stop after so many frames
  double duration = 0;  // or seconds
  // As in InspectorOptions.
  FcsMode fcs = FcsMode::automatic;
  bool fcs_only = false;
  uint32_t mtu = 0;  // also the MTU to give a DPDK NIC
  std::string payload_check{};
  bool all = false;

  std::string filter{};
  bool promiscuous = false;
  bool configure = false;  // make the interface show all that it can, until the job ends
  uint32_t buffer = 0;     // MiB for received frames; 0 chooses
  bool outbound = false;   // libpcap: also check what this host sends
  // DPDK only.
  unsigned queues = 0;
  FcsPosition fcs_position = FcsPosition::automatic;
  std::string forward{};  // pass sound frames to and from this second port

  std::string prometheus{};  // keep the counters in this file
  // As in AuditOptions.
  std::string write_bad{};
  bool force = false;
  std::string html{};
  size_t top = 0;

  // `on_frame` and `on_lines` get copies of the frames, and run on no queue's thread. A queue waits
  // for them only once it has 2 MiB of frames to report.
  Inspector::Callback on_frame{};
  LineFormat line_format = LineFormat::jsonl;
  OnLines on_lines{};
  OnNotice on_notice{};
  OnProgress on_progress{};  // once it is listening, and then twenty times a second
  ShouldStop should_stop{};
};

class WIRESUM_API LiveReport : public Report {
 public:
  // The error when whatever reads an output has had enough, as `head` does.
  static constexpr std::string_view closed_pipe = "the output's pipe was closed";

  explicit LiveReport(const Report& report) noexcept : Report(report) {}

  double seconds() const noexcept;
  // Frames that arrived and were never inspected. Nothing if the driver does not count them all.
  std::optional<uint64_t> dropped() const noexcept;
  std::optional<uint64_t> nic_crc_errors() const noexcept;
  // If not, finding none does not show that the link is clean.
  bool shows_bad_frames() const noexcept;
  // False if there is an error, or the link went down or was never up.
  bool is_complete() const noexcept;
  // What else has gone unchecked, a sentence each. The report's text has these too.
  std::vector<std::string> losses() const;
};

// Checks the frames that arrive, until `count`, `duration` or `should_stop` ends it.
WIRESUM_API LiveReport live(const std::string& port, const LiveOptions& options = {});

// What is done with a captured FCS: taken off, since the NIC adds its own; sent as data, for a
// virtual link; or sent as the frame's real FCS, right or wrong.
enum class TxFcs : uint8_t { strip, keep, raw };

struct ReplayOptions {
  unsigned version = 1;
  std::optional<Dpdk> dpdk{};
  // The pace is the captured one, unless one of these four is set.
  double speed = 0;  // times that
  double pps = 0;
  double mbps = 0;
  bool top_speed = false;
  uint64_t loop = 1;  // passes; 0 is until stopped
  double duration = 0;

  FcsMode fcs = FcsMode::automatic;
  TxFcs tx_fcs = TxFcs::strip;
  uint32_t mtu = 0;  // to give a DPDK NIC
  // Damage the frames, as corrupt() does.
  std::string model{};
  double rate = 1;
  uint64_t seed = 1;
  bool refresh_fcs = false;
  std::string log{};

  OnProgress on_progress{};  // once the port is ready, and then ten times a second
  ShouldStop should_stop{};
};

class WIRESUM_API ReplayReport {
 public:
  struct State;
  explicit ReplayReport(std::shared_ptr<const State> state) noexcept : state_(std::move(state)) {}
  ReplayReport(const ReplayReport&) = default;
  ReplayReport& operator=(const ReplayReport&) = default;

  uint64_t frames() const noexcept;  // that were sent
  uint64_t bytes() const noexcept;
  double seconds() const noexcept;
  uint64_t damaged_frames() const noexcept;
  uint64_t not_sent() const noexcept;
  std::vector<std::string> omissions() const;  // why they were not, a sentence for each reason
  std::vector<std::string> errors() const;     // why it broke off
  std::string text() const;
  std::string json() const;

 private:
  std::shared_ptr<const State> state_;
};

// Sends a capture's frames.
WIRESUM_API ReplayReport replay(const std::string& input, const std::string& port,
                                const ReplayOptions& options = {});

struct PortAbilities {
  std::string name;
  std::string driver;
  bool is_dpdk = false;
  std::optional<bool> can_show_fcs;  // nothing if that is unknown, or up to the sender
  std::optional<bool> can_show_bad_frames;
  std::optional<uint64_t> nic_crc_errors;
};

class WIRESUM_API PortsReport {
 public:
  struct State;
  explicit PortsReport(std::shared_ptr<const State> state) noexcept : state_(std::move(state)) {}
  PortsReport(const PortsReport&) = default;
  PortsReport& operator=(const PortsReport&) = default;

  Rows<PortAbilities> ports() const noexcept;
  std::string text() const;
  std::string json() const;

 private:
  std::shared_ptr<const State> state_;
};

// This machine's interfaces, and with `dpdk` its ports too. It changes nothing and sends nothing.
WIRESUM_API PortsReport list_ports(const std::optional<Dpdk>& dpdk = {});

struct BenchOptions {
  unsigned version = 2;
  // With no ports it starts an EAL of its own, and times the pipeline on a ring port. With two, it
  // floods the link between them to find the highest rate without loss.
  std::string from{};
  std::string to{};
  std::optional<Dpdk> dpdk{};
  std::vector<size_t> sizes{};   // where 0 is IMIX; none for RFC 2544's, 68 and IMIX
  std::string protocol = "udp";  // or "vlan", "qinq", "mpls", "gre", "vxlan", "gtp" or "roce"
  double bad = 0.001;            // the share of frames on the ring that are damaged
  double duration = 0;           // seconds for each row or trial; 0 chooses
  uint64_t seed = 1;

  OnLines on_lines{};  // the table, as it is measured
  ShouldStop should_stop{};

  // Since version 2.
  size_t flows = 64;
  // On the ring only. The model, such as "bits:1", is applied to the share `bad` of the frames.
  std::string model{};
  unsigned cores = 1;  // each with a ring port of its own; their rates are added
};

struct Speed {
  size_t size = 0;
  bool fcs_only = false;
  double frames_per_second = 0;
  double cold_frames_per_second = 0;  // with the frames out of cache; 0 if it was not measured
};

class WIRESUM_API BenchReport {
 public:
  struct State;
  explicit BenchReport(std::shared_ptr<const State> state) noexcept : state_(std::move(state)) {}
  BenchReport(const BenchReport&) = default;
  BenchReport& operator=(const BenchReport&) = default;

  Rows<Speed> results() const noexcept;
  bool was_stopped() const noexcept;
  std::string json() const;

 private:
  std::shared_ptr<const State> state_;
};

WIRESUM_API BenchReport bench(const BenchOptions& options = {});

}  // namespace wiresum
