// DPDK opens the files of its pcap ports itself, out of sight of OutputFile's care for inputs.
#pragma once

#include <filesystem>
#include <stdexcept>
#include <string>
#include <vector>

namespace wiresum::job_api {

// The values of `key` in device arguments such as "net_pcap0,rx_pcap=a.pcap".
inline void add_device_files(const std::vector<std::string>& eal, const std::string& key,
                             std::vector<std::string>& files) {
  for (const std::string& argument : eal) {
    for (size_t at = 0; (at = argument.find("," + key + "=", at)) != std::string::npos;) {
      at += key.size() + 2;
      files.push_back(argument.substr(at, argument.find(',', at) - at));
    }
  }
}

// Throws if a file that the run writes is also read by it, or written twice. Names may be empty.
inline void refuse_shared_files(const std::vector<std::string>& eal, std::vector<std::string> read,
                                std::vector<std::string> written) {
  namespace fs = std::filesystem;
  add_device_files(eal, "rx_pcap", read);
  add_device_files(eal, "tx_pcap", written);
  for (const std::string& output : written) {
    std::error_code ignored;
    if (output.empty() || output == "-" || fs::is_other(output, ignored)) continue;
    for (const std::string& other : read) {
      if (other.empty()) continue;
      const fs::path path = other == "-" ? "/dev/stdin" : other;
      if (fs::equivalent(output, path, ignored) ||
          fs::absolute(output).lexically_normal() == fs::absolute(path).lexically_normal()) {
        throw std::invalid_argument(
            output + ": it is also an input or another output: give it another name");
      }
    }
    read.push_back(output);
  }
}

}  // namespace wiresum::job_api
