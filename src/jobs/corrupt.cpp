#include "jobs/corrupt.hpp"

namespace wiresum::jobs {
namespace {

class Corrupter : public FrameEditor {
 public:
  Corrupter(const DamagePlan& damage, FcsMode fcs,
            const std::function<void(const DamagedFrame&)>& on_damage)
      : FrameEditor({.fcs = fcs, .fcs_only = true, .observe_all = true}),
        damager(damage),
        on_damage_(on_damage) {}

  FrameDamager damager;
  uint64_t damaged = 0;
  uint64_t resealed = 0;

 private:
  void edit(const InspectedFrame& inspected) override {
    const DamagedFrame* result = damager.damage(inspected.frame, inspected.fcs_size);
    if (result == nullptr) return;
    replace(result->frame);
    ++damaged;
    if (result->new_fcs) ++resealed;
    on_damage_(*result);
  }

  const std::function<void(const DamagedFrame&)>& on_damage_;
};

}  // namespace

Corruption corrupt_capture(capture::Reader& reader, capture::OutputFile& out,
                           const DamagePlan& damage, FcsMode fcs,
                           const std::function<void(const DamagedFrame&)>& on_damage,
                           const std::function<void(uint64_t)>& after_each_piece) {
  Corrupter corrupter(damage, fcs, on_damage);
  const uint64_t& frames = corrupter.tally().frames;
  capture::rewrite(reader, corrupter, &out,
                   {.resizes = damage.model.changes_size(),
                    .after_each_batch = [&] { after_each_piece(frames); }});
  if (frames != 0) damage.model.require_room(corrupter.damager.most_bits(), "the longest frame");
  return {frames, corrupter.damaged, corrupter.damager.too_short(),
          damage.refresh_fcs ? corrupter.damaged - corrupter.resealed : 0};
}

Corruption corrupt_stream(const std::string& path, const StopTest& is_stopped,
                          capture::OutputFile& out, const DamagePlan& damage,
                          const StreamLayout& layout, const StreamDamager::Output& on_damage,
                          const std::function<void(uint64_t)>& after_each_piece) {
  Corruption done;
  StreamDamager damager(damage, layout, [&](const StreamBlock& block) {
    out.write(block.bytes);
    done.frames = block.number;
    if (block.damage == nullptr) return;
    ++done.damaged;
    on_damage(block);
  });
  std::optional<capture::Input> input;
  std::vector<uint8_t> piece(capture::Reader::piece_size);
  const auto next_piece = [&] {
    try {
      if (!input) input.emplace(path, is_stopped);
      return Bytes(piece).first(input->read(piece));
    } catch (const std::runtime_error& error) {
      throw std::runtime_error(path + ": " + error.what());
    }
  };
  for (Bytes bytes = next_piece(); !bytes.empty(); bytes = next_piece()) {
    damager.feed(bytes);
    after_each_piece(done.frames);
  }
  damager.finish();
  return done;
}

}  // namespace wiresum::jobs
