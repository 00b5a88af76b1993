#include "inspect/inspector.hpp"

#include <deque>

#include "framers/link/ethernet.hpp"
#include "inspect/ending/link_histories.hpp"
#include "inspect/fastpath/sound_runs.hpp"
#include "inspect/fastpath/stateless_pass.hpp"
#include "inspect/health/health_counter.hpp"
#include "inspect/walk/atm_circuits.hpp"
#include "inspect/walk/diagnosis.hpp"
#include "inspect/walk/fragments.hpp"
#include "inspect/walk/layers.hpp"
#include "inspect/walk/preemption.hpp"

namespace wiresum {
namespace {

// Past either, the frame that has waited longest is judged on the evidence so far.
constexpr size_t max_held_frames = 4096;
constexpr size_t max_held_bytes = size_t{8} << 20;

// What the first reading of a frame leaves to be weighed against other frames.
struct Doubts {
  struct Question {
    Question(LinkHistory* of, const EndingSigns& shown, uint32_t at) noexcept
        : history(of), signs(shown), offset(at) {}

    LinkHistory* history;
    EndingSigns signs;
    uint32_t offset;
  };

  std::vector<Question> endings;
  MergeHistory::Signs merge;
};

// The bytes that count against the MTU, or 0 where the medium has no such limit.
size_t carried_size(const LinkFrame& link, size_t ending_size) noexcept {
  size_t header = cooked_header_size(link.medium);
  if (link.medium == Medium::ethernet && link.unit.has(ethernet::header_size)) {
    header = ethernet::header_size + ethernet::tags_size(link.unit);
    // Four bytes after the packet stand in the FCS's place, whatever they are.
    if (ethernet::stated_end(link.unit) + ethernet::fcs_size == link.unit.size)
      ending_size = ethernet::fcs_size;
  } else if (header == 0 && link.medium != Medium::ip) {
    return 0;
  }
  return link.unit.size - std::min<size_t>(link.unit.size, header + ending_size);
}

}  // namespace

class StagedInspector::State {
 public:
  State(const InspectorSettings& options, Observer* observer)
      : options_(options),
        observer_(observer),
        histories_(options.fcs, options.hdlc_fcs_size),
        atm_(options.nni),
        memory_{fragments_, atm_, preempted_,
                [this](Origin origin, const auto& visit) { revisit(origin, visit); },
                [this](const LinkFrame& link, uint64_t path) { return judge_now(link, path); }},
        walk_(&memory_) {
    walk_.fcs_only = options.fcs_only;
    walk_.payload_check = options.payload_check.get();
  }

  void inspect(std::span<const Frame> frames) {
    for (size_t at = 0; at < frames.size(); at += fastpath::burst_size) {
      own_burst_.assign(frames.subspan(at, std::min(fastpath::burst_size, frames.size() - at)));
      inspect(own_burst_);
    }
  }

  void inspect(const fastpath::Burst& burst) {
    if (burst.count != 0) take(own_pass_.read(burst, options_), own_pass_);
  }

  void inspect(fastpath::StatelessPass& pass) {
    for (size_t index = 0; index < pass.burst_count(); ++index) take(pass.burst(index), pass);
  }

  void flush() {
    while (!held_.empty()) release();
  }

  void finish() {
    flush();
    fragments_.abandon_all(memory_);
    atm_.finish(memory_);
    preempted_.abandon_all(memory_);
  }

  const InspectorSettings& options() const noexcept { return options_; }
  const Tally& tally() const noexcept { return tally_; }
  Health take_health() { return health_.take(); }
  const LinkHistories& histories() const noexcept { return histories_; }

 private:
  // A frame that cannot be judged yet, or that is behind one.
  struct Held {
    Frame frame;
    std::vector<uint8_t> bytes;
    Doubts doubts;
    uint64_t turn;  // in the order of all that were taken
    // A sound frame only waits to be counted, and keeps no bytes.
    std::optional<fastpath::SoundFindings> sound;
  };

  LinkFrame link_of(const Frame& frame) const noexcept {
    return unwrap(frame, options_.fcs, options_.hdlc_fcs_size);
  }

  void take(const fastpath::CheckedBurst& burst, fastpath::StatelessPass& pass) {
    if (pass.sound_counts()) health_.draw_on(pass.sound_counts());
    sound_runs_.begin_burst();
    for (size_t n = 0; n < burst.frames->count;) {
      if (fastpath::has(burst.result.sound, n)) {
        n += take_sound(burst, n, pass);
        continue;
      }
      if (fastpath::has(burst.line_errors, n)) {
        if (!count_line_error(burst, n)) read_and_take(burst, n, pass);
      } else if (FirstReading* const first = pass.next_reading()) {
        take(*first);
      } else {
        read_and_take(burst, n, pass);
      }
      ++n;
    }
    pass.expect_wrong_fcs(expects_wrong_fcs_);
  }

  // Takes at least frame n, which is sound, and says how many.
  size_t take_sound(const fastpath::CheckedBurst& burst, size_t n,
                    const fastpath::StatelessPass& pass) {
    if (held_.empty()) {
      const uint64_t bytes_before = tally_.bytes;
      if (const size_t count = sound_runs_.take(burst, n, tally_)) {
        if (options_.keeps_health)
          health_.add_sound(*burst.frames, n, count, tally_.bytes - bytes_before);
        return count;
      }
    } else if (sound_runs_.take_uncounted(burst, n)) {
      held_.push_back({.frame = burst.frames->frame(n), .turn = ++turn_, .sound = {{burst, n}}});
      held_bytes_ += held_.back().frame.size;
      release_those_ready();
      return 1;
    }
    if (pass.sound_counts()) pass.sound_counts()->take_back(burst, n);
    read_and_take(burst, n, pass);
    return 1;
  }

  // False if its findings are wanted, or it must wait its turn.
  [[gnu::noinline]] bool count_line_error(const fastpath::CheckedBurst& burst, size_t n) {
    LineError error;
    if (!held_.empty() || (observer_ != nullptr && !observer_->only_counts_line_errors()) ||
        !sound_runs_.take_line_error(burst, n, tally_, error))
      return false;
    if (options_.keeps_health) health_.add(error);
    if (observer_ != nullptr) observer_->count(error);
    return true;
  }

  void read_and_take(const fastpath::CheckedBurst& burst, size_t n,
                     const fastpath::StatelessPass& pass) {
    pass.read_frame(burst, n, options_, own_reading_);
    take(own_reading_);
  }

  [[gnu::noinline]] void take(FirstReading& first) {
    const Frame& frame = first.frame;
    const LinkFrame& link = first.link;
    examine(frame, link, first.walk);
    ++turn_;
    if ((frame.flags & Frame::unselected) != 0) {
      tally_.warnings[Warning::filtered_damage] += may_have_damaged_header(first.walk);
    } else if (held_.empty() && (!options_.look_ahead || can_judge(doubts_, 0))) {
      rule(doubts_);
      Walk* done = first.under(rulings_);
      return done != nullptr ? conclude(*done, link) : walk(frame, link);
    } else {
      held_.push_back({frame, {frame.data, frame.data + frame.size}, doubts_, turn_});
      held_bytes_ += frame.size;
    }
    release_those_ready();
  }

  // For a frame that a filter has left out, which has just been examined.
  bool may_have_damaged_header(Walk& first) const noexcept {
    constexpr size_t usual_headers = 96;
    const auto is_bad_ipv4 = [](const WalkFinding& finding) {
      return finding.check == Check::ipv4 && finding.status == Status::bad && finding.stored != 0;
    };
    if (std::ranges::any_of(first.findings(), is_bad_ipv4)) return true;
    if (doubts_.endings.empty()) return false;
    const auto& [history, signs, offset] = doubts_.endings.front();
    if (!history->expects_fcs() || !signs.crc32.has_values() || signs.shows_crc32() ||
        signs.right_size != 0 || signs.is_filled())
      return false;
    WalkFinding fcs{signs.crc32, Check::eth_fcs};
    diagnose(fcs, signs.size, false);
    return is_located(fcs.cause) ? fcs.byte < std::min<size_t>(usual_headers, fcs.field.offset)
                                 : fcs.cause == Cause::none;
  }

  void release_those_ready() {
    while (!held_.empty()) {
      const Held& oldest = held_.front();
      if (held_.size() > max_held_frames || held_bytes_ > max_held_bytes) {
        for (const auto& question : oldest.doubts.endings) question.history->end_probe();
      } else if (!can_judge(oldest.doubts, turn_ - oldest.turn)) {
        break;
      }
      release();
    }
  }

  void examine(const Frame& frame, const LinkFrame& link, Walk& first) {
    doubts_.endings.clear();
    doubts_.merge.sizes.clear();
    for (Sighting& sighting : first.sightings) {
      const bool is_outermost = doubts_.endings.empty() && may_have_fcs(link.medium);
      if (!is_outermost && (options_.fcs_only || !sighting.in_frame)) continue;
      LinkHistory& history = is_outermost ? histories_.of_interface(frame, link)
                                          : histories_.of_tunnel(sighting.path, sighting.link);
      // Copied first: a copy would stall on what examine() had just stored.
      Doubts::Question& question =
          doubts_.endings.emplace_back(&history, sighting.signs, sighting.offset);
      history.examine(sighting.link, question.signs);
    }
    // A frame whose FCS is one bit off came as it is over a line, and tells nothing of merging.
    const bool is_line_error =
        !first.sightings.empty() && first.sightings[0].signs.is_one_bit_off.value_or(false);
    if (first.merge_suspect && !options_.fcs_only && !is_line_error) {
      doubts_.merge = merges_.examine(*first.merge_suspect);
    }
  }

  bool can_judge(const Doubts& doubts, size_t waited) const noexcept {
    const bool may_yet_be_merged = !doubts.merge.sizes.empty() &&
                                   waited < LinkHistory::probe_frames &&
                                   !merges_.is_merged(doubts.merge);
    return !may_yet_be_merged && std::ranges::all_of(doubts.endings, [&](const auto& question) {
      return question.history->can_judge(question.signs, waited);
    });
  }

  void rule(const Doubts& doubts) {
    rulings_.clear();
    for (const auto& [history, signs, offset] : doubts.endings) {
      rulings_.endings.emplace_back(history->judge(signs)).offset = offset;
      if (signs.looks_damaged()) expects_wrong_fcs_ = rulings_.endings.back().is_just(4);
    }
    rulings_.is_merged = merges_.is_merged(doubts.merge);
  }

  Ending judge_now(const LinkFrame& link, uint64_t path) {
    const Frame frame{link.unit.data, link.unit.captured, link.unit.size};
    side_reading_.start(frame);
    walk_link(side_reading_, link);
    EndingSigns& signs = side_reading_.sightings.front().signs;
    LinkHistory& history = histories_.of_tunnel(path, link);
    history.examine(link, signs);
    return history.judge(signs);
  }

  void release() {
    Held held = std::move(held_.front());
    held_.pop_front();
    held_bytes_ -= held.frame.size;
    held.frame.data = held.bytes.data();
    if (held.sound) {
      ++tally_.frames;
      tally_.bytes += held.frame.size;
      held.sound->add_to(tally_);
      if (options_.keeps_health) health_.add_sound(held.frame);
      return;
    }
    rule(held.doubts);
    walk(held.frame, link_of(held.frame));
  }

  void walk(const Frame& frame, const LinkFrame& link) {
    walk_.start(frame, &rulings_);
    walk_link(walk_, link);
    conclude(walk_, link);
    fragments_.next_frame();
  }

  void conclude(Walk& walk, const LinkFrame& link) {
    const Frame& frame = walk.frame();
    const bool has_ending = may_have_fcs(link.medium) && !rulings_.endings.empty();
    const Ending own = has_ending ? rulings_.endings.front() : Ending{};
    for (const Ending& ending : rulings_.endings) {
      if (ending.warning) walk.warn(*ending.warning);
    }
    // What offload has yet to cut up, or has merged, was never one frame on a wire.
    if (options_.mtu != 0 && carried_size(link, own.size()) > options_.mtu &&
        std::ranges::count(walk.findings(), Status::offloaded, &WalkFinding::status) == 0) {
      walk.warn(Warning::giant);
    }
    ++tally_.frames;
    tally_.bytes += frame.size;
    if (link.medium == Medium::unknown && !options_.payload_check)
      tally_.unknown_links.add(frame.link);
    if (walk.better_label) tally_.better_labels.add(*walk.better_label);
    // Damage makes up numbers, which would crowd out the true ones.
    if (walk.passed_over() && walk.wire() != Wire::bad_fcs)
      tally_.passed_over.add(walk.passed_over());
    const bool has_own_fcs =
        (own.size() != 0 || link.medium == Medium::mpacket) && !walk.findings().empty();
    if (options_.keeps_health) health_.add_walked(walk, has_own_fcs);
    if (count(walk)) {
      observer_->observe({frame, walk.findings(), walk.link(), walk.network(), rulings_.endings,
                          own.fcs_size, has_own_fcs, walk.failed(), false, fragments_.news(),
                          walk.payload});
    }
  }

  void revisit(Origin origin, const std::function<void(Walk&)>& visit) {
    const Frame frame{.number = origin.number, .time_ns = origin.time_ns};
    late_walk_.start(frame);
    visit(late_walk_);
    if (options_.keeps_health && late_walk_.failed()) health_.add_late_failure(origin.time_ns);
    if (count(late_walk_) && !late_walk_.findings().empty()) {
      observer_->observe({.frame = frame,
                          .findings = late_walk_.findings(),
                          .link = late_walk_.link(),
                          .network = late_walk_.network(),
                          .failed = late_walk_.failed(),
                          .revisited = true});
    }
  }

  // Adds a walk's findings to the tally, and says whether the observer wants them.
  bool count(Walk& walk) noexcept {
    bool failed = false;
    bool corrected = false;
    for (const WalkFinding& finding : walk.findings()) {
      ++tally_.statuses[finding.check][finding.status];
      if (finding.status == Status::bad) ++tally_.causes[finding.check][finding.cause];
      if (finding.reason != Reason::none) ++tally_.reasons[finding.check][finding.reason];
      failed |= fails_the_run(finding.status);
      corrected |= finding.status == Status::corrected;
    }
    for (uint32_t reasons = walk.skipped(); reasons != 0; reasons &= reasons - 1) {
      ++tally_.skipped[static_cast<Reason>(std::countr_zero(reasons))];
    }
    for (uint32_t warnings = walk.warnings(); warnings != 0; warnings &= warnings - 1) {
      ++tally_.warnings[static_cast<Warning>(std::countr_zero(warnings))];
    }
    tally_.bad_frames += failed;
    return observer_ != nullptr &&
           (failed || corrected || options_.observe_all || options_.observe_offloaded);
  }

  InspectorSettings options_;
  Observer* observer_;
  alignas(64) Tally tally_;  // not in the cache line of the options, which other threads read
  HealthCounter health_;
  LinkHistories histories_;
  fastpath::SoundRuns sound_runs_{histories_, options_.fcs};
  MergeHistory merges_;
  FragmentTable fragments_;
  AtmCircuits atm_;
  PreemptedFrames preempted_;
  WalkMemory memory_;
  fastpath::Burst own_burst_;
  fastpath::StatelessPass own_pass_;
  FirstReading own_reading_;
  Walk walk_;
  Walk late_walk_;
  Walk side_reading_;
  Doubts doubts_;
  Rulings rulings_;
  bool expects_wrong_fcs_ = true;  // as the latest frame that looked damaged had
  uint64_t turn_ = 0;
  std::deque<Held> held_;
  size_t held_bytes_ = 0;
};

StagedInspector::StagedInspector(const InspectorSettings& options, Observer* observer)
    : state_(std::make_unique<State>(options, observer)) {}

StagedInspector::~StagedInspector() = default;

void StagedInspector::inspect(std::span<const Frame> frames) { state_->inspect(frames); }
void StagedInspector::inspect(const fastpath::Burst& burst) { state_->inspect(burst); }
void StagedInspector::inspect(fastpath::StatelessPass& pass) { state_->inspect(pass); }
void StagedInspector::flush() { state_->flush(); }
void StagedInspector::finish() { state_->finish(); }
const InspectorSettings& StagedInspector::options() const noexcept { return state_->options(); }
Health StagedInspector::take_health() { return state_->take_health(); }
const Tally& StagedInspector::tally() const noexcept { return state_->tally(); }
std::vector<FcsDecision> StagedInspector::fcs_decisions() const {
  return state_->histories().decisions();
}

}  // namespace wiresum
