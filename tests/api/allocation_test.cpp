// Counts this program's allocations, to show that a frame costs none.
#include <gtest/gtest.h>
#include <wiresum/wiresum.hpp>

#include <cstdlib>

#include "support/shell.hpp"

namespace {

thread_local uint64_t allocations = 0;

}  // namespace

// A sanitizer brings its own.
#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define WIRESUM_HAS_ASAN
#endif
#endif
#if !defined(WIRESUM_HAS_ASAN) && !defined(__SANITIZE_ADDRESS__)
constexpr bool counts_allocations = true;

void* operator new(size_t size) {
  ++allocations;
  if (void* room = std::malloc(size)) return room;
  throw std::bad_alloc();
}
void operator delete(void* room) noexcept { std::free(room); }
void operator delete(void* room, size_t /*size*/) noexcept { std::free(room); }
#else
constexpr bool counts_allocations = false;
#endif

namespace wiresum::test::allocation_test {
namespace {

class Allocations : public testing::TestWithParam<const char*> {
 protected:
  static constexpr uint64_t warm_up = 6000;
  static constexpr uint64_t counted = 6000;

  void SetUp() override {
    if (!counts_allocations) GTEST_SKIP() << "a sanitizer has its own operator new";
  }
};

// A buffer may still grow once or twice, to the most that a piece of the file has needed.
TEST_P(Allocations, AreNotMadeForEachFrameThatIsReadInspectedVerifiedOrSealed) {
  const Scratch scratch;
  generate(scratch.path("a.pcap"),
           {.protocol = GetParam(), .count = warm_up + counted, .flows = 8});
  const uint64_t at_start = allocations;
  Capture capture(scratch.path("a.pcap"));
  CaptureWriter writer(scratch.path("b.pcapng"));
  uint64_t seen = 0;
  Inspector plain;
  Inspector telling([&](const Inspection&) { ++seen; }, {.all = true});
  std::vector<uint8_t> copy(2000);
  ASSERT_GT(allocations, at_start);

  uint64_t before = 0;
  uint64_t passed = 0;
  for (const Frame& frame : capture) {
    if (frame.number == warm_up) before = allocations;
    plain.inspect(frame);
    telling.inspect(frame);
    writer.write(frame);
    copy.assign(frame.data, frame.data + frame.size);
    std::fill(copy.end() - 4, copy.end(), 0);
    passed += verify(frame) && seal(copy, FcsMode::present);
  }
  EXPECT_LT(allocations - before, 10);
  EXPECT_EQ(passed, warm_up + counted);
  EXPECT_EQ(seen, warm_up + counted);
}

INSTANTIATE_TEST_SUITE_P(, Allocations, testing::Values("udp", "vxlan/tcp", "mix"));

}  // namespace
}  // namespace wiresum::test::allocation_test
