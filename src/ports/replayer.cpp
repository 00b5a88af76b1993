#include "ports/replayer.hpp"

#include "framers/link/ethernet.hpp"
#include "inspect/walk/link.hpp"
#include "kernels/standard_crcs.hpp"

namespace wiresum::ports {

Replayer::Replayer(const ReplayerOptions& options, Sender& sender)
    : options_(options), sender_(sender) {
  if (options.damage) damager_.emplace(*options.damage);
}

void Replayer::play(Playlist& playlist) {
  while (options_.loops == 0 || passes_ < options_.loops) {
    const uint64_t sent_before = sender_.report().frames;
    while (const Playlist::Reel* reel = playlist.next()) {
      if (sender_.is_stopped()) return;
      for (const Frame& frame : reel->frames) {
        if (!play(frame)) return;
      }
      sender_.flush();
    }
    ++passes_;
    timeline_.next_pass();
    if (sender_.report().frames == sent_before) return;  // nor would another pass send anything
  }
}

bool Replayer::play(const Frame& captured) {
  const double capture_ns = timeline_.place(captured.time_ns);
  ++frames_;
  const LinkFrame link = unwrap(captured);
  size_t fcs_size = std::min<size_t>(captured.declared_fcs, link.unit.size);
  const Unit unit = link.unit.first(
      link.unit.size - (options_.tx_fcs == TxFcs::strip ? std::exchange(fcs_size, 0) : 0));
  if (link.medium != Medium::ethernet || !unit.whole()) {
    sender_.skip(link.medium != Medium::ethernet ? NotSent::not_ethernet : NotSent::snapped);
    return true;
  }

  Bytes bytes = unit.bytes();
  if (options_.tx_fcs == TxFcs::raw && fcs_size == 0 && bytes.size() >= ethernet::header_size) {
    // The NIC will neither pad the frame nor seal it.
    sealed_.assign(bytes.begin(), bytes.end());
    const size_t padded = std::max(bytes.size(), ethernet::padded_size);
    fcs_size = ethernet::fcs_size;
    sealed_.resize(padded + fcs_size);
    put_le32(&sealed_[padded], static_cast<uint32_t>(ethernet_crc()({sealed_.data(), padded})));
    bytes = sealed_;
  }
  const auto size = static_cast<uint32_t>(bytes.size());
  const DamagedFrame* hit =
      damager_ ? damager_->damage({bytes.data(), size, size, frames_}, fcs_size) : nullptr;
  if (!sender_.send(hit != nullptr ? hit->frame.bytes() : bytes, capture_ns)) return false;
  if (hit == nullptr) return true;
  ++damaged_;
  if (options_.on_damage) options_.on_damage(*hit);
  return true;
}

}  // namespace wiresum::ports
