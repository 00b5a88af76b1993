// Prints the kernels' speed against the fastest peer as Markdown tables. An argument keeps only
// the rows that contain it, or with `worst` the worst size of burst FCS for each kernel.
// The data comes from the second-level cache unless a row says otherwise.
#include <wiresum/kernel.hpp>

#include <memory>
#include <stdexcept>

#include "kernels/jobs.hpp"

namespace wiresum::bench {
namespace {

struct Row {
  Job job;
  size_t size;
  double target;
  bool in_l1 = false;

  std::string work() const {
    return fmt::format("{}, {}{}", job_name(job), size_name(size), in_l1 ? ", from L1" : "");
  }
};

constexpr int passes = 22;
constexpr size_t kibibyte = 1024;
constexpr size_t mebibyte = kibibyte * kibibyte;

std::vector<Row> rows() {
  std::vector<Row> all{{Job::verify_fcs, 64, 3},
                       {Job::verify_fcs, Workload::imix, 1.8},
                       {Job::verify_fcs, 1518, 1.4},
                       {Job::crc32, 64, 0}};
  for (const Job job : {Job::crc32, Job::crc32c, Job::aal5, Job::fcs16}) {
    for (const size_t size : {9 * kibibyte, 64 * kibibyte, mebibyte}) all.push_back({job, size, 1});
  }
  all.insert(all.end(), {{Job::internet, 64, 1.5},
                         {Job::internet, 1518, 1.5},
                         {Job::internet, 1518, 1.5, true},
                         {Job::internet_burst, 64, 1.5},
                         {Job::internet_burst, 1518, 1.5},
                         {Job::internet_burst, Workload::imix, 0},
                         {Job::fletcher, 1518, 1.5}});
  return all;
}

std::string_view peers_within(Limit limit) {
  switch (limit) {
    case Limit::none: return "the peers at their fastest";
    case Limit::avx2: return "the peers up to AVX2";
    case Limit::sse: return "the peers up to SSE4.2";
    case Limit::portable: return "the peers' tables";
  }
  return "";
}

// One row of a table, with all that is needed to time it again.
class Contest {
 public:
  Contest(const Row& row, std::string_view kernel, Limit limit, int rounds = 12)
      : workload_(std::make_unique<Workload>(row.size,
                                             row.in_l1 ? Workload::fits_l1 : Workload::fits_l2)),
        title_(fmt::format("Kernel `{}`, against {}:", kernel, peers_within(limit))),
        work_(row.work()),
        method_{.items = static_cast<double>(workload_->frames().size()),
                .unit = row.size > 1518 ? "buffer" : "frame",
                .target = limit == Limit::none ? row.target : 1,
                .rounds = row.size == Workload::imix ? 3 : rounds,
                .turn_seconds = 0.0003} {
    for (const Peer& peer : peers(row.job, limit)) {
      contenders_.push_back(workload_->checked(peer.name, peer.job, peer.work));
    }
    const Work ours = kernel == active_kernel() && limit == Limit::none
                          ? our_work(row.job)
                          : our_work(row.job, kernels::find_kernel(kernel));
    contenders_.push_back(workload_->checked("wiresum", row.job, ours));
    best_.resize(contenders_.size(), std::numeric_limits<double>::infinity());
  }

  std::string_view title() const { return title_; }

  void time() {
    const std::vector<double> times = best_times(contenders_, method_);
    for (size_t n = 0; n < times.size(); ++n) best_[n] = std::min(best_[n], times[n]);
  }

  double ratio() const { return *std::min_element(best_.begin(), best_.end() - 1) / best_.back(); }

  void print() const {
    if (contenders_.size() == 1)
      return fmt::print("| {} | | no peer was built in | | | |\n", work_);
    const auto fastest = std::min_element(best_.begin(), best_.end() - 1);
    print_row(work_, best_.back(), contenders_[fastest - best_.begin()].name, *fastest, method_);
  }

 private:
  std::unique_ptr<Workload> workload_;
  std::string title_;
  std::string work_;
  Method method_;
  std::vector<Contender> contenders_;  // ours is the last
  std::vector<double> best_;
};

std::vector<Contest> contests_matching(std::string_view filter) {
  std::vector<Contest> contests;
  const auto add = [&](std::string_view kernel, Limit limit) {
    for (const Row& row : rows()) {
      if (fmt::format("{} {}", kernel, row.work()).find(filter) == std::string::npos) continue;
      contests.emplace_back(row, kernel, limit);
    }
  };
  add(active_kernel(), Limit::none);
  for (const kernels::Kernel& kernel : kernels::all_kernels()) {
    const bool is_avx2 = kernel.name.starts_with("avx2");
    if (!is_avx2 && kernel.name != "sse") continue;
    if (kernel.supported()) {
      add(kernel.name, is_avx2 ? Limit::avx2 : Limit::sse);
    } else {
      fmt::print("Kernel `{}` is not measured: this CPU cannot run it.\n", kernel.name);
    }
  }
  return contests;
}

// Every size is timed briefly, and the worst few again at length.
void print_worst_size(std::string_view kernel, Limit limit) {
  std::vector<std::pair<double, size_t>> sizes;
  for (size_t size = 64; size <= 1518; ++size) {
    Contest contest({Job::verify_fcs, size, 1}, kernel, limit, 2);
    contest.time();
    sizes.emplace_back(contest.ratio(), size);
  }
  std::ranges::sort(sizes);
  std::vector<Contest> worst;
  for (const auto& [ratio, size] : std::span(sizes).first(40))
    worst.emplace_back(Row{Job::verify_fcs, size, 1}, kernel, limit, 4);
  for (int pass = 0; pass < passes / 2; ++pass) {
    for (Contest& contest : worst) contest.time();
  }
  const Contest& contest = *std::ranges::min_element(worst, {}, &Contest::ratio);
  fmt::print("\nThe worst size from 64 to 1518. {}\n\n", contest.title());
  print_heading();
  contest.print();
}

// The chosen kernel meets the peers at their fastest, and each lesser one their code for the same
// instruction set.
void print_worst_sizes() {
  print_worst_size(active_kernel(), Limit::none);
  for (const kernels::Kernel& kernel : kernels::all_kernels()) {
    if (kernel.name == active_kernel() || !kernel.supported()) continue;
    print_worst_size(kernel.name, kernel.name == "portable"         ? Limit::portable
                                  : kernel.name == "sse"            ? Limit::sse
                                  : kernel.name.starts_with("avx2") ? Limit::avx2
                                                                    : Limit::none);
  }
}

void print_tables(std::string_view filter) {
  if (filter == "worst") return print_worst_sizes();
  std::vector<Contest> contests = contests_matching(filter);
  if (contests.empty()) throw std::invalid_argument("no row contains that text");
  // Whatever shares the core can slow it for seconds, so each row's turns are spread over the run.
  for (int pass = 0; pass < passes; ++pass) {
    for (Contest& contest : contests) contest.time();
  }
  std::string_view title;
  for (const Contest& contest : contests) {
    if (contest.title() != title) {
      title = contest.title();
      fmt::print("\n{}\n\n", title);
      print_heading();
    }
    contest.print();
  }
  if (filter.empty()) print_worst_sizes();
}

}  // namespace
}  // namespace wiresum::bench

int main(int argc, char** argv) try {
  wiresum::bench::print_tables(argc > 1 ? argv[1] : "");
} catch (const std::exception& error) {
  std::fprintf(stderr, "kernel-ratios: %s\n", error.what());
  return 2;
}
