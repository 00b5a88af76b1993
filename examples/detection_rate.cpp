// How much damage gets past every check, when a switch damages a frame and then gives it a new FCS?
//
//   c++ -std=c++20 detection_rate.cpp $(pkg-config --cflags --libs wiresum) -o detection_rate
//   ./detection_rate burst:20
#include <wiresum/inspector.hpp>
#include <wiresum/traffic.hpp>

#include <iostream>

int main(int argc, char** argv) try {
  const char* model = argc > 1 ? argv[1] : "bits:2";
  wiresum::Traffic traffic({.protocol = "tcp", .size = 1518, .count = 20000});
  wiresum::Damager damager(model, {.refresh_fcs = true});

  uint64_t trials = 0;
  uint64_t missed = 0;
  while (const auto frame = traffic.next()) {
    const auto damaged = damager.damage(*frame);
    if (!damaged) continue;
    ++trials;
    if (!wiresum::verify(*damaged).failure) ++missed;
  }
  if (trials == 0) throw std::runtime_error("that model damaged no frame");

  const auto [low, high] = wiresum::confidence_interval(missed, trials);
  std::cout << model << ": missed " << missed << " of " << trials << ", a share of "
            << static_cast<double>(missed) / static_cast<double>(trials) << " (95% interval " << low
            << " to " << high << ")\n";
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
