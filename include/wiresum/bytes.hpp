// Borrowed bytes, whatever holds them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <iterator>
#include <span>
#include <type_traits>

namespace wiresum {

// A vector, array, string, string_view or span of char, uint8_t or std::byte.
template <typename Range>
concept ByteRange = requires(Range& range) {
  std::size(range);
  requires sizeof(*std::data(range)) == 1;
};

class ByteView {
 public:
  constexpr ByteView() noexcept = default;
  constexpr ByteView(const void* data, size_t size) noexcept : data_(data), size_(size) {}
  template <ByteRange Range>
  constexpr ByteView(Range&& range) noexcept  // NOLINT(bugprone-forwarding-reference-overload)
      : data_(std::data(range)), size_(std::size(range)) {}
  // A string literal, without its terminator. An array of const char that is not a constant could
  // be text or data, and so does not compile: give its size.
  template <size_t Size>
  consteval ByteView(const char (&literal)[Size]) noexcept
      : data_(literal), size_(literal[Size - 1] == 0 ? Size - 1 : Size) {}

  const uint8_t* data() const noexcept { return static_cast<const uint8_t*>(data_); }
  constexpr size_t size() const noexcept { return size_; }
  constexpr bool empty() const noexcept { return size_ == 0; }
  const uint8_t* begin() const noexcept { return data(); }
  const uint8_t* end() const noexcept { return data() + size_; }
  uint8_t operator[](size_t at) const noexcept { return data()[at]; }

 private:
  const void* data_ = nullptr;
  size_t size_ = 0;
};

// The same for bytes that are to be written.
class MutableByteView {
 public:
  constexpr MutableByteView(void* data, size_t size) noexcept : data_(data), size_(size) {}
  template <ByteRange Range>
  requires std::is_convertible_v<decltype(std::data(std::declval<Range&>())), void*>
  constexpr MutableByteView(
      Range&& range) noexcept  // NOLINT(bugprone-forwarding-reference-overload)
      : data_(std::data(range)), size_(std::size(range)) {}

  uint8_t* data() const noexcept { return static_cast<uint8_t*>(data_); }
  constexpr size_t size() const noexcept { return size_; }
  uint8_t* begin() const noexcept { return data(); }
  uint8_t* end() const noexcept { return data() + size_; }

 private:
  void* data_;
  size_t size_;
};

}  // namespace wiresum
