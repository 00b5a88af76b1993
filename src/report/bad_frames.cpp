#include "report/bad_frames.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "capture/file_kind.hpp"
#include "capture/pcapng_format.hpp"
#include "capture/reader.hpp"
#include "inspect/blame.hpp"
#include "report/finding_text.hpp"
#include "report/text.hpp"

namespace wiresum::report {
namespace {

namespace pcapng = capture::pcapng;

// "SOURCE, frame N; FAILURE; FAILURE"
constexpr std::string_view after_source = ", frame ";

std::string_view option_text(const pcapng::Block& block, size_t offset, uint16_t wanted) {
  std::string_view text;
  block.for_each_option(offset, [&](uint16_t code, size_t at, size_t size) {
    if (code == wanted) text = {reinterpret_cast<const char*>(block.data + at), size};
  });
  return text;
}

bool is_ours(const pcapng::Block& block) {
  if (block.type() == pcapng::section_header) {
    return option_text(block, pcapng::section_options_offset, pcapng::shb_userappl) == "wiresum";
  }
  if (block.type() != pcapng::enhanced_packet) return block.type() == pcapng::interface_description;
  const size_t options =
      pcapng::packet_data_offset + round_up(block.u32(pcapng::packet_size_offset), 4);
  return option_text(block, options, pcapng::comment).find(after_source) != std::string_view::npos;
}

// `generate` signs its files too, but comments on no frame.
bool holds_only_bad_frames(const std::string& path) {
  if (!capture::pcapng_parser(capture::Input(path).peek(4))) return false;
  capture::Reader reader(path);
  std::endian order = std::endian::little;
  for (capture::Batch batch; reader.read(batch);) {
    for (size_t at = 0; at < batch.raw.size();) {
      const pcapng::Block block = pcapng::block_at(&batch.raw[at], order);
      if (!is_ours(block)) return false;
      at += block.size();
    }
  }
  return true;
}

bool may_replace(const std::string& path, BadFrames::Replaces replaces) {
  std::error_code unreadable;
  if (replaces == BadFrames::Replaces::anything || path == "-" ||
      !std::filesystem::is_regular_file(path, unreadable) ||
      std::filesystem::is_empty(path, unreadable)) {
    return true;
  }
  try {
    if (capture::is_text(capture::Input(path).peek(512))) {
      return replaces == BadFrames::Replaces::text;
    }
    return holds_only_bad_frames(path);
  } catch (const std::runtime_error&) {
    return false;
  }
}

}  // namespace

BadFrames::BadFrames(const std::string& path, const std::vector<std::string>& inputs,
                     Replaces replaces)
    : file_(path, inputs), writer_(file_) {
  if (may_replace(path, replaces)) return;
  throw std::runtime_error(path +
                           ": --write-bad would replace it, but did not write it: name a new file "
                           "after --write-bad, or add --force");
}

void BadFrames::write(const std::string& source, const InspectedFrame& failed) {
  std::string comment = fmt::format("{}{}{}", printable(source), after_source, failed.frame.number);
  for (const WalkFinding& finding : failed.findings) {
    if (fails_the_run(finding.status) && comment.size() < 1000) comment += "; " + describe(finding);
  }
  // Among bad frames alone there is no evidence of an FCS, so the file must declare it. One that
  // is not at the frame's end, or that a radio header denies, cannot be declared, so the frame is
  // marked instead.
  Frame frame = failed.frame;
  frame.declared_fcs = failed.fcs_size;
  const WalkFinding& failure = outermost_failure(failed);
  const bool is_declarable =
      &failure == failed.findings.data() && unwrap(frame).claim == FcsClaim::declared;
  if (is_frame_fcs(failure.check) && !is_declarable) {
    frame.flags |= Frame::marked_damaged;
  }
  writer_.write(frame, comment);
}

void BadFrames::commit() {
  writer_.finish();
  file_.commit();
}

}  // namespace wiresum::report
