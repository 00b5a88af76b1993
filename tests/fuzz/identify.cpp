// The search for a check. Each sample is a byte that gives its length, and then its bytes.
#include <wiresum/identify.hpp>

#include "codes/payload_check.hpp"
#include "fuzz/fuzz.hpp"

using namespace wiresum;

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  std::vector<std::vector<uint8_t>> samples;
  for (Bytes rest(data, size); !rest.empty() && samples.size() < 12;) {
    const Bytes sample = rest.subspan(1, std::min<size_t>(rest[0] % 16, rest.size() - 1));
    samples.emplace_back(sample.begin(), sample.end());
    rest = rest.subspan(1 + sample.size());
  }
  if (samples.empty()) return 0;
  for (const IdentifiedCheck& found : identify(samples).candidates) {
    const PayloadCheck check = PayloadCheck::parse(found.spec);
    for (size_t i = 0; i < samples.size(); ++i) {
      const bool is_listed = std::ranges::count(found.misfits, i) != 0;
      fuzz::require(check.accepts(samples[i]) != is_listed, "the SPEC fits what was claimed");
    }
  }
  return 0;
}
