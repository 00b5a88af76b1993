// Damages a raw stream, which it takes in blocks as if they were frames.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "faults/frame_damager.hpp"

namespace wiresum {

struct StreamLayout {
  size_t block_size = 1024;
  BitOrder order = BitOrder::lsb_first;
  bool atm_cells = false;  // the blocks are the 53-byte cells, wherever the first begins
};

struct StreamBlock {
  uint64_t number;       // from 1; 0 for what precedes the first cell
  uint64_t offset;       // in the undamaged stream
  Bytes bytes;           // as they are to be written
  const Damage* damage;  // null if they are as they were
};

class StreamDamager {
 public:
  using Output = std::function<void(const StreamBlock&)>;

  // Throws std::invalid_argument if a block has no room for the damage.
  StreamDamager(const DamagePlan& options, const StreamLayout& layout, Output output);

  // The pieces may be of any size.
  void feed(Bytes piece);
  void finish();

 private:
  void drain(bool at_end);
  void pass(Bytes block);
  bool loses(Bytes cell, bool chosen);

  DamagePlan options_;
  StreamLayout layout_;
  Output output_;
  Injector injector_;
  bool aligned_;
  uint64_t blocks_ = 0;
  uint64_t offset_ = 0;
  uint64_t cells_to_lose_ = 0;
  std::vector<uint8_t> pending_;
  std::vector<uint8_t> previous_;
  std::vector<uint8_t> damaged_;
};

}  // namespace wiresum
