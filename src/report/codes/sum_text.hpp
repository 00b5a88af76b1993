// What `sum --list` and `sum --explain` print.
#pragma once

#include <string>

#include "codes/sum_code.hpp"

namespace wiresum::report {

std::string sum_code_list();

// Sees the same bytes as the sum that it explains.
class SumExplainer {
 public:
  explicit SumExplainer(const SumCode& code) : code_(code), body_(code) {}

  void add(Bytes piece);
  std::string text(const RunningSum& whole) const;

 private:
  std::string ending_text() const;

  SumCode code_;
  RunningSum body_;              // of all but `ending_`
  std::vector<uint8_t> ending_;  // as many bytes as the check takes
};

}  // namespace wiresum::report
