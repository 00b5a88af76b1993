// A capture's frames for replay, pass after pass, each with the size of the FCS that it ends in.
#pragma once

#include <deque>
#include <optional>

#include "capture/reader.hpp"
#include "inspect/inspector.hpp"

namespace wiresum::ports {

class Playlist : private Observer {
 public:
  // The frames' `declared_fcs` is never unknown.
  struct Reel {
    std::vector<Frame> frames;
    std::vector<uint8_t> bytes;
  };

  // A capture of up to `memory` bytes is read only once. Throws std::runtime_error.
  Playlist(std::string path, FcsMode fcs, size_t memory, StopTest is_stopped = {});

  // Valid until the next call. Null at the end of each pass. A fault in the file is thrown once the
  // frames before it have been given.
  const Reel* next();

 private:
  void open();
  bool read(Reel& reel);
  void observe(const InspectedFrame& inspected) override;

  std::string path_;
  FcsMode fcs_;
  StopTest is_stopped_;
  size_t memory_;  // that is left
  std::optional<capture::Reader> reader_;
  std::optional<StagedInspector> inspector_;
  capture::Batch batch_;
  std::string fault_;
  Reel* filling_ = nullptr;
  Reel streamed_;
  std::deque<Reel> kept_;
  bool keeps_all_ = true;
  size_t at_ = 0;  // in kept_
};

}  // namespace wiresum::ports
