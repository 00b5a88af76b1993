#include "faults/frame_damager.hpp"

#include <cmath>

#include "codes/spelling.hpp"
#include "framers/link/erf.hpp"
#include "framers/link/wlan.hpp"
#include "inspect/walk/link.hpp"

namespace wiresum {
namespace {

// What unwrap() leaves in front although the link did not carry it, or not in that form.
size_t added_header_size(Medium medium) {
  const bool lacks_hec = medium == Medium::atm_cell_without_hec || medium == Medium::aal5_pdu;
  return lacks_hec ? 4 : cooked_header_size(medium);
}

bool is_cell(Medium medium) {
  return medium == Medium::atm_cell || medium == Medium::atm_cell_without_hec;
}

BitOrder order_on(Medium medium) {
  const bool is_atm =
      is_cell(medium) || medium == Medium::aal5_pdu || medium == Medium::atm_payload;
  return is_atm ? BitOrder::msb_first : BitOrder::lsb_first;
}

// False if a length would no longer fit its field.
bool resize_erf_record(MutableBytes record, ptrdiff_t growth) {
  const ptrdiff_t wire_size = be16(&record[erf::wire_length_offset]) + growth;
  if (wire_size > UINT16_MAX || record.size() > UINT16_MAX) return false;
  put_be16(&record[erf::wire_length_offset], static_cast<uint16_t>(wire_size));
  put_be16(&record[erf::record_length_offset], static_cast<uint16_t>(record.size()));
  return true;
}

}  // namespace

struct FrameDamager::Exposed {
  size_t offset = 0;
  size_t size = 0;
  fcs::Gap padding;  // counted from `offset`
  BitOrder order = BitOrder::lsb_first;

  uint32_t bits() const noexcept { return static_cast<uint32_t>(8 * (size - padding.size)); }
};

FrameDamager::FrameDamager(const DamagePlan& options, bool skip_clean_frames)
    : options_(options), injector_(options.model, skip_clean_frames) {}

FrameDamager::Exposed FrameDamager::expose(const Frame& frame, size_t fcs_size) {
  const LinkFrame link = unwrap(frame);
  if (link.medium == Medium::no_packet) return {};
  if (is_cell(link.medium) && options_.model.changes_size()) {
    refuse(quote(options_.model.name), " does not fit a capture of single ATM cells: ",
           "use a capture of AAL5 PDUs, or a raw stream of cells");
  }
  Unit unit = link.unit.from(added_header_size(link.medium));
  if (options_.refresh_fcs) unit = unit.first(unit.size - std::min<size_t>(unit.size, fcs_size));
  Exposed part{
      static_cast<size_t>(unit.data - frame.data), unit.captured, {}, order_on(link.medium)};
  if (link.header_is_padded) {
    const fcs::Gap padding = wlan::header_padding(link.unit, fcs_size);
    if (padding.offset + padding.size <= part.size) part.padding = padding;
  }
  most_bits_ = std::max<uint64_t>(most_bits_, part.bits());
  if (options_.model.kind == ErrorModel::Kind::cell_splice) {
    previous_.swap(latest_);
    latest_.assign(unit.data, unit.data + unit.captured);
  }
  return part;
}

// Each storm lies in the middle of its period, which counts from the first frame.
bool FrameDamager::is_in_season(const Frame& frame) {
  const ErrorModel& model = options_.model;
  if (model.kind != ErrorModel::Kind::storms) return true;
  if (!start_ns_) start_ns_ = frame.time_ns;
  const double elapsed =
      static_cast<double>(static_cast<int64_t>(frame.time_ns - *start_ns_)) / 1e9;
  const double into_storm = std::fmod(std::abs(elapsed), model.period_seconds) -
                            (model.period_seconds - model.storm_seconds) / 2;
  return into_storm >= 0 && into_storm < model.storm_seconds;
}

const DamagedFrame* FrameDamager::damage(const Frame& frame, size_t fcs_size) {
  Random random(options_.seed, ++frames_);
  const Exposed part = expose(frame, fcs_size);
  return random.chance(options_.rate) && is_in_season(frame) ? strike(frame, fcs_size, part, random)
                                                             : nullptr;
}

const DamagedFrame* FrameDamager::damage(const Frame& frame, size_t fcs_size, Random& random) {
  return strike(frame, fcs_size, expose(frame, fcs_size), random);
}

const DamagedFrame* FrameDamager::strike(const Frame& frame, size_t fcs_size, const Exposed& part,
                                         Random& random) {
  if (part.bits() < options_.model.least_bits()) {
    ++too_short_;
    return nullptr;
  }
  const Bytes original = frame.bytes();
  const Bytes exposed = original.subspan(part.offset, part.size);
  const Damage& drawn = injector_.draw(random, exposed, part.bits(), part.order, previous_);
  if (drawn.empty()) return nullptr;

  // Flips are drawn without the padding that a capture put into the frame, and pass over it.
  result_.damage = drawn;
  for (uint32_t& offset : result_.damage.flips) {
    const size_t skipped = offset / 8 >= part.padding.offset ? part.padding.size : 0;
    offset += static_cast<uint32_t>(8 * (part.offset + skipped));
  }
  for (Damage::Edit& edit : result_.damage.edits) edit.offset += part.offset;
  bytes_.assign(original.begin(), original.end());
  result_.damage.apply(bytes_);

  const ptrdiff_t growth = std::ssize(bytes_) - std::ssize(original);
  if (growth != 0 && frame.link == LinkType::erf && !resize_erf_record(bytes_, growth)) {
    return nullptr;
  }
  result_.frame = frame;
  result_.frame.data = bytes_.data();
  result_.frame.size = static_cast<uint32_t>(bytes_.size());
  result_.frame.wire_size = static_cast<uint32_t>(frame.wire_size + growth);
  result_.new_fcs.reset();
  if (options_.refresh_fcs && fcs_size != 0) refresh_fcs(fcs_size);
  return &result_;
}

void FrameDamager::refresh_fcs(size_t fcs_size) {
  const LinkFrame link = unwrap(result_.frame);
  const Verdict verdict = verify_link_fcs(link, fcs_size);
  if (!verdict.has_values()) return;
  const auto start = static_cast<size_t>(link.unit.data - bytes_.data());
  const size_t offset = start + verdict.field.offset;
  const Bytes field = Bytes(bytes_).subspan(offset, fcs_size);
  result_.new_fcs = {offset, {field.begin(), field.end()}};
  write_expected(verdict, MutableBytes(bytes_).subspan(start));
  result_.new_fcs->now.assign(field.begin(), field.end());
}

}  // namespace wiresum
