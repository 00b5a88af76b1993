// Writes all that a generator gives into a file.
#pragma once

#include <string>

#include "capture/parser.hpp"
#include "traffic/generator.hpp"
#include "traffic/wrapping.hpp"

namespace wiresum::app {

// By the name's ending, before any that asks for compression; pcap unless it says otherwise.
capture::Format format_for(const std::string& path);

// With `erf_records`, a pcap or pcapng file holds ERF records instead of bare frames.
void write_capture(traffic::Generator& generator, const std::string& path, capture::Format format,
                   bool erf_records);
void write_stream(traffic::Generator& generator, const std::string& path,
                  traffic::LineEncoder encoder);

}  // namespace wiresum::app
