#include "capture/output_file.hpp"

#include <fcntl.h>
#include <sys/sendfile.h>
#include <sys/stat.h>

#include <atomic>
#include <filesystem>

namespace wiresum::capture {
namespace {

namespace fs = std::filesystem;

constexpr size_t write_size = size_t{128} << 10;

bool find(const std::string& path, int standard_stream, struct stat& status) noexcept {
  return (path == "-" ? fstat(standard_stream, &status) : stat(path.c_str(), &status)) == 0;
}

std::string temporary_name(const std::string& target) {
  static std::atomic<unsigned> count;
  return fs::path(target).parent_path() /
         (".wiresum-" + std::to_string(getpid()) + "-" + std::to_string(++count));
}

// Also to a file that does not exist yet. Empty, with errno set, if the links go round.
fs::path follow_links(const std::string& path) {
  constexpr int most_links = 40;  // as in Linux
  fs::path place = fs::absolute(path);
  for (int count = 0; count < most_links; ++count) {
    std::error_code not_a_link;
    const fs::path next = fs::read_symlink(place, not_a_link);
    if (not_a_link) return place;
    place = place.parent_path() / next;
  }
  errno = ELOOP;
  return {};
}

std::string link_to(const Descriptor& file) {
  return "/proc/self/fd/" + std::to_string(file.get());
}

}  // namespace

OutputFile::OutputFile(const std::string& path, const std::vector<std::string>& inputs)
    : name_(path == "-" ? "standard output" : path), compressor_(Compressor::for_name(path)) {
  if (path.empty()) throw std::runtime_error("the output file's name is empty");
  struct stat output {};
  const bool exists = find(path, STDOUT_FILENO, output);
  for (const std::string& input_path : inputs) {
    struct stat input {};
    if (exists && S_ISREG(output.st_mode) && find(input_path, STDIN_FILENO, input) &&
        input.st_dev == output.st_dev && input.st_ino == output.st_ino) {
      throw std::runtime_error(name_ + ": it is also the input: give the output another name");
    }
  }
  if (path == "-") {
    file_ = Descriptor(dup(STDOUT_FILENO));
  } else if (exists && !S_ISREG(output.st_mode)) {
    file_ = Descriptor(open(path.c_str(), O_WRONLY | O_CLOEXEC));
  } else {
    if (exists && access(path.c_str(), W_OK) != 0) fail();
    open_beside(path);
    if (file_ && exists) {
      keeps_inode_ = fchown(file_.get(), output.st_uid, output.st_gid) != 0;
      fchmod(file_.get(), output.st_mode & 0777);
    }
  }
  if (!file_) fail();
}

OutputFile::~OutputFile() {
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

// Where the file system allows, the new file has no name, so that a kill leaves nothing behind.
void OutputFile::open_beside(const std::string& path) {
  target_ = follow_links(path);
  if (target_.empty()) fail();
  const std::string folder = fs::path(target_).parent_path();
  file_ = Descriptor(open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0666));
  if (file_ && access(link_to(file_).c_str(), F_OK) == 0) return;
  const std::string name = temporary_name(target_);
  file_ = Descriptor(open(name.c_str(), O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, 0666));
  if (file_) temporary_ = name;
}

void OutputFile::refuse_terminal() const {
  if (isatty(file_.get()) != 0) {
    throw std::runtime_error(name_ + " is a terminal: name a file, or pipe it to a program");
  }
}

void OutputFile::fail() const { throw_errno(name_ + ": cannot write it"); }

void OutputFile::write(Bytes bytes) {
  if (bytes.size() < write_size) {
    pending_.insert(pending_.end(), bytes.begin(), bytes.end());
    if (pending_.size() < write_size) return;
    bytes = {};
  }
  send(pending_, false);
  pending_.clear();
  send(bytes, false);
}

void OutputFile::send(Bytes bytes, bool last) {
  if (compressor_) {
    compressed_.clear();
    compressor_->run(bytes, last, compressed_);
    bytes = compressed_;
  }
  while (!bytes.empty()) {
    const ssize_t count = ::write(file_.get(), bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) fail();
    bytes = bytes.subspan(std::max<ssize_t>(count, 0));
  }
}

// Only root may give a file away, so another user's is written over. Its room is claimed first.
void OutputFile::copy_over_target() {
  const off_t size = lseek(file_.get(), 0, SEEK_END);
  Descriptor target(open(target_.c_str(), O_WRONLY | O_CLOEXEC));
  if (!target || size < 0) fail();
  if (size != 0 && fallocate(target.get(), FALLOC_FL_KEEP_SIZE, 0, size) != 0 &&
      errno != EOPNOTSUPP) {
    fail();
  }
  for (off_t at = 0; at < size;) {
    if (sendfile(target.get(), file_.get(), &at, size - at) < 0 && errno != EINTR) fail();
  }
  if (ftruncate(target.get(), size) != 0 || close(target.release()) != 0) fail();
}

void OutputFile::commit() {
  send(pending_, true);
  pending_.clear();
  if (keeps_inode_) return copy_over_target();
  if (!target_.empty() && temporary_.empty()) {
    const std::string name = temporary_name(target_);
    if (linkat(AT_FDCWD, link_to(file_).c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) != 0)
      fail();
    temporary_ = name;
  }
  if (close(file_.release()) != 0) fail();
  if (!target_.empty() && rename(temporary_.c_str(), target_.c_str()) != 0) fail();
  temporary_.clear();
}

}  // namespace wiresum::capture
