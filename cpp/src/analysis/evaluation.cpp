#include "analysis/evaluation.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <iomanip>
#include <string_view>
#include <utility>

#include "kernels/checks.hpp"

namespace asperity::detail {
namespace {

/// A parabola takes out the arc of a shaft or a ball, which a Gaussian mean line does not follow.
constexpr int form_order = 2;
/// The number of sections that the standards ask for.
constexpr double usual_sections = 5;

double micrometres_in(const std::string& unit) {
  constexpr std::array<std::pair<std::string_view, double>, 11> units{{{"pm", 1e-6},
                                                                       {"angstrom", 1e-4},
                                                                       {"nm", 1e-3},
                                                                       {"um", 1},
                                                                       {"mm", 1e3},
                                                                       {"cm", 1e4},
                                                                       {"m", 1e6},
                                                                       {"km", 1e9},
                                                                       {"uin", 0.0254},
                                                                       {"mil", 25.4},
                                                                       {"in", 25400}}};
  for (const auto& [name, size] : units) {
    if (name == unit) return size;
  }
  refuse("unit='", unit, "' is not a unit of length: use one such as nm, um, mm or m, or none.");
}

/// λs in the ratio to λc that ISO 3274 has at the nearest of its cutoffs. Without a unit, at 0.8
/// mm.
double standard_short_cutoff(double cutoff, const std::string& unit) {
  constexpr std::array<LengthRange, 5> pairs{
      {{2.5, 80}, {2.5, 250}, {2.5, 800}, {8, 2500}, {25, 8000}}};
  const double micrometres = unit.empty() ? 800 : cutoff * micrometres_in(unit);
  const auto distance = [&](const LengthRange& pair) {
    return std::abs(std::log(micrometres / pair.second));
  };
  const auto [short_one, long_one] = *std::min_element(
      pairs.begin(), pairs.end(), [&](auto& a, auto& b) { return distance(a) < distance(b); });
  return cutoff * short_one / long_one;
}

/// The sections of a profile: as many as fit between the filter's ends. Those are a whole cutoff
/// long where that leaves the usual number, and else half of one. 0 where none fits.
double sections_that_fit(const SurfaceView& profile, double cutoff, bool least_ends) {
  // A trace of seven cutoffs may lack its last point or two.
  constexpr double most_missing = 0.01;
  const double slack = std::min(2 * profile.grid.dx() / cutoff, most_missing);
  const double cutoffs = std::floor(profile.grid.lx() / cutoff + slack);
  if (profile.periodic) return cutoffs;
  return std::max(0.0, cutoffs - (!least_ends && cutoffs - 2 >= usual_sections ? 2 : 1));
}

/// The first of about `wanted` points in the middle of `n`, and their number.
std::pair<std::size_t, std::size_t> middle(std::size_t n, double wanted) {
  const auto count =
      static_cast<std::size_t>(std::clamp(std::round(wanted), 2.0, static_cast<double>(n)));
  return {(n - count) / 2, count};
}

struct Layout {
  Region region;
  std::size_t sections;
  bool ends_are_dropped;
};

Layout profile_layout(const SurfaceView& profile, const AnalysisOptions& options) {
  const Grid& grid = profile.grid;
  const double cutoff = *options.cutoff;
  const double most = sections_that_fit(profile, cutoff, true);
  if (options.sections && *options.sections > std::max(most, 1.0)) {
    refuse("sections=", *options.sections, " of cutoff=", cutoff, " do not fit in a length of ",
           grid.lx(), ", which has room for ", most,
           profile.periodic ? "." : " between the filter's ends.");
  }
  const double sections = std::max(
      1.0, options.sections ? *options.sections : sections_that_fit(profile, cutoff, false));
  const auto [first, count] = middle(grid.nx(), sections * cutoff / grid.dx());
  // A section needs two points, however short the cutoff.
  const double held = std::min(sections, std::floor(static_cast<double>(count) / 2));
  return {{first, 0, count, 1}, static_cast<std::size_t>(held), profile.periodic || most > 0};
}

/// Drops half a cutoff at each edge, but keeps half of each side.
Layout surface_layout(const SurfaceView& surface, double cutoff) {
  const Grid& grid = surface.grid;
  if (surface.periodic) return {{0, 0, grid.nx(), grid.ny()}, 1, true};
  const auto [i, nx] = middle(grid.nx(), std::max(grid.lx() - cutoff, grid.lx() / 2) / grid.dx());
  const auto [j, ny] = middle(grid.ny(), std::max(grid.ly() - cutoff, grid.ly() / 2) / grid.dy());
  return {{i, j, nx, ny}, 1, 2 * cutoff <= std::min(grid.lx(), grid.ly())};
}

}  // namespace

std::string with_unit(double length, const AnalysisOptions& options, int digits) {
  return text(std::setprecision(digits), length, options.unit.empty() ? "" : " ", options.unit);
}

void check_options(const Grid& grid, const AnalysisOptions& options) {
  require_between("threshold", options.threshold, 0, 1);
  if (options.cutoff) require_positive("cutoff", *options.cutoff);
  if (!options.cutoff && (options.robust || options.short_cutoff)) {
    refuse(options.robust ? "robust" : "short_cutoff",
           " is a setting of the filter: give a cutoff too.");
  }
  if (!grid.is_profile() && (options.sections || options.standard != Standard::iso21920)) {
    refuse(options.sections ? "sections" : "standard='4287'",
           " applies to profiles, and this is a surface: leave it out.");
  }
  if (const int n = options.sections.value_or(1);
      n < 1 || static_cast<std::size_t>(n) > grid.nx() / 2) {
    refuse("sections=", n, " is not usable: give an integer from 1 to ", grid.nx() / 2,
           ", so that each has two points.");
  }
}

Evaluation evaluate(const SurfaceView& surface, const AnalysisOptions& options) {
  const Grid& grid = surface.grid;
  check_options(grid, options);
  const double cutoff = *options.cutoff;
  const double short_cutoff =
      options.short_cutoff.value_or(standard_short_cutoff(cutoff, options.unit));
  if (short_cutoff >= cutoff) {
    refuse("short_cutoff=", short_cutoff, " must be below cutoff=", cutoff,
           ": both are wavelengths.");
  }
  const auto [region, sections, ends_are_dropped] =
      grid.is_profile() ? profile_layout(surface, options) : surface_layout(surface, cutoff);

  HeightMap primary = result_of("Filtering", surface);
  HeightMap filtered = level(surface, {surface.periodic ? 0 : form_order});
  gaussian_filter(filtered, {short_cutoff, {}}, primary.z.data());
  gaussian_filter(primary, {{}, cutoff, options.robust}, filtered.z.data());
  HeightMap roughness = copy_of(filtered, region);
  if (count_missing(roughness) == roughness.z.size()) {
    refuse("No measured point lies between the ends of the filter with cutoff=", cutoff,
           ": crop the surface to its measured part.");
  }

  check_cutoff("cutoff", cutoff, grid, roughness.warnings);
  if (roughness.warnings.empty() && !ends_are_dropped) {
    roughness.warnings.push_back(
        text("cutoff=", cutoff, " is more than half of the length of ",
             grid.is_profile() ? grid.lx() : std::min(grid.lx(), grid.ly()),
             ", so the filter's ends are part of what is measured. Give a shorter cutoff."));
  }
  std::string settings =
      text(surface.periodic ? "" : text("form of order ", form_order, " removed; "),
           "short cutoff ", with_unit(short_cutoff, options), "; ", options.robust ? "robust " : "",
           "Gaussian cutoff ", with_unit(cutoff, options));
  if (region.i > 0 && !surface.periodic) {
    settings += text("; ", with_unit(static_cast<double>(region.i) * grid.dx(), options, 4),
                     " dropped at each end");
  }
  return {std::move(primary), std::move(roughness), region, sections, settings};
}

}  // namespace asperity::detail
