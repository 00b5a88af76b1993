#include "inspect/walk/first_reading.hpp"

#include <new>

#include "inspect/walk/layers.hpp"

namespace wiresum {

void FirstReading::read(const Frame& next, const InspectorSettings& options,
                        bool expects_wrong_fcs) {
  frame = next;
  new (&link) LinkFrame(unwrap(frame, options.fcs, options.hdlc_fcs_size));  // a copy would stall
  is_read_ = !is_atm_with_header(link.medium);
  const auto walk_with = [&](Walk& with, Rulings* rulings) {
    with.fcs_only = options.fcs_only;
    with.payload_check = options.payload_check.get();
    with.start(frame, rulings);
    if (is_read_) walk_link(with, link);
  };
  walk_with(walk, nullptr);

  looks_damaged_ = expects_wrong_fcs && may_have_fcs(link.medium) && walk.sightings.size() == 1 &&
                   !walk.wanted_memory() && walk.sightings[0].signs.looks_damaged();
  if (!looks_damaged_) return;
  if (!with_wrong_fcs_) with_wrong_fcs_ = std::make_unique<WrongFcs>();
  with_wrong_fcs_->rulings.endings.assign(1, {.offset = walk.sightings[0].offset, .fcs_size = 4});
  walk_with(with_wrong_fcs_->walk, &with_wrong_fcs_->rulings);
}

Walk& FirstReading::start(const Frame& next, FcsMode mode) noexcept {
  frame = next;
  new (&link) LinkFrame(unwrap(frame, mode));
  is_read_ = true;
  looks_damaged_ = false;
  walk.start(frame);
  return walk;
}

Walk* FirstReading::under(const Rulings& rulings) noexcept {
  if (!is_read_ || walk.wanted_memory() || rulings.is_merged) return nullptr;
  if (looks_damaged_ && rulings.endings.front().is_just(4)) {
    return with_wrong_fcs_->walk.wanted_memory() ? nullptr : &with_wrong_fcs_->walk;
  }
  for (size_t i = 0; i < rulings.endings.size(); ++i) {
    const uint8_t taken = walk.sightings[i].taken_size;
    // It had to look under an FCS that is not right, whether asked to or not.
    if (!rulings.endings[i].is_just(taken) || (walk.fcs_only && taken == 0)) return nullptr;
  }
  return &walk;
}

}  // namespace wiresum
