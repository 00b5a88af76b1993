#include "ports/playlist.hpp"

#include <filesystem>
#include <stdexcept>
#include <utility>

namespace wiresum::ports {

Playlist::Playlist(std::string path, FcsMode fcs, size_t memory, StopTest is_stopped)
    : path_(std::move(path)), fcs_(fcs), is_stopped_(std::move(is_stopped)), memory_(memory) {
  open();
}

void Playlist::open() {
  reader_.emplace(path_, nullptr, is_stopped_);
  inspector_.emplace(InspectorSettings{.fcs = fcs_, .fcs_only = true, .observe_all = true},
                     static_cast<Observer*>(this));
}

void Playlist::observe(const InspectedFrame& inspected) {
  const Frame& frame = inspected.frame;
  if (inspected.revisited) return;
  filling_->frames.emplace_back(frame).declared_fcs = inspected.fcs_size;
  filling_->bytes.insert(filling_->bytes.end(), frame.data, frame.data + frame.size);
}

// False if the pass had already ended.
bool Playlist::read(Reel& reel) {
  if (!reader_) return false;
  reel.frames.clear();
  reel.bytes.clear();
  filling_ = &reel;
  bool more = false;
  try {
    more = reader_->read(batch_);
  } catch (const std::runtime_error& error) {
    if (!says_stop(is_stopped_)) fault_ = error.what();
  }
  if (more) {
    inspector_->inspect(batch_.frames);
  } else {
    inspector_->finish();
    reader_.reset();
  }
  const uint8_t* next = reel.bytes.data();
  for (Frame& frame : reel.frames) frame.data = std::exchange(next, next + frame.size);
  return true;
}

const Playlist::Reel* Playlist::next() {
  if (at_ < kept_.size()) return &kept_[at_++];
  if (!inspector_ && !keeps_all_) {
    if (path_ == "-" || !std::filesystem::is_regular_file(path_)) {
      throw std::runtime_error("this capture is too large to loop from a pipe: save it to a file");
    }
    open();
  }
  if (!read(streamed_)) {
    if (!fault_.empty()) throw std::runtime_error(fault_);
    inspector_.reset();
    at_ = 0;
    return nullptr;
  }
  const size_t size = streamed_.bytes.capacity() + streamed_.frames.capacity() * sizeof(Frame);
  keeps_all_ = keeps_all_ && size < memory_;
  if (!keeps_all_) {
    kept_.clear();
    return &streamed_;
  }
  memory_ -= size;
  ++at_;
  return &kept_.emplace_back(std::move(streamed_));
}

}  // namespace wiresum::ports
