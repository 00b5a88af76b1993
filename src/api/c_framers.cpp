#include "api/verify.hpp"
#include "framers/checks.hpp"
#include "framers/link/ethernet.hpp"
#include "framers/osi/osi_fletcher.hpp"

using namespace wiresum;

namespace {

template <typename Enum, size_t count, typename Given>
const char* name_of(const Given& given) noexcept {
  const auto value = known<Enum, count>(given);
  return value ? name(*value).data() : "";
}

std::optional<PseudoHeader> pseudo_header(Check check, const wiresum_addresses* given) noexcept {
  if (given == nullptr) return pseudo_header_for(check, {}, {});
  return pseudo_header_for(check, bytes_at(given->source, given->size),
                           bytes_at(given->destination, given->size));
}

}  // namespace

const char* wiresum_check_name(wiresum_check check) { return name_of<Check, framer_count>(check); }
const char* wiresum_status_name(wiresum_status status) {
  return name_of<Status, status_count>(status);
}
const char* wiresum_cause_name(wiresum_cause cause) { return name_of<Cause, cause_count>(cause); }

size_t wiresum_eth_verify_burst(const wiresum_frame* frames, size_t count, uint8_t* good) {
  return ethernet_crc().verify_burst({frames, count}, good);
}

size_t wiresum_eth_seal(void* frame, size_t size, size_t capacity) {
  if (size > capacity || size > Unit::max_size - ethernet::fcs_size ||
      ethernet::sealed_size(size) > capacity)
    return 0;
  const MutableBytes sealed = bytes_at(frame, ethernet::sealed_size(size));
  std::ranges::fill(sealed.subspan(size), 0);
  fcs::seal(sealed, ethernet::fcs_size);
  return sealed.size();
}

wiresum_finding wiresum_verify(wiresum_check check, const void* unit, size_t size,
                               const wiresum_addresses* addresses) {
  const auto which = known<Check, framer_count>(check);
  const auto ip = which ? pseudo_header(*which, addresses) : std::nullopt;
  if (ip && size <= Unit::max_size) return to_c(verify_alone(*which, bytes_at(unit, size), *ip));
  return to_c(Finding{which.value_or(Check{}), Status::unverifiable});
}

int wiresum_seal(wiresum_check check, void* unit, size_t size, const wiresum_addresses* addresses) {
  const auto which = known<Check, framer_count>(check);
  const auto ip = which ? pseudo_header(*which, addresses) : std::nullopt;
  return ip && size <= Unit::max_size && seal_unit(*which, bytes_at(unit, size), *ip) ? 0 : -1;
}

int wiresum_fletcher_seal(void* data, size_t size, size_t offset) {
  return offset < size && size <= Unit::max_size && osi_fletcher::seal(bytes_at(data, size), offset)
             ? 0
             : -1;
}
