// The results of `wiresum bench`. Text is given a row at a time, and JSON at the end.
#pragma once

#include <functional>

#include "jobs/bench.hpp"

namespace wiresum::report {

class BenchTable final : public jobs::BenchListener {
 public:
  // `on_text` may be empty.
  BenchTable(const jobs::BenchPlan& options, std::function<void(std::string_view)> on_text) noexcept
      : options_(options), on_text_(std::move(on_text)) {}

  void begin_ring(const jobs::Rate& bare_port) override;
  void begin_ports(const std::string& from, const std::string& to) override;
  void take(const jobs::BenchRow& row) override;

  const std::vector<jobs::BenchRow>& rows() const noexcept { return rows_; }
  std::string json() const;

 private:
  std::string heading(const jobs::BenchRow& row) const;
  std::string line(const jobs::BenchRow& row, const jobs::Rate& rate, std::string_view cache) const;
  void print(const std::string& text) const;

  const jobs::BenchPlan& options_;
  std::function<void(std::string_view)> on_text_;
  std::optional<jobs::Rate> bare_port_;  // on a ring
  std::string note_;
  std::vector<jobs::BenchRow> rows_;
};

}  // namespace wiresum::report
