#include "jobs/replay.hpp"

namespace wiresum::jobs {

ReplayResult replay(ports::Backend& backend, const ReplayPlan& options) {
  constexpr size_t memory_for_loops = size_t{256} << 20;
  ports::Playlist playlist(options.path, options.fcs,
                           options.replayer.loops == 1 ? 0 : memory_for_loops,
                           options.port.is_stopped);
  ports::PortOptions wanted = options.port;
  wanted.sends = true;
  wanted.raw_fcs = options.replayer.tx_fcs == TxFcs::raw;
  const std::unique_ptr<ports::Port> port = backend.open(wanted);
  ports::Sender sender(*port, options.pace, options.duration, options.port.is_stopped);
  ports::Replayer replayer(options.replayer, sender);
  ReplayResult result{port->status().name};
  if (options.on_progress)
    sender.on_tick = [&] { options.on_progress(result.port, sender.report()); };

  if (sender.on_tick) sender.on_tick();
  const auto attempt = [&](const std::function<void()>& step) {
    try {
      step();
    } catch (const std::runtime_error& error) {
      if (result.fault.empty()) result.fault = error.what();
    }
  };
  attempt([&] { replayer.play(playlist); });
  attempt([&] { sender.finish(); });

  result.sent = sender.report();
  result.passes = replayer.passes();
  if (options.replayer.damage) result.damaged = replayer.damaged();
  if (const size_t longest = result.sent.longest_not_sent)
    result.how_to_send_longest = port->how_to_send(longest);
  return result;
}

}  // namespace wiresum::jobs
