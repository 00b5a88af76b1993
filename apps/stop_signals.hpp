#pragma once

namespace wiresum::app {

enum class ClosedPipe { ends_the_process, fails_a_write };

// From now on Ctrl-C, SIGTERM and a hang-up only ask for a stop, so that the report is given, files
// are completed and interfaces get their settings back. If that hangs, another such signal a few
// seconds later ends the process.
void catch_stop_signals(ClosedPipe closed_pipe) noexcept;
bool stop_was_asked() noexcept;

}  // namespace wiresum::app
