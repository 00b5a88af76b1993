#include "capture/reader.hpp"

#include "capture/error.hpp"
#include "capture/file_kind.hpp"

namespace wiresum::capture {
namespace {

constexpr size_t headroom = size_t{64} << 10;

// Null if editcap is not there, or knows nothing of a file that may be no capture.
std::unique_ptr<Parser> converting_parser(Input& input, bool is_a_capture) {
  try {
    return input.convert(is_a_capture) ? pcapng_parser(input.peek(4)) : nullptr;
  } catch (const std::runtime_error&) {
    if (is_a_capture) throw;
    return nullptr;
  }
}

}  // namespace

void Parser::finish(size_t left_over, uint64_t offset, Parsed& /*out*/) {
  if (left_over == 0) return;
  if (offset == 0) throw FormatError(0, "it is cut off inside its header");
  throw FormatError(offset, concat("it is cut off ", left_over,
                                   " bytes into the record after frame ", frame_count_));
}

std::unique_ptr<Parser> Reader::recognise() {
  using Capture = ForeignFile::Capture;
  Bytes start = input_->peek(4);
  if (start.empty()) throw NotACapture("offset 0: it is empty");
  if (auto parser = pcap_parser(start)) return parser;
  if (auto parser = pcapng_parser(start)) return parser;
  start = input_->peek(erf_recognition_size);
  const auto kind = describe_foreign_file(start);
  if (auto parser = kind ? nullptr : erf_parser(start)) return parser;
  const Capture is_capture = kind ? kind->is_capture : Capture::perhaps;
  if (auto parser = is_capture == Capture::no
                        ? nullptr
                        : converting_parser(*input_, is_capture == Capture::yes)) {
    converted_from_ = is_capture == Capture::yes ? kind->name : "a capture in another format";
    return parser;
  }
  const std::string advice =
      kind ? concat("it is ", kind->name, kind->advice.empty() ? "" : ": ", kind->advice)
           : "if it is a raw ATM or HDLC stream, see --stream; other formats need Wireshark's "
             "editcap";
  const std::string refusal = "offset 0: not a pcap, pcapng or ERF capture; " + advice;
  if (is_capture == Capture::yes) throw std::runtime_error(refusal);
  throw NotACapture(refusal);
}

Reader::Reader(const std::string& path, std::unique_ptr<Parser> parser, const StopTest& is_stopped)
    : name_(path == "-" ? "standard input" : path), parser_(std::move(parser)) {
  try {
    input_ = std::make_unique<Input>(path, is_stopped);
    if (!parser_) parser_ = recognise();
    if (input_->peek(1).empty()) throw FormatError(0, "it is empty");
  } catch (const NotACapture& error) {
    throw NotACapture(name_ + ": " + error.what());
  } catch (const std::runtime_error& error) {
    throw std::runtime_error(name_ + ": " + error.what());
  }
}

bool Reader::read(Batch& batch) {
  if (ended_) {
    throw_if_faulty();
    return false;
  }
  load(next_piece_++, batch);
  parse(batch);
  return true;
}

void Reader::load(uint64_t piece, Batch& batch, bool wait_for_all) {
  if (!batch.buffer_) batch.buffer_ = PageBuffer(headroom + piece_size);
  const MutableBytes room = batch.buffer_.bytes().subspan(headroom);
  batch.filled_ = 0;
  batch.is_last_ = true;
  batch.read_error_.clear();
  try {
    if (input_->is_random_access()) {
      batch.filled_ = input_->read_at(piece * piece_size, room);
      batch.is_last_ = batch.filled_ < piece_size;
      return;
    }
    size_t count = 0;
    do {
      batch.filled_ += count = input_->read(room.subspan(batch.filled_));
    } while (wait_for_all && count != 0 && batch.filled_ < piece_size);
    batch.is_last_ = count == 0;
  } catch (const std::runtime_error& error) {
    batch.read_error_ = error.what();
  }
}

Bytes Reader::join_left_over(Batch& batch) {
  uint8_t* const piece = &batch.buffer_.bytes()[headroom];
  if (left_over_.size() <= headroom) {
    batch.long_record_ = std::vector<uint8_t>();
    std::ranges::copy(left_over_, piece - left_over_.size());
    return {piece - left_over_.size(), piece + batch.filled_};
  }
  left_over_.resize(left_over_.size() + batch.filled_);
  std::copy_backward(piece, piece + batch.filled_, left_over_.end());
  batch.long_record_.swap(left_over_);
  return batch.long_record_;
}

void Reader::parse_or_throw(Batch& batch, Bytes data) {
  parser_->parse(data, offset_, batch);
  offset_ += batch.consumed;
  const Bytes rest = data.subspan(batch.consumed);
  if (batch.consumed == 0 && !batch.long_record_.empty()) {
    left_over_.swap(batch.long_record_);
  } else {
    left_over_.assign(rest.begin(), rest.end());
  }
  if (!batch.is_last_) return;

  if (!batch.read_error_.empty()) throw std::runtime_error(batch.read_error_);
  if (input_->is_random_access() && offset_ + rest.size() < *input_->file_size()) {
    throw FormatError(offset_ + rest.size(), "it shrank while it was being read");
  }
  parser_->finish(rest.size(), offset_, batch);
}

bool Reader::parse(Batch& batch) {
  batch.frames.clear();
  batch.storage.clear();
  batch.consumed = 0;
  batch.raw = {};
  if (ended_) return false;
  const Bytes data = join_left_over(batch);
  try {
    parse_or_throw(batch, data);
  } catch (const std::runtime_error& error) {
    fault_ = name_ + ": " + error.what();
  }
  batch.raw = data.first(batch.consumed);
  ended_ = batch.is_last_ || !fault_.empty();
  return !ended_;
}

void Reader::throw_if_faulty() const {
  if (!fault_.empty()) throw std::runtime_error(fault_);
}

std::optional<double> Reader::progress() const noexcept {
  const uint64_t size = input_->file_size().value_or(0);
  if (size == 0) return std::nullopt;
  return std::min(1.0, static_cast<double>(input_->file_bytes_read()) / static_cast<double>(size));
}

}  // namespace wiresum::capture
