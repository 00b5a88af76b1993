// Repair and rewriting. The file's size chooses the options.
#include "capture/record_copiers.hpp"
#include "fuzz/fuzz.hpp"
#include "inspect/repair/repair.hpp"

using namespace wiresum;

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const Bytes file(data, size);
  const auto parser = fuzz::parser_for(file);
  capture::Batch batch;
  try {
    if (parser) parser->parse(file, 0, batch);
  } catch (const capture::FormatError&) {
    return 0;
  }
  if (batch.frames.empty()) return 0;
  batch.raw = file.first(batch.consumed);

  const RepairPlan options{.correct_bits = size % 5 < 2,
                           .fcs = static_cast<RepairPlan::Fcs>(size % 3)};
  capture::RewriteOptions rewrite;
  if (options.fcs != RepairPlan::Fcs::keep)
    rewrite.ethernet_fcs = options.fcs == RepairPlan::Fcs::add ? 4 : 0;
  Repairer repairer({}, options);
  repairer.inspector().inspect(batch.frames);
  repairer.inspector().finish();
  std::vector<uint8_t> copy;
  capture::RecordCopier::for_format(parser->format(), rewrite)
      ->copy(batch, repairer.replacements(), copy);

  if (!rewrite.ethernet_fcs) {
    fuzz::require(copy.size() == batch.raw.size(), "the size stays");
    fuzz::require(repairer.repairs().frames_changed != 0 || std::ranges::equal(copy, batch.raw),
                  "no change goes unreported");
  }
  if (parser->format() == capture::Format::erf)
    return 0;  // too few records may be left to tell it by
  const fuzz::OwnedFrames reread = fuzz::frames_in(copy);
  fuzz::require(!reread.faulty && reread.frames.size() == batch.frames.size(), "no frame is lost");
  for (const auto& [number, replacement] : repairer.replacements()) {
    fuzz::require(reread.bytes[number - 1] == replacement.bytes, "a mended frame reads back");
  }
  return 0;
}
