// What the parsers of raw streams share: their frames are copies, and they consume all they get.
#pragma once

#include "capture/streams/streams.hpp"

namespace wiresum::capture {

class StreamParser : public Parser {
 public:
  Format format() const noexcept final { return Format::stream; }
  void parse(Bytes data, uint64_t offset, Parsed& out) final;
  void finish(size_t left_over, uint64_t offset, Parsed& out) final;

 protected:
  virtual void take(Bytes piece, Parsed& out) = 0;
  virtual void take_the_end(Parsed& out) = 0;
  // What to say if there was no frame.
  virtual std::string advice() const = 0;

  void emit(Bytes bytes, LinkType link, uint8_t flags, Parsed& out);
};

std::unique_ptr<Parser> cell_parser(Scrambling scrambling);
std::unique_ptr<Parser> hdlc_parser(hdlc::Stuffing stuffing, uint32_t accm);
// Stands in front of one of those, and hands it the line whatever form the file has.
std::unique_ptr<Parser> decoding_parser(LineCode code, const StreamOptions& options,
                                        std::unique_ptr<Parser> receiver);

}  // namespace wiresum::capture
