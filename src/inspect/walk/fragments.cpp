#include "inspect/walk/fragments.hpp"

#include "inspect/walk/layers.hpp"

namespace wiresum {
namespace {

// Enough for the longest datagram in the smallest fragments.
constexpr size_t max_pieces = 8192;

size_t memory_of(const Datagram& datagram) noexcept {
  return datagram.bytes.capacity() + datagram.received.capacity() * sizeof(Datagram::Range) +
         datagram.pieces.capacity() * sizeof(Datagram::Piece);
}

Datagram::Range range_of(const IpPayload& fragment) noexcept {
  return {fragment.fragment.offset, fragment.fragment.offset + fragment.unit.size};
}

bool disagrees(const Datagram& datagram, const IpPayload& fragment) noexcept {
  const auto [begin, end] = range_of(fragment);
  const bool is_last = !fragment.fragment.more;
  if (datagram.size && (end > *datagram.size || (is_last && end != *datagram.size))) return true;
  if (is_last && end < datagram.bytes.size()) return true;
  const size_t comparable_end = std::min(begin + fragment.unit.captured, datagram.first_snapped);
  return std::ranges::any_of(datagram.received, [&, begin = begin](const Datagram::Range& range) {
    const size_t from = std::max(begin, range.begin);
    const size_t to = std::min(comparable_end, range.end);
    return from < to &&
           std::memcmp(&datagram.bytes[from], fragment.unit.data + (from - begin), to - from) != 0;
  });
}

// The same place with other bytes is how an identifier looks when it has come round again.
bool belongs_to_a_successor(const Datagram& datagram, const IpPayload& fragment) noexcept {
  return std::ranges::any_of(datagram.pieces,
                             [&](const Datagram::Piece& piece) {
                               return piece.offset == fragment.fragment.offset &&
                                      piece.size == fragment.unit.size;
                             }) &&
         disagrees(datagram, fragment);
}

void mark_received(std::vector<Datagram::Range>& ranges, Datagram::Range added) {
  const auto first = std::ranges::lower_bound(ranges, added.begin, {}, &Datagram::Range::end);
  auto last = first;
  for (; last != ranges.end() && last->begin <= added.end; ++last) {
    added = {std::min(added.begin, last->begin), std::max(added.end, last->end)};
  }
  ranges.insert(ranges.erase(first, last), added);
}

Datagram::Piece piece_of(const Walk& walk, const IpPayload& fragment) noexcept {
  return {walk.frame().number, static_cast<uint32_t>(fragment.unit.data - walk.frame().data),
          fragment.fragment.offset, fragment.unit.size};
}

void take(Datagram& datagram, const Walk& walk, const IpPayload& fragment) {
  const auto [begin, end] = range_of(fragment);
  datagram.conflicting = datagram.conflicting || disagrees(datagram, fragment);
  if (begin == 0) {
    datagram.protocol = fragment.protocol;
    datagram.pseudo = fragment.pseudo;
  }
  if (!fragment.fragment.more) datagram.size = end;
  if (!fragment.unit.whole()) {
    datagram.first_snapped = std::min(datagram.first_snapped, begin + fragment.unit.captured);
  }
  datagram.wire = std::min(datagram.wire, walk.wire());
  datagram.bytes.resize(std::max(datagram.bytes.size(), end));
  std::ranges::copy(fragment.unit.bytes(), datagram.bytes.data() + begin);
  mark_received(datagram.received, {begin, end});

  if (walk.in_frame() && datagram.pieces.size() < max_pieces) {
    datagram.pieces.push_back(piece_of(walk, fragment));
  } else {
    datagram.all_pieces_listed = false;
  }
}

bool is_complete(const Datagram& datagram) noexcept {
  const Datagram::Range first = datagram.received.front();
  return datagram.size && first.begin == 0 && first.end >= *datagram.size;
}

}  // namespace

IpPayload Datagram::payload() const noexcept {
  return {.unit = {bytes.data(), std::min(bytes.size(), first_snapped), bytes.size()},
          .protocol = protocol,
          .source = key.source.view(),
          .destination = key.destination.view(),
          .pseudo = pseudo};
}

FragmentTable::List::iterator FragmentTable::find_or_open(Walk& walk, const IpPayload& fragment) {
  const bool is_v6 = fragment.pseudo.is_v6;
  const auto kind = is_v6 ? Address::Kind::ipv6 : Address::Kind::ipv4;
  const Datagram::Key key{Address::of(kind, fragment.source),
                          Address::of(kind, fragment.destination), fragment.fragment.id,
                          walk.path(), is_v6 ? uint8_t{0} : fragment.protocol};
  const auto latest = std::find_if(
      complete_.rbegin(), complete_.rend(),
      [&](const Datagram& complete) { return complete.key.id == key.id && complete.key == key; });
  const bool echoes = latest != complete_.rend() && !disagrees(*latest, fragment);
  const auto found = index_.find(key);
  const bool follows_others = found != index_.end() && !found->second->is_echo;
  if (echoes && !follows_others && walk.in_frame()) {
    news_->repeated = &*latest;
    news_->piece = piece_of(walk, fragment);
  }
  if (found != index_.end()) {
    const bool is_new = follows_others ? belongs_to_a_successor(*found->second, fragment) : !echoes;
    if (!is_new) return found->second;
    found->second->conflicting = true;
    abandon(*walk.memory(), found->second);
  }
  open_.push_back({.key = key,
                   .origin = walk.origin(),
                   .protocol = fragment.protocol,
                   .is_echo = echoes && !follows_others});
  return index_[key] = std::prev(open_.end());
}

const Datagram* FragmentTable::add(Walk& walk, const IpPayload& fragment) {
  if (!news_) news_.emplace(FragmentNews{walk.fragment_mark});
  const uint64_t now = walk.frame().time_ns;
  while (!open_.empty() && (open_.size() >= max_datagrams || bytes_ > max_bytes ||
                            now - std::min(now, open_.front().origin.time_ns) > max_age_ns)) {
    abandon(*walk.memory(), open_.begin());
  }
  const auto datagram = find_or_open(walk, fragment);
  bytes_ -= memory_of(*datagram);
  take(*datagram, walk, fragment);
  bytes_ += memory_of(*datagram);
  if (!is_complete(*datagram)) return nullptr;
  close(datagram, complete_);
  if (news_->completed == nullptr) news_->completed = &*datagram;
  return &*datagram;
}

void FragmentTable::close(List::iterator datagram, List& into) {
  bytes_ -= memory_of(*datagram);
  index_.erase(datagram->key);
  into.splice(into.end(), open_, datagram);
}

void FragmentTable::abandon(WalkMemory& memory, List::iterator datagram) {
  List abandoned;
  close(datagram, abandoned);
  if (datagram->is_echo) return;
  memory.revisit(datagram->origin, [&](Walk& walk) { abandon_datagram(walk, *datagram); });
}

void FragmentTable::forget_old() noexcept {
  news_.reset();
  while (complete_.size() > remembered_datagrams) complete_.pop_front();
}

void FragmentTable::abandon_all(WalkMemory& memory) {
  while (!open_.empty()) abandon(memory, open_.begin());
}

}  // namespace wiresum
