#pragma once

#include <functional>

namespace wiresum {

// Says whether the user has asked to stop. Any thread may call it, and it may be empty.
using StopTest = std::function<bool()>;

inline bool says_stop(const StopTest& test) { return test && test(); }

}  // namespace wiresum
