#include <gtest/gtest.h>
#include <wiresum/kernel.hpp>
#include <wiresum/sums.hpp>

#include <cstdlib>
#include <stdexcept>
#include <string>

#include "kernels/dispatch.hpp"
#include "kernels/standard_crcs.hpp"

namespace wiresum::test::choice_test {
namespace {

std::string_view variable(const char* name) noexcept {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

std::string refusal(std::string_view name) {
  try {
    kernels::find_kernel(name);
  } catch (const std::runtime_error& error) {
    return error.what();
  }
  return "";
}

// meson.build runs the Environment tests once with this name.
const bool unknown_kernel_forced = variable("WIRESUM_KERNEL") == "no-such-kernel";

constexpr uint8_t digits[] = {'1', '2', '3', '4', '5', '6', '7', '8', '9'};
const uint64_t crc_before_main = unknown_kernel_forced ? 0 : ethernet_crc()(digits);
const uint16_t sum_before_main = unknown_kernel_forced ? 0 : internet_sum(digits);

TEST(Choice, WorksFromStaticInitialisers) {
  EXPECT_EQ(crc_before_main, 0xcbf43926);
  EXPECT_EQ(sum_before_main, 0x09d5);
}

TEST(Choice, NamedKernelIsUsedOrRefused) {
  for (const kernels::Kernel& kernel : kernels::all_kernels()) {
    if (kernel.supported()) {
      EXPECT_EQ(&kernels::find_kernel(kernel.name), &kernel);
    } else {
      EXPECT_NE(refusal(kernel.name).find("this CPU cannot run"), std::string::npos);
    }
  }
}

TEST(Choice, UnknownNameIsRefusedWithTheValidOnes) {
  EXPECT_TRUE(refusal("mmx\x1b").starts_with(
      "WIRESUM_KERNEL=mmx?: this build has no such kernel; unset it or choose from portable"));
}

TEST(Choice, FollowsTheCpu) {
  const std::string_view expected = variable("WIRESUM_EXPECTED_KERNEL");
  if (expected.empty()) GTEST_SKIP() << "only scripts/cross/test knows which CPU this is";
  EXPECT_EQ(active_kernel(), expected);
}

TEST(Environment, NamesTheKernel) {
  if (unknown_kernel_forced) {
    EXPECT_THROW(active_kernel(), std::runtime_error);
    EXPECT_THROW(Crc({8, 0x07, 0, false, false, 0}), std::runtime_error);
    EXPECT_DEATH(internet_sum(digits), "no such kernel");
    EXPECT_DEATH(ethernet_crc(), "no such kernel");
  } else {
    const std::string_view name = variable("WIRESUM_KERNEL");
    EXPECT_EQ(active_kernel(), name.empty() ? kernels::find_kernel("").name : name);
  }
}

}  // namespace
}  // namespace wiresum::test::choice_test
