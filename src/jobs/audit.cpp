#include "jobs/audit.hpp"

#include <condition_variable>
#include <filesystem>
#include <mutex>
#include <thread>

#include "capture/error.hpp"
#include "capture/filter.hpp"
#include "jobs/frame_backlog.hpp"
#include "jobs/inputs.hpp"

namespace wiresum::jobs {
namespace {

// Gives each file its turn at the summary and the listener. After a failure nobody gets one.
class Turns {
 public:
  struct Cancelled {};

  bool has_come(size_t file) const {
    if (is_cancelled_) throw Cancelled{};
    return turn_ == file;
  }

  void wait_for(size_t file) {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return has_come(file); });
  }

  void pass_on() {
    const std::lock_guard lock(mutex_);
    ++turn_;
    changed_.notify_all();
  }

  // Keeps the exception in hand, if it is the first.
  void cancel() {
    const std::lock_guard lock(mutex_);
    if (!is_cancelled_.exchange(true)) failure_ = std::current_exception();
    changed_.notify_all();
  }

  void throw_if_cancelled() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  std::atomic<size_t> turn_ = 0;
  std::atomic<bool> is_cancelled_ = false;
  std::exception_ptr failure_;
  std::mutex mutex_;
  std::condition_variable changed_;
};

struct Audit {
  std::vector<InputFile> inputs;
  const AuditPlan& options;
  FrameListener& listener;
  Summary summary;
  Summariser summariser{summary, listener};
  Turns turns;
  uint64_t unopened = 0;  // files, after a stop
};

// May run ahead of its turn, until its backlog is full.
class FileAudit final : private Observer {
 public:
  FileAudit(Audit& audit, size_t index) noexcept
      : audit_(audit), options_(audit.options), index_(index), path_(audit.inputs[index].path) {}

  void run() {
    if (says_stop(options_.is_stopped)) return pass_over(audit_.unopened);
    const InputFile& input = audit_.inputs[index_];
    // Opening a pipe can wait for its writer, and a raw stream's parser may have things to say.
    std::error_code ignored;
    if (path_ == "-" || !std::filesystem::is_regular_file(path_, ignored) || options_.stream_parser)
      take_turn();
    std::optional<capture::Reader> reader;
    std::string fault = input.fault;
    try {
      if (fault.empty())
        reader.emplace(path_, options_.stream_parser ? options_.stream_parser() : nullptr,
                       options_.is_stopped);
    } catch (const capture::NotACapture& error) {
      if (!input.was_named) return pass_over(audit_.summary.skipped_files);
      fault = error.what();
    } catch (const std::runtime_error& error) {
      fault = error.what();
    }
    if (reader) {
      fault = read(*reader);
    } else {
      take_turn();
      audit_.summary.add_input(path_, {}, false);
    }
    if (!fault.empty()) audit_.summary.faults.push_back({path_, fault});
    audit_.turns.pass_on();
  }

 private:
  void pass_over(uint64_t& count) {
    audit_.turns.wait_for(index_);
    ++count;
    audit_.turns.pass_on();
  }

  // Returns what was wrong with the file, if anything.
  std::string read(capture::Reader& reader) {
    InspectorSettings inspecting = options_.inspector;
    inspecting.keeps_health = true;
    StagedInspector inspector(inspecting, this);
    capture::ScanOptions scan{
        .threads = choose_threads(reader), .filter = options_.filter, .relabel = options_.relabel};
    const auto show_progress = [&] {
      if (options_.on_progress) options_.on_progress(reader, inspector.tally().frames);
    };
    scan.after_each_batch = [&](capture::Batch&, std::vector<uint8_t>&) {
      if (!audit_.turns.has_come(index_)) return;
      take_turn();
      audit_.listener.flush();
      show_progress();
    };
    std::string fault;
    try {
      capture::scan(reader, inspector, scan);
      fault = reader.fault();
    } catch (const capture::BadFilter& unsuited_filter) {
      fault = reader.name() + ": " + unsuited_filter.what();
    }
    inspector.finish();

    take_turn();
    show_progress();
    Summary& summary = audit_.summary;
    summary.add_input(path_, inspector.tally(), fault.empty());
    summary.health += inspector.take_health();
    for (const FcsDecision& decision : inspector.fcs_decisions()) {
      summary.fcs.push_back({path_, reader.parser().interface_name(decision.interface), decision});
    }
    for (const capture::Note& note : reader.parser().notes()) summary.add(note);
    return fault;
  }

  // A long file that needs no decompressing can keep all the cores busy, once its turn has come.
  unsigned choose_threads(const capture::Reader& reader) {
    constexpr uint64_t long_file = uint64_t{16} << 20;
    if (reader.is_random_access() && reader.file_size() >= long_file) take_turn();
    const auto share = static_cast<unsigned>(options_.threads / audit_.inputs.size());
    return has_turn_ ? options_.threads : std::max(share, 1U);
  }

  void observe(const InspectedFrame& inspected) override {
    if (!has_turn_ && !backlog_.is_full() && !audit_.turns.has_come(index_))
      return backlog_.keep(inspected);
    take_turn();
    audit_.summariser.observe(inspected);
  }

  bool only_counts_line_errors() const noexcept override {
    return has_turn_ && audit_.summariser.only_counts_line_errors();
  }
  void count(const LineError& error) override { audit_.summariser.count(error); }

  void take_turn() {
    if (has_turn_) return;
    audit_.turns.wait_for(index_);
    has_turn_ = true;
    audit_.summariser.begin(path_);
    backlog_.hand_over(
        [&](const InspectedFrame& inspected, Suspect) { audit_.summariser.observe(inspected); });
  }

  Audit& audit_;
  const AuditPlan& options_;
  size_t index_;
  const std::string& path_;
  bool has_turn_ = false;
  FrameBacklog backlog_;
};

}  // namespace

Summary audit(const std::vector<std::string>& paths, const AuditPlan& options,
              FrameListener& listener) {
  // A mistyped filter is one error, not one for each file.
  if (!options.filter.empty()) const capture::Filter trial(options.filter);
  Audit shared{list_inputs(paths, options.outputs), options, listener};
  const size_t count = shared.inputs.size();
  std::atomic<size_t> next = 0;
  const auto work = [&] {
    try {
      for (size_t index = next++; index < count; index = next++) FileAudit(shared, index).run();
    } catch (...) {
      shared.turns.cancel();
    }
  };
  {
    std::vector<std::jthread> others;
    while (others.size() + 1 < std::min<size_t>(options.threads, count)) others.emplace_back(work);
    work();
  }
  shared.turns.throw_if_cancelled();
  Summary& summary = shared.summary;
  if (shared.unopened != 0) {
    const std::string& first = shared.inputs[count - shared.unopened].path;
    summary.faults.push_back(
        {first,
         "interrupted before " + first +
             (shared.unopened == 1 ? ""
                                   : " and " + std::to_string(shared.unopened - 1) + " more")});
  } else if (summary.files.empty() && !paths.empty()) {
    summary.faults.push_back({paths[0], paths[0] + ": there is no capture in it"});
  }
  if (paths.size() == 1 && !summary.files.empty() && summary.files[0].source != paths[0])
    summary.title = paths[0];
  return std::move(summary);
}

}  // namespace wiresum::jobs
