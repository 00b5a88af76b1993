// Reads a capture or a raw stream in batches of frames, in constant memory.
//
//   Reader reader(path);
//   for (Batch batch; reader.read(batch);) use(batch.frames);
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "capture/input.hpp"
#include "capture/page_buffer.hpp"
#include "capture/parser.hpp"

namespace wiresum::capture {

// One piece of the file. Its frames point into it, and stay valid when it is moved.
class Batch : public Parsed {
 public:
  Bytes raw;  // the bytes that were consumed: whole records, with everything between them

 private:
  friend class Reader;

  PageBuffer buffer_;  // room for the end of the last piece, then this one
  size_t filled_ = 0;
  bool is_last_ = false;
  std::string read_error_;
  std::vector<uint8_t> long_record_;  // for a record that outgrows that room
};

// Errors are std::runtime_error, and name the file.
class Reader {
 public:
  // Small enough to still be in the second-level cache when its frames are summed.
  static constexpr size_t piece_size = size_t{256} << 10;

  // Recognises the format by content, unless given the parser of a raw stream.
  explicit Reader(const std::string& path, std::unique_ptr<Parser> parser = nullptr,
                  const StopTest& is_stopped = {});

  // False at the end. A fault in the file is thrown once every frame before it has been given.
  bool read(Batch& batch);

  // read() in two steps, for threads. Pieces count from 0, and are parsed in that order. They are
  // loaded in that order too, unless is_random_access(). Neither step throws for a bad file.
  // From a pipe, a piece is whatever has come, unless `wait_for_all`.
  void load(uint64_t piece, Batch& batch, bool wait_for_all = false);
  // False if nothing follows this batch.
  bool parse(Batch& batch);
  std::optional<uint64_t> file_size() const noexcept { return input_->file_size(); }
  bool is_random_access() const noexcept { return input_->is_random_access(); }
  // A file of several pieces. Not a pipe, on which a thread could wait for ever after a failure.
  bool suits_threads() const noexcept {
    return file_size().value_or(0) >= (is_random_access() ? piece_size : piece_size / 8);
  }
  // Once nothing follows: the fault that is the reason, or nothing at the file's proper end.
  const std::string& fault() const noexcept { return fault_; }
  void throw_if_faulty() const;

  const std::string& name() const noexcept { return name_; }
  // "a Solaris snoop capture", if editcap is making pcapng of one; else empty.
  const std::string& converted_from() const noexcept { return converted_from_; }
  const Parser& parser() const noexcept { return *parser_; }
  // From 0 to 1, unless it is a pipe. Thread-safe.
  std::optional<double> progress() const noexcept;

 private:
  std::unique_ptr<Parser> recognise();
  Bytes join_left_over(Batch& batch);
  void parse_or_throw(Batch& batch, Bytes data);

  std::string name_;
  std::string converted_from_;
  std::unique_ptr<Input> input_;
  std::unique_ptr<Parser> parser_;
  std::vector<uint8_t> left_over_;
  uint64_t offset_ = 0;  // of left_over_
  uint64_t next_piece_ = 0;
  bool ended_ = false;
  std::string fault_;
};

}  // namespace wiresum::capture
