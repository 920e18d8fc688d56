#include "features/coverage.hpp"
#include "heights/normal.hpp"
#include "kernels/checks.hpp"
#include "kernels/constants.hpp"

namespace asperity::detail {
namespace {

using features::Scratches;

/// A groove that cannot close over the periodic edges crosses the surface this many times.
constexpr double open_crossings = 2;
/// A longer one would be mostly its own periodic images.
constexpr double most_crossings = 100;
/// The share of a groove's length over which each end fades out.
constexpr double run_out_share = 0.15;
/// A grain that cuts deeper mostly cuts wider: the correlation of the two.
constexpr double width_follows_depth = 0.8;
/// The widths change by at most this factor to meet the coverage.
constexpr double width_leeway = 1.5;

double groove_shape(const Mark& mark, Pair offset, Pair /*step*/) {
  // A grain that leaves the surface cuts less deep, and so less wide.
  const double to_end = mark.half_length - std::abs(offset.x);
  const double lifted = to_end < mark.run_out && mark.run_out > 0 ? 1 - to_end / mark.run_out : 0;
  return std::max(0.0, 1 - square(lifted) - square(offset.y / mark.half_width));
}

/// The groove of mean size along one angle, not yet placed.
Mark mean_groove(const Scratches& scratches, double angle, const Site& site) {
  const Grid& grid = site.grid;
  const Pair axis = direction(angle);
  Mark mark{{}, axis, 0, scratches.width / 2, scratches.depth};
  if (grid.is_profile()) {
    if (scratches.length) refuse("length has no meaning on a profile: leave it out.");
    if (axis.y == 0) refuse("Scratches at ", angle, " degrees never cross a profile along x.");
    mark.axis = {0, 1};
    mark.half_width /= std::abs(axis.y);
    site.check_width("width", 2 * mark.half_width, {1, 0});
    return mark;
  }
  site.check_width("width", scratches.width, {axis.y, axis.x});
  const Pair crossings{grid.lx() / std::abs(axis.x), grid.ly() / std::abs(axis.y)};
  const double crossing = std::min(crossings.x, crossings.y);
  const bool closes =
      axis.x == 0 || axis.y == 0 || std::abs(crossings.x / crossings.y - 1) < length_rounding;
  if (!scratches.length && (closes || !site.periodic)) {
    mark.half_length = site.periodic ? crossing / 2 : site.extent(axis);
    return mark;
  }
  const double length = scratches.length.value_or(open_crossings * crossing);
  if (length > most_crossings * crossing) {
    refuse("length=", length, " would cross the ground more than ", most_crossings,
           " times: check the unit, or leave it out.");
  }
  mark.half_length = length / 2;
  mark.run_out = run_out_share * length;
  return mark;
}

/// Near-normal values that spread evenly from the first few on, so that a dozen grooves already
/// have the mean size. `stride` is irrational.
double even_normal(double start, double stride, std::size_t index) {
  constexpr double cut_tail = 0.005;
  const double turns = start + stride * static_cast<double>(index);
  return normal_quantile(cut_tail + (1 - 2 * cut_tail) * (turns - std::floor(turns)));
}

/// Widens or narrows all grooves alike, since one more or less may be too big a step.
double fit_widths(Pattern& pattern, const Site& site, double covered, double coverage) {
  constexpr int rounds = 4;
  double factor = 1;
  for (int round = 0; round < rounds && !is_near_coverage(covered, coverage); ++round) {
    // Random marks of total area A cover 1 - exp(-A).
    const double next = std::clamp(factor * std::log1p(-coverage) / std::log1p(-covered),
                                   1 / width_leeway, width_leeway);
    for (Mark& mark : pattern.marks) mark.half_width *= next / factor;
    factor = next;
    covered = Coverage(pattern, site.grid, coverage).share();
  }
  // A smaller change is lost in the spread of the widths.
  constexpr double notable_change = 0.02;
  if (std::abs(factor - 1) > notable_change) {
    site.report.notes.push_back(text("The widths of the ", pattern.marks.size(),
                                     " scratches were multiplied by ",
                                     std::round(100 * factor) / 100, " for their coverage."));
  }
  return covered;
}

}  // namespace

void check(const Scratches& scratches) {
  if (scratches.angles.empty()) refuse("angles is empty: give at least one.");
  for (const double angle : scratches.angles) require_finite("angles", angle);
  require_positive("width", scratches.width);
  if (require_finite("depth", scratches.depth) == 0) refuse("depth=0 makes no scratches.");
  require_between("coverage", scratches.coverage, 0, 1);
  if (scratches.length) require_positive("length", *scratches.length);
  if (!(scratches.spread >= 0 && scratches.spread <= 1)) {
    refuse("spread=", scratches.spread, " is not usable: give a number from 0 to 1.");
  }
}

Pattern pattern_of(const Scratches& scratches, const Site& site) {
  check(scratches);
  const Grid& grid = site.grid;
  std::vector<Mark> means;
  means.reserve(scratches.angles.size());
  for (const double angle : scratches.angles) means.push_back(mean_groove(scratches, angle, site));
  const double side = std::min(grid.lx(), grid.ly());
  const double length = grid.is_profile() ? 1 : std::min(side, scratches.length.value_or(side));
  site.require_marks("scratches", -std::log1p(-scratches.coverage) * grid.lx() * grid.ly() /
                                      (scratches.width * length));

  double starts[2];
  draw_uniform(site.stream, 0, 2, starts);
  const auto lognormal = [s = scratches.spread](double u) { return std::exp(s * u - s * s / 2); };
  const auto groove = [&](std::size_t index) {
    const double deep = even_normal(starts[0], (std::sqrt(5.0) - 1) / 2, index);
    const double wide = even_normal(starts[1], std::sqrt(2.0), index);
    Mark mark = means[index % means.size()];
    mark.depth *= lognormal(deep);
    mark.half_width *=
        lognormal(width_follows_depth * deep + std::sqrt(1 - square(width_follows_depth)) * wide);
    site.scatter(mark, index + 1);
    return mark;
  };
  Pattern pattern{groove_shape, site.periodic};
  const double covered = add_until_covered(pattern, grid, scratches.coverage, groove);
  judge_coverage("scratches", fit_widths(pattern, site, covered, scratches.coverage),
                 scratches.coverage, site.report);
  return pattern;
}

}  // namespace asperity::detail
