#include "report/html/charts.hpp"

#include <fmt/format.h>

#include <numeric>

#include "report/health_words.hpp"
#include "report/html/markup.hpp"
#include "report/text.hpp"

namespace wiresum::report::html {
namespace {

struct Bar {
  std::string title;
  double value = 0;
  double expected = 0;
  bool is_idle = false;
};

double failed_share(double failed, const FrameCount& count) noexcept {
  return count.frames == 0 ? 0 : failed / static_cast<double>(count.frames);
}

double tallest(const std::vector<Bar>& bars) noexcept {
  double most = 0;
  for (const Bar& bar : bars) most = std::max({most, bar.value, bar.expected});
  return most;
}

// `labels` are for the two ends, or one for each bar.
std::string bar_chart(const std::vector<Bar>& bars, const std::string& scale,
                      const std::vector<std::string>& labels, const std::string& caption) {
  const double top = tallest(bars);
  std::string out = "<figure>";
  if (top != 0) out += element("div", scale, "note");
  out +=
      fmt::format("<div class='bars' role='img' aria-label='{}'{}>\n", escaped(caption),
                  top == 0 ? " style='height:0;border:0;padding:.6rem 0;align-items:center'" : "");
  for (const Bar& bar : bars) {
    out += fmt::format("<div title='{}'{}>", escaped(bar.title),
                       bar.is_idle ? " class='idle'" : (bar.value != 0 ? " class='hit'" : ""));
    if (bar.value != 0) out += fmt::format("<i style='height:{:.1f}%'></i>", 100 * bar.value / top);
    if (bar.expected != 0)
      out += fmt::format("<u style='bottom:{:.1f}%'></u>", 100 * bar.expected / top);
    out += "</div>\n";
  }
  out +=
      labels.size() == bars.size() ? "</div><div class='axis each'>" : "</div><div class='axis'>";
  for (const std::string& label : labels) out += element("span", label);
  return out + "</div>" + element("figcaption", caption, "note") + "</figure>\n";
}

std::string percent_scale(const std::vector<Bar>& bars) {
  return fmt::format("{:.3g}% of frames", 100 * tallest(bars));
}

}  // namespace

std::string chart_over_time(const Timeline& timeline) {
  const auto [start_ns, column_ns, counts, strays] = columns_of(timeline, 120);
  if (counts.size() < 2) return {};
  std::vector<Bar> bars;
  for (const FrameCount& count : counts) {
    const std::string when = second_text(start_ns + bars.size() * column_ns);
    bars.push_back(
        {when + ": " + (count.frames == 0 ? "no frames" : share_text(count.failed, count.frames)),
         failed_share(static_cast<double>(count.failed), count), 0, count.frames == 0});
  }
  std::string caption = fmt::format(
      "The share of frames that failed, in steps of {}. Times are UTC. The base is green where "
      "none failed, and grey where none came.",
      duration_text(column_ns));
  if (strays != 0)
    caption += fmt::format(" Not drawn: {} stamped far from the rest.", counted(strays, "frame"));
  return bar_chart(bars, percent_scale(bars),
                   {second_text(std::max(start_ns, timeline.start_ns)),
                    second_text(std::min(start_ns + bars.size() * column_ns, timeline.end_ns))},
                   caption);
}

std::string chart_by_size(const LineErrors& line) {
  if (line.total().failed == 0) return {};
  std::vector<Bar> bars;
  std::vector<std::string> labels;
  for (const SizeClass& each : line.size_classes()) {
    labels.push_back(sizes_text(each));
    bars.push_back({labels.back() + " bytes: " + share_text(each.failed, each.frames),
                    failed_share(static_cast<double>(each.failed), each),
                    failed_share(each.expected, each)});
  }
  std::string caption = "The share of frames with a wrong FCS, by size in bytes.";
  if (line.bit_error_rate())
    caption += " The dark line is what noise would give, which falls on every bit alike.";
  return bar_chart(bars, percent_scale(bars), labels, caption);
}

std::string chart_by_position(const LineErrors& line) {
  constexpr size_t most_bars = 48;
  const uint64_t located =
      std::accumulate(line.positions.begin(), line.positions.end(), uint64_t{0});
  if (located == 0) return {};
  // That of the longest frame that failed.
  size_t size = std::max(line.sizes.limit(), line.positions.size());
  while (size > line.positions.size() && line.sizes[size].failed == 0) --size;
  const size_t step = std::bit_ceil((size - 1) / most_bars + 1);
  std::vector<Bar> bars((size - 1) / step + 1);
  for (size_t byte = 0; byte < line.positions.size(); ++byte)
    bars[byte / step].value += static_cast<double>(line.positions[byte]);
  // Damage that fell anywhere would be spread evenly over each frame that failed.
  double per_byte = 0;
  const auto share_located =
      static_cast<double>(located) / static_cast<double>(std::max(line.total().failed, located));
  for (size_t byte = size; byte-- != 0;) {
    per_byte += static_cast<double>(line.sizes[byte + 1].failed) / static_cast<double>(byte + 1);
    bars[byte / step].expected += per_byte * share_located;
  }
  for (size_t i = 0; i < bars.size(); ++i)
    bars[i].title = fmt::format("bytes {} to {}: {}", i * step, (i + 1) * step - 1,
                                counted(static_cast<uint64_t>(bars[i].value), "frame"));
  return bar_chart(
      bars, counted(static_cast<uint64_t>(std::ceil(tallest(bars))), "frame"),
      {"byte 0", fmt::format("byte {}", bars.size() * step - 1)},
      fmt::format("Where the damage lay in the {} whose FCS locates it. The dark line is what "
                  "damage at any place would give: only long frames have late bytes.",
                  counted(located, "frame")));
}

}  // namespace wiresum::report::html
