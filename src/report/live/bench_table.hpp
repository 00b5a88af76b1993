// The results of `wiresum bench`. Text is printed a row at a time, and JSON at the end.
#pragma once

#include "jobs/bench.hpp"

namespace wiresum::report {

class BenchTable final : public jobs::BenchListener {
 public:
  BenchTable(const jobs::BenchOptions& options, bool as_json) noexcept
      : options_(options), as_json_(as_json) {}

  void begin_ring() override;
  void begin_ports(const std::string& from, const std::string& to) override;
  void take(const jobs::BenchRow& row) override;
  void finish() const;

 private:
  std::string heading(const jobs::BenchRow& row) const;
  void print(const std::string& text) const;

  const jobs::BenchOptions& options_;
  bool as_json_;
  bool is_on_ring_ = false;
  std::string note_;
  std::vector<jobs::BenchRow> rows_;
};

}  // namespace wiresum::report
