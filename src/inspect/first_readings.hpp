// All that can be learnt from some frames with no memory of any others, and so on any thread.
#pragma once

#include <deque>
#include <vector>

#include "inspect/health/plain_counts.hpp"
#include "inspect/walk/outline.hpp"
#include "inspect/walk/walk.hpp"

namespace wiresum {

// A walk that takes its frame for what it shows by itself.
class FirstReading {
 public:
  LinkFrame link;
  Walk walk;

  void read(const Frame& frame, const InspectorSettings& options, bool expects_wrong_fcs);
  // The walk that the rulings would give, if it has been done. They follow the walk's sightings.
  Walk* under(const Rulings& rulings) noexcept;

 private:
  // A frame that looks to have a wrong FCS is also walked as having one, ahead of that ruling.
  struct WrongFcs {
    Rulings rulings;
    Walk walk;
  };

  std::unique_ptr<WrongFcs> with_wrong_fcs_;
  bool looks_damaged_ = false;
  bool is_read_ = false;  // an ATM cell is not: it means nothing without those before it
};

// An outline of each plain frame, and a first reading of each of the others.
class FirstReadings {
 public:
  // The frames are borrowed until the inspector has taken these readings.
  void read(std::span<const Frame> frames, const InspectorSettings& options);
  // Whether damaged frames are likely to be ruled to have an FCS. It changes only the speed.
  void expect_wrong_fcs(bool expects) noexcept { expects_wrong_fcs_ = expects; }

  std::span<const Frame> frames() const noexcept { return frames_; }
  const Outline* outlines() const noexcept { return outlines_.data(); }
  const TunnelledFrame* tunnelled() const noexcept { return tunnelled_.data(); }
  // Of all the plain frames that have been read. Null, and false, unless the health is kept.
  const std::shared_ptr<PlainCounts>& plain_counts() const noexcept { return plain_counts_; }
  bool times_are_in_order() const noexcept { return times_are_in_order_; }
  // Of the next frame that is not plain. Null for one that is yet to be read.
  FirstReading* next() noexcept { return taken_ < used_ ? &readings_[taken_++] : nullptr; }

 private:
  // Bounds the memory for a piece of a file that holds very many small frames.
  static constexpr size_t most_readings = 2048;

  std::span<const Frame> frames_;
  std::vector<Outline> outlines_;
  std::vector<TunnelledFrame> tunnelled_;
  std::deque<FirstReading> readings_;  // kept from call to call, with their room
  std::shared_ptr<PlainCounts> plain_counts_;
  bool times_are_in_order_ = false;
  bool expects_wrong_fcs_ = true;
  size_t used_ = 0;
  size_t taken_ = 0;
};

}  // namespace wiresum
