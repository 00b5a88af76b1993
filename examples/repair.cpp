// Copies a capture with its wrong and offloaded checksums recomputed, as `wiresum fix` does.
//
//   c++ -std=c++20 repair.cpp $(pkg-config --cflags --libs wiresum-jobs) -o repair
#include <wiresum/files.hpp>

#include <iostream>

int main(int argc, char** argv) try {
  if (argc != 3) throw std::invalid_argument("usage: repair IN OUT");
  const wiresum::FixReport report = wiresum::fix(argv[1], argv[2]);
  std::cerr << report.text();
  return report.failures_left() != 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
