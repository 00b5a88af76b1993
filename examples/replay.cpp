// Sends a capture on a port, at the pace at which it was captured. With arguments for DPDK's EAL
// the port is DPDK's, and without them it is a Linux interface.
//
//   c++ -std=c++20 replay.cpp $(pkg-config --cflags --libs wiresum-jobs) -o replay
//   sudo ./replay capture.pcap eth1
//   ./replay capture.pcap 0 --no-huge --no-pci --no-shconf --vdev=net_pcap0,tx_pcap=sent.pcap
#include <wiresum/ports.hpp>

#include <iostream>

int main(int argc, char** argv) try {
  if (argc < 3) throw std::invalid_argument("usage: replay FILE PORT [EAL...]");
  wiresum::ReplayOptions options;
  if (argc > 3) options.dpdk = wiresum::Dpdk({argv + 3, argv + argc});

  const wiresum::ReplayReport report = wiresum::replay(argv[1], argv[2], options);
  std::cout << report.text();
  for (const std::string& error : report.errors()) std::cerr << error << '\n';
  return report.errors().empty() && report.not_sent() == 0 ? 0 : 2;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
