// How often the 95% interval of the bit error rate holds the rate at which frames were damaged.
#include <fmt/format.h>

#include <cmath>
#include <exception>
#include <random>

#include "inspect/inspector.hpp"
#include "traffic/generator.hpp"

namespace wiresum::bench {
namespace {

constexpr uint64_t seeds = 2000;  // which leaves a standard error of half a percent

struct Pool {
  std::vector<std::vector<uint8_t>> bytes;
  std::vector<Frame> frames;
};

Pool generate_imix() {
  Pool pool;
  traffic::Generator generator({.count = 60, .fcs = traffic::FcsForm::undeclared});
  while (auto frame = generator.next()) {
    frame->data = pool.bytes.emplace_back(frame->data, frame->data + frame->size).data();
    pool.frames.push_back(*frame);
  }
  return pool;
}

// The pool goes round and round, through a line that flips each bit with that chance.
BitErrorRate estimate(Pool& pool, double rate, double bits, uint64_t seed) {
  std::mt19937_64 engine(seed);
  std::geometric_distribution<uint64_t> gaps(rate);
  StagedInspector inspector({.keeps_health = true});
  std::vector<std::pair<uint8_t*, uint8_t>> flips;
  uint64_t next_error = gaps(engine);
  for (uint64_t sent = 0; static_cast<double>(sent) < bits; flips.clear()) {
    for (std::vector<uint8_t>& frame : pool.bytes) {
      for (; next_error < sent + 8 * frame.size(); next_error += 1 + gaps(engine))
        flips.emplace_back(&frame[(next_error - sent) / 8], 1 << next_error % 8);
      sent += 8 * frame.size();
    }
    for (const auto& [byte, mask] : flips) *byte ^= mask;
    inspector.inspect(pool.frames);
    for (const auto& [byte, mask] : flips) *byte ^= mask;
  }
  inspector.finish();
  return inspector.take_health().line.bit_error_rate().value_or(BitErrorRate{});
}

void run_all() {
  Pool pool = generate_imix();
  fmt::print("\n| Bit error rate | Bits | Seeds whose interval holds it |\n|--:|--:|--:|\n");
  for (const double rate : {1e-9, 1e-8, 1e-7, 1e-6, 1e-5, 1e-4}) {
    const double bits = std::max(10 / rate, 1e8);
    uint64_t covered = 0;
    for (uint64_t seed = 0; seed < seeds; ++seed) {
      const BitErrorRate found = estimate(
          pool, rate, bits, seed * 1000 + static_cast<uint64_t>(std::lround(-std::log10(rate))));
      covered += found.low <= rate && rate <= found.high;
    }
    fmt::print("| {:.0e} | {:.0e} | {:.1f}% of {} |\n", rate, bits,
               100.0 * static_cast<double>(covered) / seeds, seeds);
    std::fflush(stdout);
  }
}

}  // namespace
}  // namespace wiresum::bench

int main() try { wiresum::bench::run_all(); } catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
