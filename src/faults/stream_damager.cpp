#include "faults/stream_damager.hpp"

#include <wiresum/atm.hpp>

#include "codes/spelling.hpp"

namespace wiresum {
namespace {

constexpr size_t alignment_window = 32 * atm::cell_size;

// The offset at which the most HECs are right.
size_t first_cell_offset(Bytes stream) {
  std::array<size_t, atm::cell_size> right{};
  for (size_t at = 0; at + atm::header_size <= std::min(stream.size(), alignment_window); ++at) {
    if (atm::hec(stream.subspan(at).first<4>()) == stream[at + 4]) ++right[at % atm::cell_size];
  }
  return static_cast<size_t>(std::ranges::max_element(right) - right.begin());
}

bool loses_whole_cells(const ErrorModel& model, const StreamLayout& layout) {
  return layout.atm_cells &&
         (model.kind == ErrorModel::Kind::cell_loss || model.kind == ErrorModel::Kind::cell_splice);
}

}  // namespace

StreamDamager::StreamDamager(const DamagePlan& options, const StreamLayout& layout, Output output)
    : options_(options),
      layout_(layout),
      output_(std::move(output)),
      injector_(options.model),
      aligned_(!layout.atm_cells) {
  if (options.model.kind == ErrorModel::Kind::storms)
    refuse("storms need timestamps, and a raw stream has none: try gilbert");
  if (layout.atm_cells) layout_ = {atm::cell_size, BitOrder::msb_first, true};
  if (!loses_whole_cells(options.model, layout)) {
    options.model.require_room(8 * layout_.block_size, layout.atm_cells ? "a cell" : "a block");
  }
}

void StreamDamager::feed(Bytes piece) {
  pending_.insert(pending_.end(), piece.begin(), piece.end());
  drain(false);
}

void StreamDamager::finish() { drain(true); }

void StreamDamager::drain(bool at_end) {
  Bytes rest = pending_;
  if (!aligned_) {
    if (rest.size() < alignment_window && !at_end) return;
    aligned_ = true;
    offset_ = first_cell_offset(rest);
    output_({0, 0, rest.first(offset_), nullptr});
    rest = rest.subspan(offset_);
  }
  while (rest.size() >= (at_end ? 1 : layout_.block_size)) {
    const Bytes block = rest.first(std::min(rest.size(), layout_.block_size));
    pass(block);
    offset_ += block.size();
    rest = rest.subspan(block.size());
  }
  pending_.erase(pending_.begin(), pending_.end() - std::ssize(rest));
}

// Two PDUs are spliced when the cell that ends the first is lost.
bool StreamDamager::loses(Bytes cell, bool chosen) {
  if (cell.size() != atm::cell_size) return false;
  if (options_.model.kind == ErrorModel::Kind::cell_splice) {
    return chosen && atm::parse_header(cell.first<4>()).ends_aal5_pdu();
  }
  if (chosen && cells_to_lose_ == 0) cells_to_lose_ = options_.model.count;
  if (cells_to_lose_ == 0) return false;
  --cells_to_lose_;
  return true;
}

void StreamDamager::pass(Bytes block) {
  Random random(options_.seed, ++blocks_);
  const bool chosen = random.chance(options_.rate);
  Damage damage;
  if (loses_whole_cells(options_.model, layout_)) {
    if (loses(block, chosen)) damage.edits.push_back({0, {block.begin(), block.end()}});
  } else if (chosen) {
    const auto bits = static_cast<uint32_t>(8 * block.size());
    damage = injector_.draw(random, block, bits, layout_.order, previous_);
  }
  previous_.assign(block.begin(), block.end());
  if (damage.empty()) return output_({blocks_, offset_, block, nullptr});
  damaged_ = previous_;
  damage.apply(damaged_);
  output_({blocks_, offset_, damaged_, &damage});
}

}  // namespace wiresum
