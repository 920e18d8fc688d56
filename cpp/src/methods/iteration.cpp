#include "methods/iteration.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "numerics/stall.hpp"
#include "planning/misses.hpp"

namespace asperity::detail {
namespace {

/// A correlation length is long above this share of the side, and an error large above the next.
constexpr double long_share = 0.25;
constexpr double large_error = 0.04;
/// A run has stalled when `stall_patience` iterations leave more than this share of the misfit.
constexpr double stall_ratio = 0.95;
constexpr int stall_patience = 25;
/// The error is measured once its estimate is within this factor of the goal.
constexpr double worth_measuring = 1.5;

/// Most runs end within this many iterations, and none can have stalled by then.
constexpr int short_run = stall_patience;
/// Approximate heights do not hinder the iteration while its error is above this.
constexpr double approximation_error = 1e-4;

/// A short run ends soonest with the first two. One that goes on, as for heights with a hard
/// ceiling, gains from more.
constexpr double moments_momentum = 0.7, series_momentum = 0.8, late_momentum = 0.95;
/// The least error that is possible is only ever approached, so the goal is this much above it.
constexpr double above_least_error = 1.05;
/// A series on a texture with power in every mode can be slow at first and still succeed, so it is
/// judged later.
constexpr int early_verdict = 16, late_verdict = 64;

double momentum(bool moments_only, int iteration) {
  if (iteration > short_run) return late_momentum;
  return moments_only ? moments_momentum : series_momentum;
}

/// Judges a run at each power of two of iterations, by extending its last stretch as a power law.
class TrialWatch {
 public:
  explicit TrialWatch(bool band_limited)
      : first_verdict_(band_limited ? early_verdict : late_verdict) {}

  /// `distance` is the worst error over what is allowed.
  bool is_hopeless(int iteration, double distance) {
    if ((iteration & (iteration - 1)) != 0) return false;
    const double rate = std::log2(std::exchange(earlier_, distance) / distance);
    return iteration >= first_verdict_ && std::log2(distance) > rate * max_doublings;
  }

 private:
  /// It may need 2⁴ times the iterations so far, since the momentum has yet to rise.
  static constexpr double max_doublings = 4;
  int first_verdict_;
  double earlier_ = 0;
};

}  // namespace

bool Outcome::meets_slope_and_curvature(double tolerance) const {
  return are_slopes_met(misfit.slope, misfit.curvature, tolerance);
}

double acf_goal(double least_error, double tolerance) {
  return least_error < tolerance ? tolerance : above_least_error * least_error;
}

bool Outcome::meets(double goal, double tolerance) const {
  return acf_error <= goal && meets_slope_and_curvature(tolerance);
}

Outcome iterate(Steps& steps, const Aim& aim) {
  const double tolerance = aim.tolerance, floor = aim.least_error;
  const double goal = acf_goal(floor, tolerance);

  // A series cannot mend its curvature, so it does not wait for that. On a band-limited texture the
  // moments wait for the bound of the error, which unlike the error is the same on every grid: a
  // seed then stops at the same iteration, and is the same surface.
  const auto is_ready = [&](const Outcome& outcome) {
    if (std::abs(outcome.misfit.slope) > slope_tolerances * tolerance) return false;
    return !aim.moments_only || (outcome.meets_slope_and_curvature(tolerance) &&
                                 (!aim.band_limited || outcome.misfit.bound <= goal));
  };

  // The error costs two more FFTs, so it is measured only when the misfit, which comes free and
  // keeps about the same ratio to it, says that the goal is near.
  double error_per_misfit = 1, first_gap = 0;
  Outcome best;
  best.least_error = floor;
  StallDetector watch(stall_ratio);
  TrialWatch trial(aim.band_limited);
  if (!steps.start()) return best;
  // Of the iterate in hand, and of the one before.
  bool approximate = false, was_approximate = false;
  for (int iteration = 1;; ++iteration) {
    const Misfit misfit = steps.project();
    const double fall = iteration == 1 ? 1 : std::min(1.0, misfit.rms / best.misfit.rms);
    const bool improved = iteration == 1 || fall < 1 || (was_approximate && !approximate);
    if (improved) {
      best.acf_error = Report::not_measured;
      best.misfit = misfit;
      steps.keep();
    }
    best.iterations = iteration;

    const double estimate = best.misfit.rms * error_per_misfit / goal;
    const bool ready = is_ready(best);
    const bool near = improved && ready &&
                      (estimate <= worth_measuring || (aim.moments_only && aim.band_limited));
    const double distance =
        std::max({estimate, std::abs(best.misfit.slope) / allowed_slope_error(tolerance),
                  std::abs(best.misfit.curvature) / allowed_curvature_error(tolerance)});
    const bool last = iteration == aim.max_iterations ||
                      watch.stalled(best.misfit.rms, stall_patience) ||
                      (aim.on_trial && trial.is_hopeless(iteration, distance));
    if (!approximate && std::isnan(best.acf_error) && (iteration == 1 || near || last)) {
      best.acf_error = steps.acf_error();
      error_per_misfit = std::max(0.0, best.acf_error - floor) / best.misfit.rms;
    }
    if (!approximate && (last || (best.acf_error <= goal && ready))) return best;

    const double gap = std::log(std::max(best.misfit.rms * error_per_misfit / goal, 1.0));
    if (iteration == 1) first_gap = gap;
    steps.progress(
        std::max(1.0 * iteration / aim.max_iterations, gap < first_gap ? 1 - gap / first_gap : 0));

    const double next_error = fall * best.misfit.rms * error_per_misfit;
    was_approximate = approximate;
    approximate = (iteration == 1 ? aim.may_approximate : approximate) &&
                  iteration + 1 < std::min(short_run, aim.max_iterations) &&
                  next_error > worth_measuring * std::max(goal, approximation_error);
    const double push = momentum(aim.moments_only, iteration);
    if (!(approximate ? steps.advance_approximately(push) : steps.advance(push))) {
      best.acf_error = steps.acf_error();
      return best;
    }
  }
}

bool compensation_hinders(const TextureModel& model, const Grid& grid, const Outcome& outcome) {
  const auto* correlation = std::get_if<Correlation>(&model);
  if (!correlation) return false;
  const Pair reach = correlation->fit_reach;
  return std::max(reach.x / grid.lx(), reach.y / grid.ly()) > long_share &&
         outcome.acf_error > std::max(large_error, 2 * outcome.least_error);
}

void report_outcome(const Outcome& outcome, const Options& options, bool moments_only,
                    Report& report) {
  report.iterations = outcome.iterations;
  report.acf_error = outcome.acf_error;
  report.sdq_error = outcome.misfit.slope;
  report.curvature_error = outcome.misfit.curvature;
  if (outcome.meets(options.tolerance, options.tolerance)) return;
  Obstacle obstacle = moments_only ? Obstacle::moments : Obstacle::series;
  if (outcome.least_error > options.tolerance) obstacle = Obstacle::long_correlation;
  if (outcome.iterations == iteration_limit(options)) obstacle = Obstacle::max_iterations;
  warn_of_missed_texture(report, outcome.acf_error, options.tolerance, obstacle);
}

}  // namespace asperity::detail
