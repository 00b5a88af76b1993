// Memory that starts a page, for the kernel to read a file into.
//
// It copies from the page cache with `rep movsb`, which on Zen 3 is over four times slower if the
// two addresses differ modulo 32. What malloc() gives for a large size starts 16 bytes into a page.
#pragma once

#include <memory>
#include <new>

#include "base/bytes.hpp"

namespace wiresum::capture {

class PageBuffer {
 public:
  PageBuffer() = default;
  // Its bytes are not initialised.
  explicit PageBuffer(size_t size) : bytes_(new (page) uint8_t[size]), size_(size) {}

  explicit operator bool() const noexcept { return bytes_ != nullptr; }
  MutableBytes bytes() const noexcept { return {bytes_.get(), size_}; }

 private:
  static constexpr std::align_val_t page{4096};

  struct Free {
    void operator()(uint8_t* bytes) const noexcept { operator delete[](bytes, page); }
  };

  std::unique_ptr<uint8_t[], Free> bytes_;
  size_t size_ = 0;
};

}  // namespace wiresum::capture
