#include "report/health_words.hpp"

#include <fmt/format.h>

#include "report/advice.hpp"
#include "report/codes/rates.hpp"
#include "report/finding_text.hpp"
#include "report/text.hpp"

namespace wiresum::report {
namespace {

using jobs::HealthFigures;

std::string_view no_rate_text(HealthFigures::NoRate why) noexcept {
  switch (why) {
    case HealthFigures::NoRate::never_right: return "unknown: no FCS is right";
    case HealthFigures::NoRate::not_the_line:
      return "unknown: many of the wrong FCSs may not be the line's doing";
    case HealthFigures::NoRate::not_counted:
      return "unknown: a summary from an older wiresum lacks the counts";
    case HealthFigures::NoRate::hidden: return "unknown: this port may drop damaged frames unseen";
    case HealthFigures::NoRate::no_fcs: break;
  }
  return "unknown: it cannot be told without an FCS";
}

std::string bit_error_text(const jobs::Summary& summary, const HealthFigures& figures) {
  if (!figures.bit_error_rate) return std::string(no_rate_text(figures.why_no_rate));
  const auto [rate, low, high] = *figures.bit_error_rate;
  std::string text =
      rate == 0 ? fmt::format("under {:.1e} (95% sure), if damaged frames were captured", high)
                : fmt::format("{:.1e} (95% interval: {:.1e} to {:.1e})", rate, low, high);
  if (summary.tally.statuses[Check::eth_fcs][Status::good] != 0)
    text += "; IEEE 802.3 asks for 1e-12, or 1e-10 on 1000BASE-T";
  return text;
}

std::string length_text(const jobs::Summary& summary, LengthEffect effect) {
  if (effect == LengthEffect::proportional) return "Longer frames fail more often, as under noise.";
  if (effect == LengthEffect::none)
    return "Long and short frames fail equally often, which noise would not do.";
  const std::vector<SizeClass> classes = summary.health.line.size_classes();
  const SizeClass worst = std::ranges::max(classes, {}, [](const SizeClass& each) {
    return static_cast<double>(each.failed) - each.expected;
  });
  return fmt::format("Frames of {} bytes fail more often than their length explains.",
                     sizes_text(worst));
}

}  // namespace

std::vector<HealthRow> health_rows(const jobs::Summary& summary, const HealthFigures& figures) {
  const Timeline& timeline = summary.health.timeline;
  const SettledSeconds& seconds = figures.seconds;
  std::vector<HealthRow> rows;
  if (seconds.seconds != 0) {
    rows.push_back(
        {"time", fmt::format("{} UTC ({})", span_text(timeline.start_ns, timeline.end_ns),
                             duration_text(timeline.end_ns - timeline.start_ns))});
    if (timeline.untimed.frames != 0)
      rows.back().text += fmt::format("; none on {}", counted(timeline.untimed.frames, "frame"));
  }
  if (summary.tally.bad_frames != 0) {
    rows.push_back({"failed", share_text(summary.tally.bad_frames, summary.tally.frames)});
    rows.push_back(
        {"errored seconds", seconds.seconds == 0
                                ? "unknown: the frames have no time"
                                : fmt::format("{} of {}; {} severely (30% of frames or more)",
                                              grouped(seconds.errored), grouped(seconds.seconds),
                                              grouped(seconds.severely_errored))});
  }
  rows.push_back({"bit error rate", bit_error_text(summary, figures)});
  return rows;
}

std::string error_pattern_text(const jobs::Summary& summary, const HealthFigures& figures) {
  // Where every frame fails, there is no pattern to speak of either.
  if (summary.tally.bad_frames == 0 || summary.tally.bad_frames >= summary.tally.frames) return {};
  std::string text = "There are too few failures to tell whether they come in bursts.";
  if (figures.comes_in_bursts)
    text = *figures.comes_in_bursts ? "Failures come in bursts."
                                    : "Failures look independent of each other.";
  if (figures.length_effect) return text + ' ' + length_text(summary, *figures.length_effect);
  return figures.comes_in_bursts && figures.bit_error_rate && figures.bit_error_rate->rate != 0
             ? text + " Whether they depend on length does not show."
             : text;
}

std::string warning_advice(const jobs::Summary& summary, Warning warning) {
  const auto lane =
      warning == Warning::one_bit_lane ? summary.health.line.bit_lane() : std::nullopt;
  if (!lane) return std::string(advice(warning));
  const std::string word =
      lane->word_bits == 8 ? "byte" : fmt::format("{}-bit word", lane->word_bits);
  return fmt::format("The flipped bit is bit {} of each {}. {}", lane->bit, word, advice(warning));
}

std::string cause_advice(const jobs::Summary& summary, const Pattern& pattern, Ground ground) {
  const bool is_lane = pattern.cause == Cause::single_bit && ground == Ground::faint_noise &&
                       summary.health.line.bit_lane();
  return is_lane ? "Too many keep to one bit for this to be noise: see the warning one-bit-lane."
                 : advice(pattern, ground);
}

std::string share_text(uint64_t part, uint64_t frames) {
  const double share = std::min(static_cast<double>(part) / static_cast<double>(frames), 1.0);
  return fmt::format(
      "{} of {} ({})", grouped(part), counted(frames, "frame"),
      part == 0 || share >= 1e-4 ? fmt::format("{:.3g}%", 100 * share) : rate_text(share));
}

std::string second_text(uint64_t time_ns) {
  std::string text = time_text(time_ns);
  text[text.find('T')] = ' ';
  return text.substr(0, text.find('.'));
}

std::string duration_text(uint64_t ns) {
  const auto real = static_cast<double>(ns);
  if (ns < 999'500'000) return fmt::format("{:.3g} ms", real / 1e6);
  if (ns < 59'950'000'000) return fmt::format("{:.3g} s", real / 1e9);
  const uint64_t seconds = ns / ns_per_second + (ns % ns_per_second >= ns_per_second / 2);
  const auto in = [&](uint64_t large, std::string_view large_name, uint64_t small,
                      std::string_view small_name) {
    const uint64_t rest = seconds % large / small;
    return fmt::format("{} {}", grouped(seconds / large), large_name) +
           (rest == 0 ? "" : fmt::format(" {} {}", rest, small_name));
  };
  if (seconds < 3600) return in(60, "min", 1, "s");
  return seconds < 86400 ? in(3600, "h", 60, "min") : in(86400, "d", 3600, "h");
}

std::string span_text(uint64_t start_ns, uint64_t end_ns) {
  const std::string start = second_text(start_ns);
  const std::string end = second_text(end_ns);
  const size_t clock = start.find(' ') + 1;
  return start == end
             ? start
             : start + " to " + end.substr(start.compare(0, clock, end, 0, clock) == 0 ? clock : 0);
}

std::string sizes_text(const SizeClass& sizes) {
  if (sizes.largest == SizeCounts::longest_frame) return fmt::format("over {}", sizes.smallest - 1);
  return sizes.smallest == 0 ? fmt::format("up to {}", sizes.largest)
                             : fmt::format("{} to {}", sizes.smallest, sizes.largest);
}

TimeColumns columns_of(const Timeline& timeline, size_t most) {
  auto buckets = timeline.buckets;
  if (buckets.empty()) return {};
  uint64_t frames = 0;
  for (const auto& [index, count] : buckets) frames += count.frames;
  const auto index_at_share = [&](double share) {
    uint64_t so_far = 0;
    const auto is_past = [&](const auto& bucket) {
      return static_cast<double>(so_far += bucket.second.frames) >=
             share * static_cast<double>(frames);
    };
    return std::ranges::find_if(buckets, is_past)->first;
  };
  // A few frames from a clock that was not yet set would squeeze the rest into one column.
  const uint64_t low = index_at_share(0.05);
  const uint64_t high = index_at_share(0.95);
  const uint64_t reach =
      std::max(most * (high - low + 1), 3600 * ns_per_second / timeline.bucket_ns);
  TimeColumns result;
  std::erase_if(buckets, [&](const auto& bucket) {
    const bool is_stray = bucket.first + reach < low || bucket.first > high + reach;
    result.strays += is_stray ? bucket.second.frames : 0;
    return is_stray;
  });
  const uint64_t first = buckets.front().first;
  const uint64_t per_column = (buckets.back().first - first) / most + 1;
  result.start_ns = first * timeline.bucket_ns;
  result.column_ns = per_column * timeline.bucket_ns;
  result.columns.resize((buckets.back().first - first) / per_column + 1);
  for (const auto& [index, count] : buckets) result.columns[(index - first) / per_column] += count;
  return result;
}

}  // namespace wiresum::report
