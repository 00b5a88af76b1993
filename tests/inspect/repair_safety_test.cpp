// A repair must not destroy what was right, whatever the capture claims about itself.
#include "base/random.hpp"
#include "inspect/harness.hpp"
#include "inspect/repair/repair.hpp"

namespace wiresum::test::repair_safety_test {
namespace {

// What follows the packet and its padding.
enum class End { nothing, fcs, zeros, timestamp, trailer, resealed_trailer, count };

struct Built {
  Buffer bytes;
  size_t packet_end = 0;
  std::vector<size_t> may_change;  // the check fields that are wrong, and those that cover them
};

void allow(Built& built, size_t offset, size_t size) {
  for (size_t at = offset; at < offset + size; ++at) built.may_change.push_back(at);
}

Built build(Random& random, LinkType link, End end) {
  const Buffer data =
      filler(random.chance(0.3) ? random.below(20) : random.below(300), random.next());
  const bool is_tcp = random.chance(0.5);
  const bool is_v6 = random.chance(0.3);
  Buffer packet =
      (is_v6 ? ip6(is_tcp ? tcp(data) : udp(data)) : ip4(is_tcp ? tcp(data) : udp(data)));
  const size_t sum_at = (is_v6 ? 40 : 20) + (is_tcp ? 16 : 6);
  const bool wrong_sum = random.chance(0.15);
  if (wrong_sum) packet = garbled(packet, sum_at);

  const Buffer type = hex(is_v6 ? "86dd" : "0800");
  Built built;
  if (link == LinkType::ethernet) built.bytes = eth(packet, static_cast<uint8_t>(random.below(3)));
  if (link == LinkType::wlan) built.bytes = wlan_data(hex("aaaa03 000000") + type + packet);
  if (link == LinkType::cisco_hdlc) built.bytes = hex("0f00") + type + packet;
  built.packet_end = built.bytes.size();
  if (wrong_sum) allow(built, built.packet_end - packet.size() + sum_at, 2);
  if (link == LinkType::ethernet && (end != End::nothing || random.chance(0.5))) {
    built.bytes.resize(std::max<size_t>(built.bytes.size(), 60));
  }

  const size_t fcs_at = built.bytes.size();
  if (end == End::zeros || end == End::timestamp) {
    built.bytes = built.bytes + (end == End::zeros ? Buffer(4) : filler(4, random.next()));
  } else if (end != End::nothing) {
    built.bytes = with_crc32(built.bytes);
    const bool wrong_fcs = random.chance(0.15);
    if (wrong_fcs) built.bytes = garbled(built.bytes, fcs_at + 1);
    if (wrong_sum || wrong_fcs) allow(built, fcs_at, 4);
    if (end != End::fcs) built.bytes = built.bytes + filler(12, random.next());
    if (end == End::resealed_trailer) built.bytes = with_crc32(built.bytes);
    if (end == End::resealed_trailer && (wrong_sum || wrong_fcs)) allow(built, fcs_at + 16, 4);
  }
  return built;
}

std::vector<Buffer> repaired(std::vector<Buffer> frames, const Setting& setting,
                             const RepairPlan& options) {
  Repairer repairer(setting.options, options);
  repairer.inspector().inspect(frames_of(frames, setting));
  repairer.inspector().finish();
  for (const auto& [number, replacement] : repairer.replacements())
    frames[number - 1] = replacement.bytes;
  return frames;
}

TEST(RepairSafety, OnlyWrongChecksChangeUnderAnyEndingAndAnyClaim) {
  size_t changed_frames = 0;
  for (uint64_t seed = 0; seed < 1500; ++seed) {
    Random random(seed);
    Setting setting;
    setting.link = std::array{LinkType::ethernet, LinkType::ethernet, LinkType::wlan,
                              LinkType::cisco_hdlc}[seed % 4];
    setting.declared_fcs = std::array<uint8_t, 3>{Frame::fcs_unknown, 4, 0}[random.below(3)];
    setting.options.fcs = random.chance(0.25) ? FcsMode::present : FcsMode::automatic;
    const auto end = static_cast<End>(random.below(
        static_cast<size_t>(setting.link == LinkType::ethernet ? End::count : End::trailer)));
    const double hosts_share = random.chance(0.3) ? random.unit() : 0;
    // Four bytes after a packet are an FCS if the user says so, or a declaration that can be true.
    const bool may_be_taken_for_fcs =
        setting.options.fcs == FcsMode::present || setting.declared_fcs == 4;

    std::vector<Built> built;
    const auto frames = series(10 + random.below(30), [&](size_t) {
      return built
          .emplace_back(
              build(random, setting.link, random.chance(hosts_share) ? End::nothing : end))
          .bytes;
    });
    const auto mended = repaired(frames, setting, {.correct_bits = random.chance(0.5)});
    for (size_t i = 0; i < frames.size(); ++i) {
      ASSERT_EQ(mended[i].size(), frames[i].size());
      changed_frames += mended[i] != frames[i];
      for (size_t at = 0; at < frames[i].size(); ++at) {
        const bool is_claimed = may_be_taken_for_fcs && at >= built[i].packet_end &&
                                at + 4 >= frames[i].size() &&
                                (end == End::zeros || end == End::timestamp);
        ASSERT_TRUE(mended[i][at] == frames[i][at] || is_claimed ||
                    std::ranges::count(built[i].may_change, at) != 0)
            << "seed " << seed << ", frame " << i << ", byte " << at << " of " << frames[i].size()
            << ", end " << static_cast<int>(end);
      }
    }

    // Nor does stripping take anything from a packet.
    const auto stripped = repaired(frames, setting, {.checks = {}, .fcs = RepairPlan::Fcs::strip});
    for (size_t i = 0; i < frames.size(); ++i) {
      ASSERT_EQ(part(stripped[i], 0, built[i].packet_end), part(frames[i], 0, built[i].packet_end))
          << seed;
    }
  }
  EXPECT_GT(changed_frames, 5000);
}

TEST(RepairSafety, BytesThatMayBeDataNeedTheUsersWord) {
  const auto opaque = series(5, [](size_t i) { return eth(0x88b5, filler(80, i)); });
  const auto zeros = series(5, [](size_t i) { return eth(ip4(udp(filler(80, i)))) + Buffer(4); });
  const auto cut = series(5, [](size_t i) { return part(eth(ip4(udp(filler(200, i)))), 0, 120); });
  EXPECT_EQ(repaired(opaque, declared, {}), opaque);
  EXPECT_EQ(repaired(zeros, {}, {}), zeros);
  EXPECT_EQ(repaired(cut, declared, {}), cut);
  for (const auto& frames : {opaque, zeros}) {
    EXPECT_EQ(repaired(frames, {.options = {.fcs = FcsMode::present}}, {})[0],
              with_crc32(part(frames[0], 0, frames[0].size() - 4)));
  }
}

TEST(RepairSafety, AHostsPaddingIsNotTakenForAnFcsBeforeATrailer) {
  auto frames =
      series(20, [](size_t i) { return with_fcs(eth(ip4(udp(filler(40, i))))) + filler(12, i); });
  Buffer own = eth(ip4(udp({})));
  own.resize(60);
  frames.push_back(garbled(own, 40));
  EXPECT_EQ(repaired(frames, {}, {}).back(), own);
}

TEST(RepairSafety, ABitIsNotFlippedInAPacketWhoseSumIsRight) {
  // Damage to the FCS alone, which happens to have the syndrome of one bit in the payload.
  const Buffer frame = eth(ip4(udp()));
  const Buffer misleading = frame + part(with_crc32(flipped(frame, 60)), frame.size());
  EXPECT_EQ(repaired({misleading}, declared, {.correct_bits = true})[0], with_crc32(frame));
}

TEST(RepairSafety, AMarkOutlastsTheRepairAndIsCounted) {
  const std::vector frames{eth(ip4(udp())), flipped(with_fcs(eth(ip4(udp()))), 0)};
  Repairer repairer({}, {});
  repairer.inspector().inspect(frames_of(frames, {.flags = Frame::marked_damaged}));
  repairer.inspector().finish();
  EXPECT_EQ(repairer.repairs().failures_left, 2);
}

}  // namespace
}  // namespace wiresum::test::repair_safety_test
