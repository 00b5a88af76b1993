// What stands among the values of a list without being one: comments, labels and times.
#pragma once

#include <string_view>

namespace wiresum::typed {

// Of those that last to the end of the line.
bool begins_comment(std::string_view rest, bool after_blank);
// "// frame 2"
bool announces_frame(std::string_view comment);

// "initial begin", or another line of Verilog or VHDL that holds no value.
bool is_scaffolding(std::string_view line);
// The values after such a word are sent more often than they are written.
bool is_loop(std::string_view word) noexcept;

// "TX", or a word such as "Sent" before a colon. Takes what belongs to it off `rest`.
bool take_label(std::string_view word, std::string_view& rest);
// Then it is not a name or a label, whatever follows it.
bool begins_with_data(std::string_view statement);
// "12:00:59 01 03", whose first bytes would be the time.
bool begins_with_a_time(std::string_view line);

}  // namespace wiresum::typed
