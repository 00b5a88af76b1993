// What the jobs have in common. A job is one of the command's tasks as a call: audit.hpp,
// files.hpp, measure.hpp and ports.hpp have them. pkg-config name: wiresum-jobs.
//
// Options are named after the command's flags, which the manual explains and error messages name.
// An empty path means no such file, and "-" is standard input or output. A job prints nothing else,
// and installs no signal handler. It throws std::invalid_argument for options that make no sense,
// and std::runtime_error if it cannot start. An output file appears whole or not at all.
//
// Several jobs may run at once. Results can be copied, and read from any thread.
#pragma once

#include <wiresum/common.h>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string_view>

namespace wiresum {

// Valid only during the callback. Later releases may add members at the end.
struct Progress {
  std::string_view input;          // the file or port at hand, if there is one
  std::optional<double> fraction;  // of that input or of the job, from 0 to 1, if the end is known
  uint64_t frames = 0;             // of that input so far
  std::string_view status;         // for a port: a line of counts and rates, for people
};

// A job calls its `on_` callbacks one at a time, though not always on the thread that called it.
// What they throw ends the job. It is thrown again, except that `live` and `replay` may put it
// among the errors of their report.
using OnProgress = std::function<void(const Progress&)>;
// Remarks for people, such as a warning about a file's name. One may have several lines.
using OnNotice = std::function<void(std::string_view)>;
// Whole lines of a listing, each with its line end.
using OnLines = std::function<void(std::string_view)>;

// Asked often, from any of the job's threads at once. Once true, it must stay so. A job whose
// result means something when it is cut short then returns that, and any other throws Cancelled.
using ShouldStop = std::function<bool()>;

class WIRESUM_API Cancelled : public std::runtime_error {
 public:
  Cancelled() : std::runtime_error("the job was cancelled") {}
};

// GCC would take report.results()[0] to dangle, though the report keeps the row alive.
#if __has_cpp_attribute(gnu::no_dangling)
#define WIRESUM_NO_DANGLING [[gnu::no_dangling]]
#else
#define WIRESUM_NO_DANGLING
#endif

// A list in a result, which it keeps alive. Later releases may add members at the end of its rows.
template <typename Row>
class Rows {
 public:
  class Iterator {
   public:
    using value_type = Row;
    using difference_type = std::ptrdiff_t;

    const Row& operator*() const noexcept { return *reinterpret_cast<const Row*>(at); }
    const Row* operator->() const noexcept { return &**this; }
    Iterator& operator++() noexcept {
      at += stride;
      return *this;
    }
    Iterator operator++(int) noexcept { return {(at += stride) - stride, stride}; }
    bool operator==(const Iterator&) const = default;

    const char* at = nullptr;
    size_t stride = 0;
  };

  Rows(std::shared_ptr<const void> first, size_t size, size_t stride) noexcept
      : first_(std::move(first)), size_(size), stride_(stride) {}

  size_t size() const noexcept { return size_; }
  bool empty() const noexcept { return size_ == 0; }
  WIRESUM_NO_DANGLING const Row& operator[](size_t at) const noexcept { return *place(at); }
  Iterator begin() const noexcept { return place(0); }
  Iterator end() const noexcept { return place(size_); }

 private:
  Iterator place(size_t at) const noexcept {
    return {static_cast<const char*>(first_.get()) + at * stride_, stride_};
  }

  std::shared_ptr<const void> first_;
  size_t size_;
  size_t stride_;
};

#undef WIRESUM_NO_DANGLING

}  // namespace wiresum
