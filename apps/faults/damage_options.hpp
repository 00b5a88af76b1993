// The options with which `corrupt` and `replay` are told what damage to do.
#pragma once

#include <wiresum/traffic.hpp>

#include "../command.hpp"

namespace wiresum::app {

struct DamageFlags {
  Option model;
  Option refresh_fcs;
};

// --model, --rate, --refresh-fcs and --seed.
template <typename Job>
DamageFlags declare_damage_options(Options& options, std::string& model_text, Job& job) {
  const Option model =
      options.add("--model", model_text, "The damage to do, such as bits:1, burst:40 or ber:1e-5")
          .placeholder("MODEL")
          .not_empty();
  options.add("--rate", job.rate, "The share of frames to apply it to (default: 1)")
      .placeholder("P")
      .between(0, 1)
      .needs(model);
  Option refresh = options.flag("--refresh-fcs", job.refresh_fcs,
                                "Compute the FCS anew after the damage, as a faulty switch does");
  options.add("--seed", job.seed, "The same seed does the same damage (default: 1)");
  return {model, refresh.needs(model)};
}

// For a footer.
inline std::string model_help() { return "MODEL is one of:\n" + std::string(error_model_forms()); }

}  // namespace wiresum::app
