// Makes valid frames, and damages them. The same seed gives the same bytes on every machine.
// Each object serves one thread at a time, and its constructor throws std::invalid_argument for
// options that cannot be met. One that has been moved from can only be assigned to or destroyed.
#pragma once

#include <wiresum/common.h>
#include <wiresum/frame.hpp>

#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace wiresum {

// Those of `wiresum generate`: see docs/generate.md.
struct TrafficOptions {
  unsigned version = 1;
  std::string protocol = "udp";  // such as "tcp" or "ppp/ipv6/gre/sctp"
  size_t size = 0;               // of a frame with its FCS; 0 is IMIX, a mix of three sizes
  uint64_t count = UINT64_MAX;   // on ATM, of PDUs
  size_t flows = 1;
  uint64_t seed = 1;
  // Frames have an FCS and say so, unless it is `absent`, or `automatic` for one that is
  // undeclared.
  FcsMode fcs = FcsMode::present;
  unsigned hdlc_fcs = 16;  // or 32 bits
  double pps = 100000;     // for the timestamps
  // As text. The defaults reach nobody.
  std::string src_mac{};
  std::string dst_mac{};
  std::string src_ip{};
  std::string dst_ip{};
};

// The names that a protocol may have, in a line for each layer.
WIRESUM_API std::string protocol_names();

class WIRESUM_API Traffic {
 public:
  explicit Traffic(const TrafficOptions& options = {});
  Traffic(Traffic&&) noexcept;
  Traffic& operator=(Traffic&&) noexcept;
  ~Traffic();

  // Its bytes are valid until the next call. Nothing once `count` have been given.
  std::optional<Frame> next();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

struct DamageOptions {
  unsigned version = 1;
  double rate = 1;  // the share of frames to apply the model to
  uint64_t seed = 1;
  bool refresh_fcs = false;  // compute the FCS anew after the damage, as a faulty switch does
};

// The forms that a model may have, such as "bits:N" and "ber:P", in a line for each.
WIRESUM_API std::string_view error_model_forms() noexcept;

class WIRESUM_API Damager {
 public:
  // `model` is such as "bits:2", "burst:40" or "ber:1e-5": see docs/detection-rates.md.
  explicit Damager(std::string_view model, const DamageOptions& options = {});
  Damager(Damager&&) noexcept;
  Damager& operator=(Damager&&) noexcept;
  ~Damager();

  // A damaged copy, whose bytes are valid until the next call; or nothing, if the frame was spared
  // or has no room for the damage. Only an FCS that the frame declares is taken for one, and
  // refreshed.
  std::optional<Frame> damage(const Frame& frame);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

struct Interval {
  double low = 0;
  double high = 1;
};

// Clopper and Pearson's two-sided 95% interval for a probability. It comes from the binomial
// distribution itself, so it holds for a handful of events or none, as the normal one does not.
// Throws std::invalid_argument if there are more events than trials.
WIRESUM_API Interval confidence_interval(uint64_t events, uint64_t trials);

}  // namespace wiresum
