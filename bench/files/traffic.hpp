// Turns a generated pcap of UDP over IPv4 into what other situations would have captured.
#pragma once

#include <pcap/pcap.h>

#include <filesystem>
#include <functional>
#include <memory>
#include <random>
#include <set>
#include <stdexcept>
#include <vector>

#include "framers/internet.hpp"
#include "framers/link/ethernet.hpp"

namespace wiresum::bench {

using FrameBytes = std::vector<u_char>;
using Handle = std::unique_ptr<pcap_t, decltype(&pcap_close)>;
using Dumper = std::unique_ptr<pcap_dumper_t, decltype(&pcap_dump_close)>;

inline Dumper open_dumper(const char* path, int link, size_t snap_length) {
  const Handle form(pcap_open_dead(link, static_cast<int>(snap_length)), pcap_close);
  Dumper out(pcap_dump_open(form.get(), path), pcap_dump_close);
  if (!out) throw std::runtime_error(pcap_geterr(form.get()));
  return out;
}

inline void copy_capture(const char* from, const char* to,
                         const std::function<void(FrameBytes&)>& change, int link = DLT_EN10MB,
                         size_t snap_length = 65535) {
  char error[PCAP_ERRBUF_SIZE];
  const Handle in(pcap_open_offline(from, error), pcap_close);
  if (!in) throw std::runtime_error(error);
  const Dumper out = open_dumper(to, link, snap_length);
  pcap_pkthdr* header = nullptr;
  const u_char* data = nullptr;
  while (pcap_next_ex(in.get(), &header, &data) == 1) {
    FrameBytes frame(data, data + header->caplen);
    change(frame);
    const pcap_pkthdr changed{header->ts,
                              static_cast<bpf_u_int32>(std::min(frame.size(), snap_length)),
                              static_cast<bpf_u_int32>(frame.size())};
    pcap_dump(reinterpret_cast<u_char*>(out.get()), &changed, frame.data());
  }
}

// Joins the Ethernet captures in a folder as one link's, and repeats them up to so many frames.
// Says how many there were.
inline size_t join_captures(const std::filesystem::path& folder, const char* to, size_t count) {
  std::set<std::filesystem::path> paths;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
    if (entry.is_regular_file()) paths.insert(entry.path());
  }
  size_t captures = 0;
  std::vector<std::pair<pcap_pkthdr, FrameBytes>> frames;
  for (const std::filesystem::path& path : paths) {
    char error[PCAP_ERRBUF_SIZE];
    const Handle in(pcap_open_offline(path.c_str(), error), pcap_close);
    if (!in || pcap_datalink(in.get()) != DLT_EN10MB) continue;
    ++captures;
    pcap_pkthdr* header = nullptr;
    for (const u_char* data = nullptr; pcap_next_ex(in.get(), &header, &data) == 1;)
      frames.emplace_back(*header, FrameBytes(data, data + header->caplen));
  }
  if (frames.empty()) throw std::runtime_error(folder.string() + " holds no Ethernet capture");
  const Dumper out = open_dumper(to, DLT_EN10MB, 262144);
  for (size_t n = 0; n < count; ++n) {
    const auto& [header, bytes] = frames[n % frames.size()];
    pcap_dump(reinterpret_cast<u_char*>(out.get()), &header, bytes.data());
  }
  return captures;
}

// Zeroes the IPv4 checksum and spoils UDP's.
inline void spoil_checksums(FrameBytes& frame) {
  frame.at(24) = frame.at(25) = 0;
  frame.at(41) ^= 0x10;
}

// By more than one bit, so that the packet could as well be several that were merged.
inline void spoil_udp_alone(FrameBytes& frame) { frame.at(41) ^= 0x55; }

// As an anonymiser does that leaves the sums as they were.
inline void rewrite_source(FrameBytes& frame) {
  frame.at(27) ^= 0x5a;
  frame.at(28) ^= 0x33;
}

// Takes each frame's source at random from so many IPv4 addresses, and keeps all its checks right.
class Crowd {
 public:
  explicit Crowd(size_t size) : addresses_(size) { std::ranges::generate(addresses_, random_); }

  void choose_source(FrameBytes& frame) {
    const uint32_t source = addresses_[random_() % addresses_.size()];
    const uint32_t change = be32(&frame.at(26)) % 0xffff + 0xffff - source % 0xffff;
    put_be32(&frame.at(26), source);
    for (const size_t at : {24, 40}) put_be16(&frame.at(at), fold(be16(&frame.at(at)) + change));
    frame.resize(frame.size() - ethernet::fcs_size);
    ethernet::seal(frame);
  }

 private:
  std::mt19937 random_;
  std::vector<uint32_t> addresses_;
};

// A host that sends half of the frames, at random, and leaves their UDP sums to its NIC.
class Host {
 public:
  void on_interface(FrameBytes& frame) {
    is_sent_ = random_() % 2 != 0;
    if (!is_sent_) return;
    unsigned sum = IPPROTO_UDP;
    for (const size_t at : {26, 28, 30, 32, 38}) sum += frame.at(at) << 8 | frame.at(at + 1);
    sum = (sum - 1) % 0xffff + 1;
    frame.at(40) = static_cast<u_char>(sum >> 8);
    frame.at(41) = static_cast<u_char>(sum);
  }

  // As DLT_LINUX_SLL.
  void on_any(FrameBytes& frame) {
    on_interface(frame);
    const u_char start[] = {0, static_cast<u_char>(is_sent_ ? 4 : 0), 0, 1, 0, 6};
    std::ranges::copy(start, frame.begin());
    frame.insert(frame.begin() + 12, 2, 0);
  }

 private:
  std::mt19937 random_;
  bool is_sent_ = false;
};

}  // namespace wiresum::bench
