// The plot: a panel for each kind of error, with miss rates on a logarithmic axis.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "faults/interval.hpp"
#include "report/codes/measure_report.hpp"
#include "report/text.hpp"

namespace wiresum::report {
namespace {

constexpr double left = 76;
constexpr double plot_width = 660;
constexpr double heading_height = 60;
constexpr double plot_height = 300;
constexpr double panel_height = plot_height + 74;
constexpr double legend_left = left + plot_width + 24;
constexpr double legend_width = 250;
constexpr double legend_line = 20;
constexpr double lowest_decade = -20;

// Okabe and Ito's colours, which stay apart under colour blindness, and three of Paul Tol's.
constexpr std::array colours = {"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00",
                                "#56b4e9", "#000000", "#882255", "#999933", "#332288"};

enum class Axis { weight, burst, ber, other };
constexpr std::array axis_titles = {"Bits flipped", "Burst length in bits", "Bit error rate", ""};

struct Series {
  std::string name;
  const char* colour;
  bool miscorrected;
};

struct Point {
  double x;  // a count, a power of ten or an index
  uint64_t events;
  uint64_t trials;
  Interval interval;
  double theory;  // 0 where it is that or unknown: neither has a place on the axis
};

struct Panel {
  std::map<size_t, std::vector<Point>> points;  // by series
  std::vector<std::string> names;               // along Axis::other
};

std::string xml(std::string_view text, size_t longest) {
  std::string shown = printable(text);
  if (shown.size() > longest) {
    size_t cut = longest - 1;
    while ((static_cast<uint8_t>(shown[cut]) & 0xc0) == 0x80) --cut;
    shown = shown.substr(0, cut) + "\u2026";
  }
  std::string escaped;
  for (size_t at = 0; at < shown.size(); ++at) {
    const char letter = shown[at];
    // XML has no way to write U+FFFE and U+FFFF.
    if (shown.compare(at, 3, "\ufffe") == 0 || shown.compare(at, 3, "\uffff") == 0) {
      shown[at + 2] = '\xbd';
    }
    const bool is_markup = letter == '<' || letter == '>' || letter == '&';
    escaped += is_markup ? fmt::format("&#{};", int{letter}) : std::string(1, letter);
  }
  return escaped;
}

std::string label(double x, double y, std::string_view anchor, std::string_view markup,
                  std::string_view more = "") {
  return fmt::format("<text x='{:.1f}' y='{:.1f}' text-anchor='{}'{}>{}</text>\n", x, y, anchor,
                     more, markup);
}

std::string line(double x1, double y1, double x2, double y2, std::string_view colour,
                 std::string_view more = "") {
  return fmt::format("<path d='M{:.1f} {:.1f}L{:.1f} {:.1f}' stroke='{}'{}/>\n", x1, y1, x2, y2,
                     colour, more);
}

std::string power_of_ten(double exponent) {
  if (exponent == 0) return "1";
  return fmt::format("10<tspan dy='-5' font-size='10'>\u2212{}</tspan>", -exponent);
}

std::string marker(double x, double y, const Series& series, bool is_bound) {
  if (is_bound) {
    return fmt::format("<path d='M{:.1f} {:.1f}h7l-3.5 6z' fill='white' stroke='{}'/>\n", x - 3.5,
                       y, series.colour);
  }
  return fmt::format("<rect x='{:.1f}' y='{:.1f}' width='6' height='6' rx='{}' fill='{}'/>\n",
                     x - 3, y - 3, series.miscorrected ? 0 : 3, series.colour);
}

const char* theory_style(const Series& series) {
  return series.miscorrected ? " opacity='.6' stroke-dasharray='4 3'" : " opacity='.6'";
}

class PanelDrawing {
 public:
  PanelDrawing(Axis axis, const Panel& panel, double top) : axis_(axis), panel_(panel), top_(top) {
    for (const auto& [series, points] : panel.points) {
      for (const Point& point : points) {
        first_ = std::min(first_, point.x);
        last_ = std::max(last_, point.x);
        stops_.push_back(point.x);
        const double least = point.events == 0 ? point.interval.high / 2 : point.interval.low;
        for (const double rate : {least, point.theory}) {
          if (rate > 0) bottom_ = std::min(bottom_, std::floor(std::log10(rate)));
        }
      }
    }
    bottom_ = std::max(bottom_, lowest_decade);
    std::ranges::sort(stops_);
    stops_.erase(std::unique(stops_.begin(), stops_.end()), stops_.end());
    const auto gaps = static_cast<double>(stops_.size() - 1);
    margin_ = gaps == 0 ? 1 : (last_ - first_) / gaps / 2;
  }

  std::string draw(const std::vector<Series>& all_series) const {
    std::string svg = bands() + rate_axis() + model_axis();
    // The series stand a little apart, or equal rates would hide each other. A bit error rate is
    // read off the axis, so there it is very little.
    const auto count = static_cast<double>(panel_.points.size());
    const double spacing = std::min(axis_ == Axis::ber ? 1.0 : 8.0,
                                    0.8 * (x_at(first_ + 2 * margin_) - x_at(first_)) / count);
    double shift = -spacing * (count - 1) / 2;
    for (const auto& [index, points] : panel_.points) {
      svg += draw_series(all_series[index], points, shift);
      shift += spacing;
    }
    return svg;
  }

 private:
  double x_at(double x) const {
    return left + (x - first_ + margin_) / (last_ - first_ + 2 * margin_) * plot_width;
  }
  double y_at(double rate) const {
    return top_ + plot_height * std::min(1.0, std::log10(rate) / bottom_);
  }

  // Shading shows which points belong to one count or fault.
  std::string bands() const {
    std::string svg;
    double width = x_at(first_ + 2 * margin_) - x_at(first_);
    for (size_t i = 1; i < stops_.size(); ++i) {
      width = std::min(width, x_at(stops_[i]) - x_at(stops_[i - 1]));
    }
    for (size_t i = 1; i < stops_.size() && axis_ != Axis::ber; i += 2) {
      svg += fmt::format("<rect x='{:.1f}' y='{}' width='{:.1f}' height='{}' fill='#f4f4f4'/>\n",
                         x_at(stops_[i]) - width / 2, top_, width, plot_height);
    }
    return svg;
  }

  std::string rate_axis() const {
    std::string svg;
    for (int decade = 0; decade >= bottom_; --decade) {
      const double y = y_at(std::pow(10, decade));
      svg += line(left, y, left + plot_width, y, decade == bottom_ ? "#666" : "#e4e4e4");
      if (bottom_ >= -12 || decade % 2 == 0) {
        svg += label(left - 8, y + 4, "end", power_of_ten(decade));
      }
    }
    return svg + label(-top_ - plot_height / 2, 22, "middle", "Share of damaged words missed",
                       " transform='rotate(-90)'");
  }

  std::string model_axis() const {
    const double y = top_ + plot_height;
    std::string svg =
        label(left + plot_width / 2, y + 44, "middle", axis_titles[static_cast<size_t>(axis_)]);
    const bool has_decades = axis_ == Axis::ber && last_ - first_ >= 2;
    std::vector<double> ticks = has_decades ? std::vector<double>() : stops_;
    for (int decade = -15; has_decades && decade <= last_ + 1e-9; ++decade) {
      if (decade >= first_ - 1e-9) ticks.push_back(decade);
    }
    double free_from = 0;
    for (const double tick : ticks) {
      const std::string text = axis_ == Axis::other ? panel_.names[static_cast<size_t>(tick)]
                               : axis_ == Axis::ber ? fmt::format("{:.3g}", std::pow(10, tick))
                                                    : fmt::format("{}", tick);
      // Names take turns on two lines; numbers that would collide are left out.
      const bool is_lower =
          axis_ == Axis::other && static_cast<size_t>(tick) % 2 != 0 && ticks.size() > 4;
      const double half_width = 4 * static_cast<double>(text.size()) + 3;
      svg += line(x_at(tick), y, x_at(tick), y + 4, "#666");
      if (axis_ != Axis::other && !has_decades && x_at(tick) - half_width < free_from) continue;
      free_from = x_at(tick) + half_width;
      svg += label(x_at(tick), y + (is_lower ? 31 : 19), "middle",
                   has_decades ? power_of_ten(tick) : xml(text, 22));
    }
    return svg;
  }

  std::string draw_series(const Series& series, std::vector<Point> points, double shift) const {
    std::ranges::sort(points, {}, &Point::x);
    const auto has_theory = [this](const Point& point) {
      return point.theory >= std::pow(10, bottom_);
    };
    std::string svg;
    for (size_t i = 0; i < points.size(); ++i) {
      const Point& point = points[i];
      const double x = x_at(point.x) + shift;
      const auto joins = [&](size_t other) {
        return axis_ != Axis::other && other < points.size() && has_theory(points[other]);
      };
      if (has_theory(point) && joins(i + 1)) {
        svg += line(x, y_at(point.theory), x_at(points[i + 1].x) + shift,
                    y_at(points[i + 1].theory), series.colour, theory_style(series));
      } else if (has_theory(point) && (i == 0 || !joins(i - 1))) {
        svg += line(x - 6, y_at(point.theory), x + 6, y_at(point.theory), series.colour,
                    theory_style(series));
      }
      if (point.events == 0) {
        svg += marker(x, y_at(point.interval.high), series, true);
        continue;
      }
      svg += line(x, y_at(point.interval.low), x, y_at(point.interval.high), series.colour,
                  " stroke-width='1.5'");
      svg += marker(x, y_at(static_cast<double>(point.events) / static_cast<double>(point.trials)),
                    series, false);
    }
    return svg;
  }

  Axis axis_;
  const Panel& panel_;
  double top_;
  double first_ = HUGE_VAL;
  double last_ = -HUGE_VAL;
  double margin_ = 0;
  double bottom_ = -1;  // a power of ten
  std::vector<double> stops_;
};

Axis axis_of(const ErrorModel& model) {
  if (model.kind == ErrorModel::Kind::bits) return Axis::weight;
  if (model.kind == ErrorModel::Kind::burst) return Axis::burst;
  return model.kind == ErrorModel::Kind::ber ? Axis::ber : Axis::other;
}

double place_of(const ErrorModel& model, Panel& panel) {
  if (axis_of(model) == Axis::ber) return std::log10(model.ber);
  if (axis_of(model) != Axis::other) return static_cast<double>(model.count);
  const auto index = std::ranges::find(panel.names, model.name) - panel.names.begin();
  if (index == std::ssize(panel.names)) panel.names.push_back(model.name);
  return static_cast<double>(index);
}

std::string legend(const std::vector<Series>& all_series) {
  std::string svg;
  double y = heading_height + 4;
  const auto entry = [&](const std::string& symbol, const std::string& markup) {
    svg += symbol + label(legend_left + 28, y + 4, "start", markup);
    y += legend_line;
  };
  const auto stroke = [&y](const Series& series) {
    return line(legend_left, y, legend_left + 20, y, series.colour, theory_style(series));
  };
  const double middle = legend_left + 10;
  for (const Series& series : all_series) {
    entry(stroke(series) + marker(middle, y, series, false),
          series.miscorrected ? xml(series.name, 16) + ", miscorrected" : xml(series.name, 30));
  }
  y += legend_line / 2;
  const Series key{"", "#666", false};
  entry(line(middle, y - 7, middle, y + 7, key.colour) + marker(middle, y, key, false),
        "measured, with 95% interval");
  entry(marker(middle, y - 3, key, true), "none missed: upper bound");
  entry(stroke(key), "theory, where known and not 0");
  return svg;
}

}  // namespace

std::string measure_svg(const MeasureRun& run) {
  std::vector<Series> all_series;
  std::map<Axis, Panel> panels;
  size_t codes = 0;
  size_t first_series = 0;  // of the code in hand
  for (const Measurement& result : run.results) {
    if (all_series.empty() || all_series.back().name != result.code.name) {
      const char* colour = colours[codes++ % colours.size()];
      first_series = all_series.size();
      all_series.push_back({result.code.name, colour, false});
      if (result.code.corrects()) all_series.push_back({result.code.name, colour, true});
    }
    const uint64_t trials = result.outcomes.trials();
    if (trials == 0) continue;
    Panel& panel = panels[axis_of(result.model)];
    const auto add = [&](size_t series, uint64_t events, const std::optional<Rate>& theory) {
      panel.points[series].push_back({place_of(result.model, panel), events, trials,
                                      confidence_interval(events, trials),
                                      theory.value_or(Rate{}).value});
    };
    add(first_series, result.outcomes.undetected, result.theory.undetected);
    if (result.code.corrects()) {
      add(first_series + 1, result.outcomes.miscorrected, result.theory.miscorrected);
    }
  }

  const double height =
      heading_height + std::max(panel_height * static_cast<double>(panels.size()) - 16,
                                legend_line * static_cast<double>(all_series.size() + 4));
  const std::string title = "Undetected errors on " + xml(run.data, 70);
  std::string svg = fmt::format(
      "<svg xmlns='http://www.w3.org/2000/svg' width='{0}' height='{1}' viewBox='0 0 {0} {1}' "
      "font-family='sans-serif' font-size='12' fill='#222'>\n<title>{2}</title>\n"
      "<rect width='{0}' height='{1}' fill='white'/>\n",
      legend_left + legend_width, height, title);
  svg += label(left, 32, "start", title, " font-size='16' font-weight='bold'");
  double top = heading_height;
  for (const auto& [axis, panel] : panels) {
    svg += PanelDrawing(axis, panel, top).draw(all_series);
    top += panel_height;
  }
  return svg + legend(all_series) + "</svg>\n";
}

}  // namespace wiresum::report
