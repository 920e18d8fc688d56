// The decisions of `refined`: its momentum, which iterate it keeps, when it stops and what it
// reports. They are the same for a surface in memory and for one on disk.
#pragma once

#include <limits>

#include "asperity/options.hpp"
#include "asperity/report.hpp"
#include "textures/target.hpp"

namespace asperity::detail {

/// The work on the points. An iterate has the heights, and its projection y the amplitudes.
class Steps {
 public:
  virtual ~Steps() = default;

  /// Makes the first iterate from the Gaussian surface, which counts as the first y. False where
  /// the moments were not reached.
  virtual bool start() = 0;
  /// Likewise makes the next from y + momentum·(y - previous y).
  virtual bool advance(double momentum) = 0;
  /// The same at less cost, with heights that are only nearly the exact ones.
  virtual bool advance_approximately(double momentum) { return advance(momentum); }
  /// Measures the iterate, and makes its y.
  virtual Misfit project() = 0;
  /// Makes the iterate the best one.
  virtual void keep() = 0;
  /// Of the best iterate.
  virtual double acf_error() = 0;
  /// Takes an estimate of the fraction that is done, which may fall.
  virtual void progress(double fraction) = 0;
};

struct Aim {
  double tolerance;
  int max_iterations;
  /// That of a surface with exactly the target's amplitudes.
  double least_error;
  bool band_limited;
  bool moments_only;
  /// Whether to give up as soon as the convergence is too slow to succeed.
  bool on_trial = false;
  /// Whether the early iterates may have approximate heights. The result never has.
  bool may_approximate = false;
};

/// The best iterate of one run. It has no iterations where Johnson's curve gives no start.
struct Outcome {
  int iterations = 0;
  double acf_error = Report::not_measured;
  Misfit misfit{std::numeric_limits<double>::infinity(), 0, 0, 0};
  double least_error = 0;

  bool meets_slope_and_curvature(double tolerance) const;
  /// Those, and an `acf_error` of `goal`.
  bool meets(double goal, double tolerance) const;
};

/// Ample: a run that does not converge stalls long before.
inline constexpr int default_max_iterations = 1000;

inline int iteration_limit(const Options& options) {
  return options.max_iterations.value_or(default_max_iterations);
}

/// The `acf_error` to iterate to: the tolerance, or a little above the least that is possible.
double acf_goal(double least_error, double tolerance);

Outcome iterate(Steps& steps, const Aim& aim);

/// Whether a long correlation length has left a large error.
bool compensation_hinders(const TextureModel& model, const Grid& grid, const Outcome& outcome);

/// Long correlation lengths are met by giving a few long waves much of the variance, and a few
/// waves cannot be very skewed. Where that hinders, a run with less of the change usually comes
/// nearer. `run(eased, limit)` iterates, on the model itself where `eased` is null. The last run is
/// the best.
template <class Run>
Outcome run_or_ease(const TextureModel& model, const Grid& grid, int limit, const Run& run) {
  constexpr double eased_compensation = 0.7;
  const Outcome full = run(nullptr, limit);
  if (full.iterations == limit || !compensation_hinders(model, grid, full)) return full;
  Correlation eased = std::get<Correlation>(model);
  eased.compensation = eased_compensation;
  Outcome outcome = run(&eased, limit - full.iterations);
  const int iterations = full.iterations + outcome.iterations;
  // Making the first one again is rare, and saves an array.
  if (!(outcome.acf_error <= full.acf_error)) outcome = run(nullptr, limit);
  outcome.iterations = iterations;
  outcome.least_error = full.least_error;
  return outcome;
}

/// Writes the iterations and errors, and warns where the texture is missed.
void report_outcome(const Outcome& outcome, const Options& options, bool moments_only,
                    Report& report);

}  // namespace asperity::detail
