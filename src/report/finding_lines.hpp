// A line for each finding, for programs: `--format jsonl` and `--format csv`.
#pragma once

#include <string>

#include "inspect/blame.hpp"

namespace wiresum::report {

// `source` is the file's or port's name, already quoted for the format.
void append_json_line(std::string& out, std::string_view source, const InspectedFrame& inspected,
                      const WalkFinding& finding, Suspect suspect);
void append_csv_line(std::string& out, std::string_view source, const InspectedFrame& inspected,
                     const WalkFinding& finding, Suspect suspect);

inline constexpr std::string_view csv_heading =
    "file,frame,time,length,source,destination,check,status,cause,suspect,stored,expected,byte,bit,"
    "reason\n";

}  // namespace wiresum::report
