#include "report/advice.hpp"

namespace wiresum::report {
namespace {

// What the designer of a MAC has to change.
std::string_view remedy(Cause mistake) noexcept {
  switch (mistake) {
    case Cause::byte_swapped: return "Send the FCS's bytes in the other order: low byte first.";
    case Cause::inverted: return "Complement the CRC register before sending it.";
    case Cause::bits_mirrored: return "Reverse the order of the bits in each byte of the FCS.";
    case Cause::word_mirrored: return "Reverse the order of all the bits of the FCS.";
    case Cause::nibbles_swapped: return "Send the low nibble of each FCS byte first.";
    case Cause::halves_swapped: return "Send the low 16 bits of the FCS first.";
    case Cause::unreflected:
      return "Use the reflected CRC: bytes enter, and the result leaves, low bit first.";
    case Cause::input_mirrored: return "Feed each byte to the CRC low bit first.";
    case Cause::input_nibbles_swapped: return "Feed each byte to the CRC low nibble first.";
    case Cause::reversed_polynomial:
      return "Reverse the polynomial: a register that shifts right takes 0xEDB88320 (0x8408 for "
             "16 bits), and one that shifts left 0x04C11DB7 (0x1021).";
    case Cause::castagnoli:
      return "Use the polynomial 0x04C11DB7: this is CRC-32C, as x86's crc32 instruction makes.";
    case Cause::init_zero: return "Start the CRC register at all ones, not at zero.";
    case Cause::over_preamble:
      return "Start the CRC after the preamble and start delimiter, or after HDLC's flag.";
    case Cause::first_byte_missed:
      return "Start the CRC one byte earlier, at the first address byte.";
    case Cause::header_missed:
      return "Start the CRC at the first address byte, not after the header.";
    case Cause::tag_missed: return "Compute the FCS after the VLAN tag has been inserted.";
    case Cause::before_padding:
      return "Pad the frame to 60 bytes first, and cover the padding too.";
    case Cause::last_byte_missed: return "Let the last byte enter the CRC before taking its value.";
    case Cause::last_word_missed:
      return "Let the last word enter the CRC, also when it is only partly filled.";
    case Cause::extra_zeros:
      return "Stop the CRC at the frame's last byte: do not feed it the zeros that follow.";
    default: return "The sender's MAC never fills the FCS in, or a tap has blanked it.";
  }
}

std::string mistake_advice(const Pattern& pattern) {
  if (layer_of(pattern.check) == Framer::link) {
    const auto [first, second] = pattern.mistakes.each();
    if (pattern.cause == Cause::zero) return std::string(remedy(pattern.cause));
    const std::string start = "The data is intact, but the sender's MAC makes its FCS wrongly. ";
    if (pattern.cause != Cause::two_mistakes) return start + std::string(remedy(pattern.cause));
    return start + std::string(remedy(first)) + ' ' + std::string(remedy(second));
  }
  switch (pattern.cause) {
    case Cause::byte_swapped:
      return "The data is intact, but the sender's software writes the sum in the wrong byte "
             "order.";
    case Cause::inverted:
      return "The data is intact, but the sender's software omits the final complement.";
    case Cause::no_pseudo_header:
      return "The data is intact, but the sender's software leaves out the pseudo-header.";
    case Cause::unfinished:
      return "The sender left the sum to its NIC, which sent it unfinished: turn its checksum "
             "offload off.";
    default:
      return "The sender never filled the field in: a firmware fault, or offload that never ran.";
  }
}

std::string_view link_advice(const Pattern& pattern, Ground ground) noexcept {
  const bool is_radio = pattern.check == Check::wlan_fcs || pattern.check == Check::wpan_fcs;
  if (ground == Ground::cut_short) return "Frames were cut short on this link.";
  if (is_radio) {
    return "Damaged on the air, as some share of frames always is: a weak signal, interference or "
           "collisions where the capturing radio stands. The frame's own receiver may have heard "
           "it well.";
  }
  if (pattern.cause == Cause::scrambled_bit) {
    return "One bit error on a 10 or 25 Gb/s line, made three by its descrambler: a marginal "
           "cable, connector or optic, or forward error correction turned off.";
  }
  if (pattern.cause == Cause::one_byte) {
    return "One spoilt code group, as noise gives on 8b/10b and 4b/5b lines such as 1000BASE-X: a "
           "marginal cable, connector or optic.";
  }
  if (ground == Ground::faint_noise) {
    return "Faint noise on this link: a marginal cable, connector or optic.";
  }
  return ground == Ground::reported
             ? "The capturing hardware received them damaged: check this link's cable or optic."
             : "Bursts of errors on this link: a bad cable or optic, interference, or a duplex "
               "mismatch.";
}

std::string_view other_advice(Ground ground) noexcept {
  switch (ground) {
    case Ground::stomped:
      return "A cut-through switch marked damage that happened further upstream: look at the links "
             "before it.";
    case Ground::fcs_always_wrong:
      return "The packets are intact and only the FCS is wrong, which no cable does. The sender "
             "makes it in some other way, or a tap or an editor has written over it.";
    case Ground::fixed_sum:
      return "One stored sum stands over different packets: the sender does not sum all that it "
             "should.";
    case Ground::lost_carry:
      return "The sums are short by their carries: the sender must fold the carry back in until "
             "none is left. "
             "If they are short by just one, an address that was rewritten would look the same.";
    case Ground::payload_left_out:
      return "The sums are right for the header alone: the sender must sum the payload too.";
    case Ground::under_good_fcs:
      return "This link is not at fault: suspect a switch's or host's memory, or a rewriting "
             "middlebox.";
    case Ground::no_fcs_after_all:
      return "The packets fill their frames, so no FCS was captured: leave out --fcs present.";
    case Ground::after_the_tap:
      return "The wire's FCS is right, and the tap's own is not: the damage lies between the tap "
             "and the capture.";
    case Ground::zeroed:
      return "No router would pass a header with a zero sum: the capture has probably been "
             "anonymised.";
    case Ground::inverted_once:
      return "Either a cut-through switch marked damage upstream, or a MAC omits the final "
             "inversion. More frames would tell.";
    case Ground::fcs_never_right:
      return "No FCS of this sender's is right, and no packet shows damage: there is no telling "
             "whether the link, the sender or the capture is at fault.";
    case Ground::wrong_lengths:
      return "Frames were cut short on the way or in the capture, or the sender writes wrong "
             "lengths.";
    default:
      return "Damaged or rewritten somewhere on the path; without the wire's FCS there is no "
             "telling "
             "where.";
  }
}

}  // namespace

std::string advice(const Pattern& pattern, Ground ground) {
  if (ground == Ground::mistake) return mistake_advice(pattern);
  return std::string(suspect_on(ground) == Suspect::link ? link_advice(pattern, ground)
                                                         : other_advice(ground));
}

std::string_view advice(Warning warning) noexcept {
  switch (warning) {
    case Warning::unexplained_trailer:
      return "These frames have just the room for an FCS, and nothing explains the bytes: a tap's "
             "timestamp or zeros, or a sender that gets every FCS wrong. If they should be an FCS, "
             "give --fcs present.";
    case Warning::declared_fcs_missing:
      return "An FCS is announced, but the packets fill their frames: a driver or an editor "
             "removed "
             "it.";
    case Warning::runt:
      return "Under 64 bytes with the FCS, so receivers drop them: the sender does not pad, or "
             "they "
             "were cut short.";
    case Warning::giant:
      return "Longer than the link allows, so receivers may drop them: the two ends may disagree "
             "on "
             "the MTU.";
    case Warning::inbound_partial_sum:
      return "Received with an unfinished sum. That is normal between containers or guests on one "
             "host, but programs that check it themselves, as DHCP clients do, drop such packets.";
    case Warning::wrong_link:
      return "The capture calls these frames Ethernet, and they are plainly something else, so "
             "nothing in them was checked. Windows' pktmon does this with 802.11.";
    case Warning::one_bit_lane:
      return "Noise would flip any bit. Suspect one pin or trace of a parallel bus, or a memory, "
             "in a MAC, PHY or switch, before the cable.";
    case Warning::filtered_damage:
      return "The filter left out these frames, but they are damaged, perhaps in the very header "
             "that it went by. Run without --filter to see them.";
    case Warning::nic_error:
      return "The NIC found these frames faulty, and its driver does not say how. They may have "
             "had a wrong FCS, a broken symbol or a wrong length.";
    case Warning::port_changed:
      return "These came after a setting of the port was changed, so they may not have been "
             "checked as the earlier ones were. Another program may have ended and put its "
             "settings back.";
    case Warning::unread_link: break;
  }
  return "Nothing in these frames was checked, since wiresum does not read their link type.";
}

}  // namespace wiresum::report
