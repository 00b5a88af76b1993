// Writes a small capture of each specimen into a folder, for the fuzzers to start from.
#include <fstream>

#include "support/captures.hpp"
#include "support/specimens.hpp"

int main(int argc, char** argv) {
  using namespace wiresum;
  using namespace wiresum::test;
  if (argc != 2) return 2;
  int count = 0;
  const auto write = [&](const Buffer& file) {
    std::ofstream(std::string(argv[1]) + "/" + std::to_string(++count), std::ios::binary)
        .write(reinterpret_cast<const char*>(file.data()), std::ssize(file));
  };
  for (const auto& [name, frame, verdicts, link] : specimens()) {
    write(pcap_file({frame}, {static_cast<uint32_t>(link)}));
    // Snapped just past its end, so that one longer length reaches into what was not captured.
    write(pcap_file({frame + filler(4096)},
                    {static_cast<uint32_t>(link), static_cast<uint32_t>(frame.size())}));
    if (link == LinkType::ethernet)
      write(pcap_file({with_fcs(frame), flipped(with_fcs(frame), frame.size() - 1)}));
  }
  for (const auto fragment :
       {+[](const Payload&p, size_t b, size_t e) { return fragment4(p, b, e); },
        +[](const Payload&p, size_t b, size_t e) { return fragment6(p, b, e); }}) {
    const Payload tunnel = gre(0x0800, flipped(ip4(tcp()), 60));
    write(pcap_file(
        {with_fcs(eth(fragment(tunnel, 0, 40))), with_fcs(eth(fragment(tunnel, 32, 999)))}));
  }
  write(pcap_file(preempted(eth(ip4(udp(filler(200)))), {60, 130}), {274}));
  for (const Pcapng ng : {Pcapng{little}, Pcapng{big}}) {
    const Buffer frame = with_fcs(eth(ip4(udp())));
    write(ng.section() +
          ng.interface(1, ng.option(2, {65}) + ng.option(9, {9}) + ng.option(13, {32}), 70) +
          ng.packet(0, frame, ng.option(2, ng.put(0x81, 4))) + ng.simple_packet(frame, 70) +
          ng.block(5, Buffer(12)));
  }
}
