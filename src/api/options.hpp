// Checks the public options, and turns them into the library's own.
#pragma once

#include <wiresum/inspector.hpp>
#include <wiresum/traffic.hpp>

#include "codes/spelling.hpp"
#include "faults/frame_damager.hpp"
#include "inspect/settings.hpp"
#include "traffic/generator.hpp"

namespace wiresum {

// All of these throw std::invalid_argument.

// When a struct gains members, its version goes up and they are read only from that version on.
template <typename Options>
void require_known_version(const Options& options) {
  if (options.version == 0) refuse("options have no version 0: leave that member alone");
  if (options.version > Options{}.version) {
    refuse("these options are of version ", options.version,
           ": the program needs a newer wiresum library");
  }
}

// Refuses NaN too.
void require_between(std::string_view option, double value, double least, double most);

// In bytes, from bits; 0 stays 0.
uint8_t hdlc_fcs_size(unsigned bits);

InspectorSettings settings_for(const InspectorOptions& options);
DamagePlan damage_plan(std::string_view model, const DamageOptions& options);

struct TrafficPlan {
  traffic::Options options;
  traffic::Stack stack;
};
TrafficPlan traffic_plan(const TrafficOptions& options, std::optional<LineCode> line = {});

}  // namespace wiresum
