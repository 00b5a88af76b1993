// The jobs that check frames and report on them: `audit`, `merge` and `check`. See job.hpp.
#pragma once

#include <wiresum/check.hpp>
#include <wiresum/inspector.hpp>
#include <wiresum/job.hpp>
#include <wiresum/traffic.hpp>

#include <concepts>
#include <string>
#include <vector>

namespace wiresum {

// docs/health.md defines these. Later releases may add members at the end of both.
struct LinkHealth {
  uint64_t seconds = 0;  // in which a frame came
  uint64_t errored_seconds = 0;
  uint64_t severely_errored_seconds = 0;
  uint64_t episodes = 0;
  std::optional<double> bit_error_rate;  // nothing where it cannot be told, as without an FCS
  Interval bit_error_interval;           // if it can
};

struct AuditedFile {
  std::string path;
  uint64_t frames = 0;
  uint64_t bad_frames = 0;
  Conclusion conclusion{};
};

class WIRESUM_API Report : public Totals {
 public:
  struct State;
  Report(const Totals& totals, std::shared_ptr<const State> state) noexcept
      : Totals(totals), report_(std::move(state)) {}
  Report(const Report&) = default;
  Report& operator=(const Report&) = default;

  // Why an input was not read to its end, or an output not written. With any, it has not `passed`.
  std::vector<std::string> errors() const;
  Rows<AuditedFile> files() const noexcept;
  const LinkHealth& health() const noexcept;  // valid as long as the report

  // As the command gives them. The JSON has every figure.
  std::string text(bool colour = false) const;
  std::string json() const;
  std::string html() const;

 protected:
  std::shared_ptr<const State> report_;
};

// Of a listing, which has a line for each finding that fails, or with `all` for every finding.
enum class LineFormat : uint8_t { jsonl, csv, text };

struct AuditOptions {
  unsigned version = 1;
  // As in InspectorOptions.
  FcsMode fcs = FcsMode::automatic;
  unsigned hdlc_fcs = 0;
  bool nni = false;
  uint32_t mtu = 0;
  std::string payload_check{};
  bool all = false;

  std::string filter{};  // in tcpdump's syntax
  std::string link{};    // read the frames as this link type, such as "ethernet"
  uint32_t skip = 0;     // bytes before each frame
  unsigned threads = 0;  // 0 for one on each core, up to 8

  // Each file is a raw line of this kind. What is not set is found out.
  std::optional<LineCode> stream{};
  StreamForm stream_form = StreamForm::automatic;
  std::optional<BitOrder> bit_order{};
  std::optional<bool> nrzi{};
  std::optional<bool> scrambler{};
  std::optional<uint32_t> accm{};
  std::string column{};

  std::string write_bad{};  // save the frames that fail there, as pcapng
  bool force = false;       // even over a capture that was not saved so
  std::string html{};       // write the report there, as a page
  size_t top = 0;           // senders and files in the report; 0 for as many as suit its form

  Inspector::Callback on_frame{};
  LineFormat line_format = LineFormat::jsonl;
  OnLines on_lines{};
  OnNotice on_notice{};
  OnProgress on_progress{};
  ShouldStop should_stop{};  // the report is then of the frames so far, and has an error
};

// Checks every frame of these files, and of the captures in these folders. One that cannot be read
// is among the report's errors, and stops no other.
WIRESUM_API Report audit(const std::vector<std::string>& paths, const AuditOptions& options = {});
template <std::convertible_to<std::string> Path>
Report audit(const Path& path, const AuditOptions& options = {}) {
  return audit(std::vector<std::string>{path}, options);
}

struct MergeOptions {
  unsigned version = 1;
  std::string html{};
  size_t top = 0;
  OnNotice on_notice{};
};

// Adds up the files in which Report::json() has been saved, by this release or an earlier one.
WIRESUM_API Report merge(const std::vector<std::string>& paths, const MergeOptions& options = {});

struct CheckOptions {
  unsigned version = 1;
  PastedLink link = PastedLink::automatic;
  FcsMode fcs = FcsMode::automatic;
  unsigned hdlc_fcs = 0;
  std::string column{};
  std::string input = "text";  // its name in the report
  bool all = false;
  LineFormat line_format = LineFormat::jsonl;
  OnLines on_lines{};
  OnNotice on_notice{};
};

// Checks frames that are written as text, as check_frames() does. The report's text goes through
// each frame field by field.
WIRESUM_API Report check_text(std::string_view text, const CheckOptions& options = {});

}  // namespace wiresum
