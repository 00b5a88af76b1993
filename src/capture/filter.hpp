// A libpcap filter expression, applied to frames of any link type.
#pragma once

#include <map>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>

#include "framers/frame.hpp"

struct bpf_program;

namespace wiresum::capture {

class BadFilter : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

// One thread at a time. Throws BadFilter if libpcap cannot compile the expression, at
// once or for the link type of some later frame.
class Filter {
 public:
  explicit Filter(std::string expression);

  bool matches(const Frame& frame);
  // Sets Frame::unselected on those that do not match.
  void mark(std::span<Frame> frames);

 private:
  using Program = std::shared_ptr<bpf_program>;

  const Program& program_for(LinkType link);

  std::string expression_;
  std::map<LinkType, Program> programs_;
};

}  // namespace wiresum::capture
