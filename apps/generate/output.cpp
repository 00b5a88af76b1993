#include "output.hpp"

#include <optional>

#include "../output_name.hpp"
#include "capture/output_file.hpp"
#include "capture/writer.hpp"

namespace wiresum::app {

using capture::Format;

Format format_for(const std::string& path) {
  return capture::format_named(path).value_or(Format::pcap);
}

void write_capture(traffic::Generator& generator, const std::string& path, Format format,
                   bool erf_records) {
  capture::OutputFile file(path);
  file.refuse_terminal();
  warn_if_misnamed(path, format);
  std::optional<capture::PcapWriter> pcap;
  std::optional<capture::PcapngWriter> pcapng;
  if (format == Format::pcapng) pcapng.emplace(file);
  std::vector<uint8_t> record;
  while (std::optional<Frame> frame = generator.next()) {
    // No link type holds bare cells.
    if (erf_records || format == Format::erf || frame->link == LinkType::atm_cell) {
      frame = traffic::as_erf(*frame, record);
    }
    if (format == Format::erf) {
      file.write(frame->bytes());
    } else if (pcapng) {
      pcapng->write(*frame);
    } else {
      if (!pcap) pcap.emplace(file, frame->link, frame->declared_fcs);
      pcap->write(*frame);
    }
  }
  file.commit();
}

void write_stream(traffic::Generator& generator, const std::string& path,
                  traffic::LineEncoder encoder) {
  capture::OutputFile file(path);
  file.refuse_terminal();
  warn_if_misnamed(path, Format::stream);
  std::vector<uint8_t> line;
  while (const std::optional<Frame> frame = generator.next()) {
    encoder.send(*frame, line);
    file.write(line);
    line.clear();
  }
  encoder.finish(line);
  file.write(line);
  file.commit();
}

}  // namespace wiresum::app
