#include <wiresum/capture.hpp>

#include <exception>

#include "base/concat.hpp"
#include "capture/file_name.hpp"
#include "capture/writer.hpp"
#include "framers/link/erf.hpp"

namespace wiresum {

class __attribute__((visibility("hidden"))) CaptureWriter::State {
 public:
  State(const std::string& path, FileFormat format)
      : path_(path),
        format_(capture::format_for(path, format, capture::Format::pcapng)),
        file_(path) {
    file_.refuse_terminal();
    if (format_ == capture::Format::pcapng) pcapng_.emplace(file_);
  }

  ~State() {
    if (!is_open_ || written_ == 0 || std::uncaught_exceptions() > exceptions_at_start_) return;
    try {
      close();
    } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): there is nobody to tell
    }
  }

  void write(const Frame& frame, std::string_view comment) {
    if (const char* why = refusal_of(frame, comment))
      throw std::invalid_argument(concat(path_, ": cannot write frame ", written_ + 1, ": ", why));
    begin_step();
    if (pcapng_) {
      pcapng_->write(frame, comment);
    } else if (format_ == capture::Format::erf) {
      file_.write(frame.bytes());
    } else {
      if (!pcap_) start_pcap(frame);
      pcap_->write(frame);
    }
    ++written_;
    is_open_ = true;
  }

  void close() {
    if (is_complete_) return;
    begin_step();
    if (pcapng_) pcapng_->finish();
    if (format_ == capture::Format::pcap && !pcap_) start_pcap({});
    file_.commit();
    is_complete_ = true;
  }

  void discard() noexcept { is_open_ = false; }

 private:
  // If the step fails, the file may end in part of a frame, and so stays closed.
  void begin_step() {
    if (!std::exchange(is_open_, false))
      throw std::runtime_error(path_ +
                               ": it has been closed or discarded, or a write to it has failed");
  }

  void start_pcap(const Frame& first) {
    first_ = first;
    pcap_.emplace(file_, first.link, first.declared_fcs);
  }

  const char* refusal_of(const Frame& frame, std::string_view comment) const noexcept {
    if (frame.size > capture::max_frame_size) return "it is over the limit of 4 MiB";
    if (comment.size() > UINT16_MAX) return "its comment is over the limit of 65,535 bytes";
    const unsigned fcs_size = frame.declared_fcs == Frame::fcs_unknown ? 0 : frame.declared_fcs;
    if (fcs_size > 15) return "no file can declare so long an FCS";
    if (pcapng_) return nullptr;
    // They can decide a verdict.
    if ((frame.flags & ~Frame::unselected) != 0)
      return "only pcapng holds its flags: write that, or clear them";
    if (!comment.empty()) return "only pcapng holds comments";
    if (format_ == capture::Format::erf) {
      const bool is_record = frame.link == LinkType::erf && frame.size >= erf::header_size &&
                             be16(frame.data + erf::record_length_offset) == frame.size;
      return is_record ? nullptr : "it is no whole ERF record: write pcapng";
    }
    if (frame.link == LinkType::atm_cell) return "only pcapng holds bare ATM cells";
    if (fcs_size % 2 != 0) return "only pcapng can declare an FCS of an odd size";
    if (frame.time_ns / 1'000'000'000 > UINT32_MAX) return "only pcapng holds a time after 2106";
    if (pcap_ && (frame.link != first_.link || frame.declared_fcs != first_.declared_fcs))
      return "its link type or FCS is not that of the first: write pcapng";
    return nullptr;
  }

  std::string path_;
  capture::Format format_;
  capture::OutputFile file_;
  std::optional<capture::PcapWriter> pcap_;
  std::optional<capture::PcapngWriter> pcapng_;
  Frame first_;
  uint64_t written_ = 0;
  bool is_open_ = true;
  bool is_complete_ = false;
  int exceptions_at_start_ = std::uncaught_exceptions();
};

CaptureWriter::CaptureWriter(const std::string& path, FileFormat format)
    : state_(std::make_unique<State>(path, format)) {}
CaptureWriter::CaptureWriter(CaptureWriter&&) noexcept = default;
CaptureWriter& CaptureWriter::operator=(CaptureWriter&&) noexcept = default;
CaptureWriter::~CaptureWriter() = default;

void CaptureWriter::write(const Frame& frame, std::string_view comment) {
  state_->write(frame, comment);
}

void CaptureWriter::close() { state_->close(); }
void CaptureWriter::discard() noexcept { state_->discard(); }

}  // namespace wiresum
