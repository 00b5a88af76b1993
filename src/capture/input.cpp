#include "capture/input.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>

#include <algorithm>
#include <filesystem>

#include "capture/error.hpp"

namespace wiresum::capture {
namespace {

constexpr size_t compressed_step = size_t{1} << 17;
constexpr size_t magic_size = 4;

template <typename Call>
size_t retrying(Call call) {
  for (;;) {
    const ssize_t count = call();
    if (count >= 0) return static_cast<size_t>(count);
    if (errno != EINTR) throw_errno("cannot read it");
  }
}

}  // namespace

Input::Input(const std::string& path, StopTest is_stopped)
    : file_(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC)),
      is_stopped_(std::move(is_stopped)) {
  struct stat status {};
  if (!file_ || fstat(file_.get(), &status) != 0) throw_errno("cannot open it");
  if (S_ISDIR(status.st_mode)) throw std::runtime_error("it is a directory: name the files in it");
  if (isatty(file_.get()) != 0) throw std::runtime_error("it is a terminal: pipe the data in");
  if (S_ISREG(status.st_mode) && lseek(file_.get(), 0, SEEK_CUR) == 0) file_size_ = status.st_size;
  if (S_ISFIFO(status.st_mode)) fcntl(file_.get(), F_SETPIPE_SZ, 1 << 20);  // fewer, longer reads

  decompressor_ = Decompressor::for_content(peek(magic_size));
  if (decompressor_) {
    compressed_ = PageBuffer(compressed_step);
    std::ranges::copy(peeked_, compressed_.bytes().begin());
    undecoded_ = compressed_.bytes().first(peeked_.size());
    peeked_.clear();
  }
  if (is_random_access()) file_bytes_read_ = 0;
}

// Ctrl-C stops the program that writes to a pipe as well, which gets a moment to send what it has.
void Input::wait_unless_stopped() {
  constexpr int patience_ms = 50;
  for (pollfd wanted{file_.get(), POLLIN, 0}; is_stopped_;) {
    if (is_stopped_()) {
      if (file_size_ || converter_) throw std::runtime_error("interrupted");
      const auto now = std::chrono::steady_clock::now();
      if (!grace_ends_) grace_ends_ = now + std::chrono::seconds(1);
      if (now > *grace_ends_) throw std::runtime_error("interrupted");
    }
    if (file_size_ || poll(&wanted, 1, patience_ms) > 0) return;
  }
}

size_t Input::read_file(MutableBytes into) {
  wait_unless_stopped();
  const size_t count = retrying([&] { return ::read(file_.get(), into.data(), into.size()); });
  file_bytes_read_ += count;
  if (count == 0 && converter_) {
    if (const std::string fault = converter_->finish(); !fault.empty())
      throw std::runtime_error(fault);
  }
  return count;
}

Descriptor Input::copy_to_temporary_file() {
  std::string path = std::filesystem::temp_directory_path() / "wiresum-XXXXXX";
  Descriptor copy(mkostemp(path.data(), O_CLOEXEC));
  if (!copy) throw_errno("cannot make a temporary copy for editcap");
  unlink(path.c_str());
  std::vector<uint8_t> buffer(compressed_step);
  while (const size_t count = read(buffer)) {
    if (write(copy.get(), buffer.data(), count) != static_cast<ssize_t>(count))
      throw std::runtime_error("there is no room for a temporary copy for editcap: set TMPDIR");
  }
  return copy;
}

bool Input::convert(bool may_copy) {
  if (!is_random_access() && may_copy) {
    file_ = copy_to_temporary_file();
  } else if (!file_size_) {
    return false;
  }
  Descriptor pcapng;
  converter_ = Converter::start(file_, pcapng);
  if (!converter_) return false;
  file_ = std::move(pcapng);
  file_size_.reset();
  decompressor_.reset();
  damage_.clear();
  peeked_.clear();
  peeked_read_ = 0;
  return true;
}

size_t Input::decode(MutableBytes into) {
  if (!decompressor_) return read_file(into);
  MutableBytes room = into;
  while (damage_.empty() && !room.empty()) {
    const size_t before = room.size() + undecoded_.size();
    try {
      decompressor_->run(undecoded_, room);
    } catch (const std::runtime_error& error) {
      damage_ = error.what();
      break;
    }
    if (!undecoded_.empty() || room.size() != before) continue;
    if (room.size() != into.size() && !file_size_) break;  // do not wait on a pipe
    undecoded_ = compressed_.bytes().first(read_file(compressed_.bytes()));
    if (!undecoded_.empty()) continue;
    if (!decompressor_->at_member_end()) damage_ = "the compressed data is cut off";
    break;
  }
  const size_t count = into.size() - room.size();
  decoded_size_ += count;
  if (count == 0 && !damage_.empty()) throw FormatError(decoded_size_, damage_);
  return count;
}

Bytes Input::peek(size_t size) {
  for (size_t have = peeked_.size(); have < size;) {
    if (have != 0 && !damage_.empty()) break;
    peeked_.resize(size);
    const size_t count = decode(MutableBytes(peeked_).subspan(have));
    peeked_.resize(have += count);
    if (count == 0) break;
  }
  return peeked_;
}

size_t Input::read(MutableBytes into) {
  if (peeked_read_ == peeked_.size()) return decode(into);
  const size_t count = std::min(into.size(), peeked_.size() - peeked_read_);
  std::copy_n(&peeked_[peeked_read_], count, into.begin());
  peeked_read_ += count;
  return count;
}

size_t Input::read_at(uint64_t offset, MutableBytes into) {
  wait_unless_stopped();
  size_t done = 0;
  for (size_t count = 1; count != 0 && done < into.size(); done += count) {
    count = retrying([&] {
      return pread(file_.get(), &into[done], into.size() - done, static_cast<off_t>(offset + done));
    });
  }
  file_bytes_read_ += done;
  return done;
}

}  // namespace wiresum::capture
