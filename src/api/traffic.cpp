#include "api/conversions.hpp"
#include "api/options.hpp"

namespace wiresum {

std::string protocol_names() { return traffic::protocol_names(); }

struct Traffic::State {
  explicit State(const TrafficPlan& plan) : generator(plan.options, plan.stack) {}

  traffic::Generator generator;
};

Traffic::Traffic(const TrafficOptions& options)
    : state_(std::make_unique<State>(traffic_plan(options))) {}
Traffic::Traffic(Traffic&&) noexcept = default;
Traffic& Traffic::operator=(Traffic&&) noexcept = default;
Traffic::~Traffic() = default;

std::optional<Frame> Traffic::next() { return state_->generator.next(); }

struct Damager::State {
  explicit State(const DamagePlan& plan) : damager(plan) {}

  FrameDamager damager;
};

Damager::Damager(std::string_view model, const DamageOptions& options)
    : state_(std::make_unique<State>(damage_plan(model, options))) {}
Damager::Damager(Damager&&) noexcept = default;
Damager& Damager::operator=(Damager&&) noexcept = default;
Damager::~Damager() = default;

std::optional<Frame> Damager::damage(const Frame& frame) {
  const Frame whole = completed(frame, 0);
  const LinkFrame link = unwrap(whole);
  const bool has_fcs = link.claim == FcsClaim::declared && link.unit.size > link.claimed_size;
  const DamagedFrame* damaged = state_->damager.damage(whole, has_fcs ? link.claimed_size : 0);
  return damaged != nullptr ? std::optional(damaged->frame) : std::nullopt;
}

}  // namespace wiresum
