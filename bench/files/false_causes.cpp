// How often random damage is given a cause, an excuse or a suspect that is not its own.
#include <fmt/format.h>

#include <exception>
#include <functional>

#include "base/random.hpp"
#include "inspect/blame.hpp"
#include "inspect/inspector.hpp"
#include "report/text.hpp"
#include "traffic/generator.hpp"

namespace wiresum::bench {
namespace {

using traffic::FcsForm;

constexpr uint64_t trials = 10'000'000;
constexpr uint64_t fewer_trials = 2'000'000;  // where each takes long

// Overwrites 8 bytes of each frame's payload, which no cause but under-good-fcs describes.
void damage_each(const traffic::Options& options, const std::function<void(Frame)>& take) {
  constexpr size_t headers = 14 + 20 + 20;
  traffic::Generator generator(options);
  Random random(2);  // not the generator's seed, which would write the same bytes again
  std::vector<uint8_t> bytes;
  while (auto frame = generator.next()) {
    bytes.assign(frame->data, frame->data + frame->size);
    const size_t start = std::min(headers, bytes.size() - 4 - 18);
    random.fill(MutableBytes(bytes).subspan(start + random.below(bytes.size() - 4 - start - 7), 8));
    frame->data = bytes.data();
    take(*frame);
  }
}

void print(std::string_view guess, std::string_view on, uint64_t wrong, uint64_t tried) {
  fmt::print("| {} | {} | {} of {} | {} |\n", guess, on, wrong, report::grouped(tried),
             wrong == 0 ? "" : "1 in " + report::grouped(tried / wrong));
  std::fflush(stdout);
}

Tally inspect_damaged(const traffic::Options& options) {
  StagedInspector inspector;
  damage_each(options, [&](const Frame& frame) { inspector.inspect({&frame, 1}); });
  inspector.finish();
  return inspector.tally();
}

void measure_fcs(size_t size) {
  const std::string on = fmt::format("`eth.fcs`, {} bytes", size);
  const Tally tally = inspect_damaged({.size = size, .count = trials, .flows = 64});
  for (const Cause cause : {Cause::single_bit, Cause::scrambled_bit, Cause::one_byte})
    print(fmt::format("`{}`", name(cause)), on, tally.causes[Check::eth_fcs][cause], trials);
  if (size != 64) return;

  // The inspector rations this search. Here every frame gets it.
  uint64_t mistakes = 0;
  damage_each({.size = size, .count = fewer_trials, .flows = 64}, [&](const Frame& frame) {
    mistakes += static_cast<bool>(Mistakes::find(unwrap(frame), 4, {}));
  });
  print("A MAC's mistake, or two", on, mistakes, fewer_trials);
  print("No FCS, or one before a trailer", on,
        tally.skipped[Reason::no_fcs] + tally.statuses[Check::eth_fcs][Status::good], trials);
}

void measure_hdlc() {
  const Tally tally =
      inspect_damaged({.protocol = "ppp/udp", .size = 128, .count = trials, .flows = 64});
  const auto& causes = tally.causes[Check::hdlc_fcs];
  print("Any cause", "`hdlc.fcs`, 16 bits",
        tally.statuses[Check::hdlc_fcs][Status::bad] - causes[Cause::none], trials);
}

void measure_sum(Check check, size_t size) {
  const std::string on = fmt::format("`{}`, {} bytes, no FCS", name(check), size);
  const uint64_t count = size > 1518 ? fewer_trials : trials;
  const Tally tally = inspect_damaged({.protocol = std::string(name(check)),
                                       .size = size,
                                       .count = count,
                                       .flows = 64,
                                       .fcs = FcsForm::none});
  print("`offloaded` as `merged`", on, tally.reasons[check][Reason::merged], count);
  if (size > 1518) return;
  print("`offloaded` as `partial-sum`", on, tally.reasons[check][Reason::partial_sum], count);
  print("Any cause", on, tally.statuses[check][Status::bad] - tally.causes[check][Cause::none],
        count);
}

// Of a sender with just three failures, the fewest from which anything is concluded.
void measure_blame(size_t size) {
  struct Judge : Observer {
    void observe(const InspectedFrame& inspected) override {
      if (outermost_failure(inspected).cause != Cause::none) return;
      const Ground ground = blame.add(inspected, 0);
      if (++frames % 3 != 0) return;
      blamed += suspect_on(ground) == Suspect::sender;
      blame = {};
    }
    Blame blame;
    uint64_t frames = 0;
    uint64_t blamed = 0;
  } judge;
  StagedInspector inspector({}, &judge);
  damage_each({.size = size, .count = fewer_trials, .fcs = FcsForm::none}, [&](const Frame& frame) {
    inspector.inspect({&frame, 1});
  });
  inspector.finish();
  print("The sender's sums, from three failures", fmt::format("`udp`, {} bytes, no FCS", size),
        judge.blamed, judge.frames / 3);
}

// Of links with 5 to 100 flipped bits that fall anywhere.
void measure_lanes() {
  constexpr uint64_t links = 1'000'000;
  uint64_t warned = 0;
  Random random(3);
  for (uint64_t link = 0; link < links; ++link) {
    LineErrors line;
    for (uint64_t left = 5 + link % 96; left != 0; --left)
      line.locate(random.below(64), static_cast<unsigned>(random.below(8)), true);
    warned += line.bit_lane().has_value();
  }
  print("`one-bit-lane`", "links with 5 to 100 single bits", warned, links);
}

void run_all() {
  fmt::print("\n| Guess | On | Made falsely | Rate |\n|---|---|--:|--:|\n");
  for (const size_t size : {64U, 1518U, 9018U}) measure_fcs(size);
  measure_lanes();
  measure_hdlc();
  measure_sum(Check::udp, 594);
  measure_sum(Check::udp, 8046);
  measure_sum(Check::tcp, 9018);
  measure_blame(594);
}

}  // namespace
}  // namespace wiresum::bench

int main() try { wiresum::bench::run_all(); } catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
