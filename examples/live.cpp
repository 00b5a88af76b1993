// Checks the frames that arrive on a port for some seconds, or until Ctrl-C. With arguments for
// DPDK's EAL the port is DPDK's, and without them it is a Linux interface.
//
//   c++ -std=c++20 live.cpp $(pkg-config --cflags --libs wiresum-jobs) -o live
//   sudo ./live eth0 10
//   ./live net_pcap0 1 --no-huge --no-pci --no-shconf --vdev=net_pcap0,rx_pcap=capture.pcap
#include <wiresum/ports.hpp>

#include <atomic>
#include <csignal>
#include <iostream>

static std::atomic<bool> interrupted;

int main(int argc, char** argv) try {
  if (argc < 3) throw std::invalid_argument("usage: live PORT SECONDS [EAL...]");
  std::signal(SIGINT, [](int) { interrupted = true; });

  wiresum::LiveOptions options{.duration = std::stod(argv[2])};
  if (argc > 3) options.dpdk = wiresum::Dpdk({argv + 3, argv + argc});
  options.on_frame = [](const wiresum::Inspection& seen) {
    if (const wiresum::Finding* failure = seen.failure())
      std::cout << "from " << seen.source() << ": " << to_string(*failure) << '\n';
  };
  options.on_notice = [](std::string_view notice) { std::cerr << notice << '\n'; };
  options.should_stop = [] { return interrupted.load(); };

  const wiresum::LiveReport report = wiresum::live(argv[1], options);
  std::cout << report.text();
  for (const std::string& error : report.errors()) std::cerr << error << '\n';
  return report.is_complete() ? report.conclusion() == wiresum::Conclusion::failed : 2;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
