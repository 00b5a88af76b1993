// The literals of hardware description languages, and the strings of C and Python.
#pragma once

#include "codes/typed/values.hpp"

namespace wiresum::typed {

// Each reads what `text` begins with, and takes it off. If that is not of its kind, it gives
// nothing and leaves the text alone. `place` is for a message.

// 8'hd5, 4'b0101, 8'd213, 'hd5
std::optional<Literal> take_verilog(std::string_view& text, Place place);
// x"d5", b"1101_0101", 16#d5#
std::optional<Literal> take_vhdl(std::string_view& text);
// One character from within a string: a, \n, \xd5, \325
Literal take_character(std::string_view& text, Place place);

}  // namespace wiresum::typed
