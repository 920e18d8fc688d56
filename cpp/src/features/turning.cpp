#include <cmath>

#include "features/pattern.hpp"
#include "kernels/checks.hpp"
#include "kernels/constants.hpp"

namespace asperity::detail {
namespace {

using features::Turning;

/// A lattice that moves further than this share of its wavenumber to close is a miss.
constexpr double feed_tolerance = 0.05;

/// The nearest numbers of arcs per length along x and y that close over the periodic edges.
Pair closed_frequency(Pair ideal, const Turning& turning, const Site& site) {
  const Grid& grid = site.grid;
  const Pair closed{std::round(ideal.x * grid.lx()) / grid.lx(),
                    std::round(ideal.y * grid.ly()) / grid.ly()};
  const double size = std::hypot(closed.x, closed.y), asked = std::hypot(ideal.x, ideal.y);
  if (size == 0) refuse("feed=", turning.feed, " leaves no whole arc on this periodic ground.");
  const double shift = std::hypot(closed.x - ideal.x, closed.y - ideal.y) / asked;
  if (shift < stored_rounding) return closed;
  const double turn =
      std::atan2(ideal.x * closed.y - ideal.y * closed.x, ideal.x * closed.x + ideal.y * closed.y);
  const std::string adjustment = text(
      "The arcs were adjusted to close over the periodic edges: they have a feed of ",
      turning.feed * asked / size, " at ", turning.angle + turn / radians_per_degree,
      " degrees in place of ", turning.feed, " at ", turning.angle, ", and keep their height.");
  (shift > feed_tolerance ? site.report.warnings : site.report.notes).push_back(adjustment);
  return closed;
}

/// The mean of `arc_share` over the chord, by the midpoint rule.
double mean_arc_share(double half_chord, double height) {
  constexpr int points = 1000;
  double sum = 0;
  for (int i = 0; i < points; ++i) {
    sum += arc_share((i + 0.5) / points * half_chord, half_chord, height);
  }
  return sum / points;
}

}  // namespace

void check(const Turning& turning) {
  require_positive("feed", turning.feed);
  require_positive("nose_radius", turning.nose_radius);
  require_finite("angle", turning.angle);
  if (turning.feed > 2 * turning.nose_radius) {
    refuse("feed=", turning.feed,
           " is more than the nose can cut: give at most twice nose_radius, ",
           2 * turning.nose_radius, ".");
  }
}

Pattern pattern_of(const Turning& turning, const Site& site) {
  check(turning);
  const Pair lay = direction(turning.angle);
  Pair frequency{lay.y / turning.feed, site.grid.is_profile() ? 0 : -lay.x / turning.feed};
  if (site.grid.is_profile() && lay.y == 0) {
    refuse("Arcs at ", turning.angle, " degrees never cross a profile along x.");
  }
  site.check_width("feed", turning.feed, {lay.y, lay.x});
  site.require_marks("arcs", site.extent(frequency));
  if (site.periodic) frequency = closed_frequency(frequency, turning, site);

  const double half_feed = turning.feed / 2, radius = turning.nose_radius;
  const double cusp =
      square(half_feed) / (radius + std::sqrt((radius - half_feed) * (radius + half_feed)));
  // The arcs are stretched to the pitch, which keeps Ra where the feed had to give.
  Pattern pattern{[=](const Mark& mark, Pair offset, Pair /*step*/) {
    return arc_share(offset.y / mark.half_width * half_feed, half_feed, cusp);
  }};
  pattern.lift = cusp * mean_arc_share(half_feed, cusp);

  // A cusp runs through the origin, and each arc across the whole surface.
  const double pitch = 1 / std::hypot(frequency.x, frequency.y);
  const Pair across{frequency.x * pitch, frequency.y * pitch}, axis{-across.y, across.x};
  const long long arcs = std::llround(site.extent(frequency)) + 1;
  for (long long k = -arcs; k < arcs; ++k) {
    const double place = (k + 0.5) * pitch;
    pattern.marks.push_back(
        {{place * across.x, place * across.y}, axis, site.extent(axis), pitch / 2, cusp});
  }
  return pattern;
}

}  // namespace asperity::detail
