// The jobs that are timed, the data for them, and who can do each.
#pragma once

#include <wiresum/common.h>

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "kernels/dispatch.hpp"
#include "support/ratio.hpp"

namespace wiresum::bench {

// adler32 is only for the peers, none of which has Fletcher's checksum.
enum class Job {
  verify_fcs,
  crc32,
  crc32c,
  aal5,
  fcs16,
  internet,
  internet_burst,
  fletcher,
  adler32
};

std::string_view job_name(Job job);
std::string size_name(size_t size);

using Frames = std::span<const wiresum_frame>;

// Does a job on every frame and returns a digest of the results.
using Work = std::function<uint64_t(Frames)>;

// A digest that adds up what `function` gives for each frame.
template <class Function>
Work summed(const Function& function) {
  return [function](Frames frames) {
    uint64_t total = 0;
    for (const wiresum_frame& frame : frames) total += function(frame.data, frame.size);
    return total;
  };
}

// Frames of random bytes that end in an FCS, which is wrong in one of 16. Each starts on a cache
// line, as in a NIC's buffer.
class Workload {
 public:
  // As a size: 64, 594 and 1518 bytes in the proportions 7:4:1, in random order.
  static constexpr size_t imix = 0;

  static constexpr size_t fits_l1 = 24 << 10;
  static constexpr size_t fits_l2 = 128 << 10;

  // The frames are drawn from about `distinct_bytes` of memory, or are one frame if it is larger.
  explicit Workload(size_t size, size_t distinct_bytes = fits_l2);
  Workload(const Workload&) = delete;
  Workload& operator=(const Workload&) = delete;

  Frames frames() const { return frames_; }
  size_t bytes() const { return bytes_; }

  // Its `run` throws if the digest is not the one that the portable kernel gives for `job`.
  Contender checked(std::string name, Job job, Work work) const;

 private:
  std::vector<uint8_t> memory_;
  std::vector<wiresum_frame> frames_;
  size_t bytes_ = 0;
};

// Through the public functions, and so with the kernel that they choose.
Work our_work(Job job);
Work our_work(Job job, const kernels::Kernel& kernel);

struct Peer {
  std::string name;
  Job job;
  Work work;
};

// The most that a peer may use of the CPU.
enum class Limit { none, avx2, sse, portable };

// Empty where no peer that was built in has the job.
std::vector<Peer> peers(Job job, Limit limit);

}  // namespace wiresum::bench
