// Detection trials on one core, beside trials that damage and verify a real frame.
#include <stdexcept>

#include "faults/injector.hpp"
#include "faults/measure.hpp"
#include "faults/strength.hpp"
#include "framers/link/fcs.hpp"
#include "support/ratio.hpp"

namespace wiresum::bench {
namespace {

constexpr size_t frame_size = 1518;
constexpr size_t fcs_size = 4;
constexpr uint64_t trials = 1 << 18;

void require(bool holds) {
  if (!holds) throw std::logic_error("a benchmark's result is wrong");
}

void compare_trials(const char* model_name) {
  const std::vector codes = {parse_measured_code("crc-32")};
  const std::vector models = {parse_error_model(model_name)};
  const Payloads payloads(frame_size - fcs_size);
  const auto by_syndrome = [&] {
    require(run_trials(codes, models, payloads, {.trials = trials})[0].outcomes.detected == trials);
  };

  std::vector<uint8_t> frame(frame_size);
  Random random(1);
  random.fill(frame);
  fcs::seal(frame, fcs_size);
  Injector injector(models[0]);
  const auto by_verifying = [&] {
    uint64_t missed = 0;
    for (uint64_t i = 0; i < trials; ++i) {
      const Damage& damage = injector.draw(random, frame, 8 * frame_size, BitOrder::lsb_first);
      damage.apply(frame);
      missed += fcs::verify(Unit::of(frame), fcs_size).status == Status::good ? 1 : 0;
      damage.apply(frame);
    }
    require(missed <= 1);
  };
  compare(fmt::format("CRC-32 trial, {}, 1518 bytes", model_name), {"wiresum", by_syndrome},
          {{"verifying the damaged frame", by_verifying}},
          {.items = trials, .unit = "trial", .rounds = 10});
}

void time_strength() {
  const auto count = [] {
    require(crc_strength(parse_generator("crc-32"), 12112).weights.count(4) == 223059);
  };
  fmt::print("\nThe strength of CRC-32 at 12,112 bits, with its 223,059 4-bit errors: {:.2f} s\n",
             best_times({{"strength", count}}, {.rounds = 3})[0] * 1e-9);
}

}  // namespace
}  // namespace wiresum::bench

int main() try {
  wiresum::bench::print_heading();
  for (const char* model : {"bits:2", "bits:3", "bits:4"}) wiresum::bench::compare_trials(model);
  wiresum::bench::time_strength();
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
