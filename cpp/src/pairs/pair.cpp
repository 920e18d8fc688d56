// Two walls that match in their long waves and not in their short ones, as those of a fracture do
// (Brown 1995).
#include <cmath>
#include <iomanip>

#include "asperity/pairs.hpp"
#include "kernels/checks.hpp"
#include "kernels/memory.hpp"
#include "kernels/moments.hpp"
#include "kernels/parallel.hpp"
#include "kernels/random.hpp"
#include "pairs/aperture.hpp"
#include "planning/precision.hpp"

namespace asperity {

using namespace detail;

namespace {

void check_walls(const Grid& grid, const PairOptions& walls) {
  if (const auto* mismatch = std::get_if<double>(&walls.mismatch)) {
    if (!(*mismatch >= 0)) {
      refuse("mismatch=", *mismatch, " is not usable: give a wavelength, or 0 for mated walls.");
    }
  } else if (!std::get<WallCorrelation>(walls.mismatch)) {
    refuse("mismatch is an empty function: give a wavelength, or the walls' correlation.");
  }
  require_finite("gap", walls.gap);
  require_finite("shear", walls.shear_x);
  require_finite("shear", walls.shear_y);
  if (grid.is_profile() && walls.shear_y != 0) {
    refuse("A profile has no y, so it cannot honour a shear of ", walls.shear_y, " along y.");
  }
}

/// The upper wall has the lower one's amplitudes with other phases, and so keeps nothing else.
void refuse_what_phases_decide(const Options& options) {
  const char* shape = options.ssk                                                ? "ssk"
                      : options.sku                                              ? "sku"
                      : !std::holds_alternative<std::monostate>(options.heights) ? "heights"
                                                                                 : nullptr;
  if (shape) {
    refuse("A pair has Gaussian walls, so it cannot honour ", shape,
           ": the upper wall would lose that shape where it differs from the lower. Leave it out.");
  }
  if (options.sa) {
    refuse("A pair cannot honour sa=", *options.sa, ", since its walls differ in Sa: give sq.");
  }
  if (options.periodic == false) {
    refuse("A pair cannot honour periodic=False, since only periodic walls have an exact ",
           "spectrum: make a larger pair, and crop its walls.");
  }
  if (!std::holds_alternative<methods::Auto>(options.method) &&
      !std::holds_alternative<methods::Srm>(options.method)) {
    refuse("A pair cannot honour method=",
           std::visit([](const auto& method) { return method.name; }, options.method),
           ": its walls have the exact amplitudes of method=srm. Leave it out.");
  }
  if (options.max_iterations) {
    refuse("A pair does not iterate, so it cannot honour max_iterations=", *options.max_iterations,
           ": leave it out.");
  }
}

/// `excess` is the part of the aperture's variance that was not asked for.
void note_real_modes(double excess, Report& aperture) {
  // Smaller errors are those of rounding.
  constexpr double notable = 1e-9;
  const double asked = aperture.achieved.sq * aperture.achieved.sq - excess;
  if (!(std::abs(excess) > notable * asked) || !(asked > 0)) return;
  aperture.notes.push_back(
      text("Waves of exactly two points can only be matched or inverted, which changes the "
           "aperture's variance by ",
           std::setprecision(2), excess / asked,
           " of itself. An odd number of points, or a short_cutoff, leaves no such waves."));
}

}  // namespace

template <class T>
Pair<T> generate_pair(const Grid& grid, const Texture& texture, const PairOptions& walls,
                      const Options& options) {
  check_walls(grid, walls);
  refuse_what_phases_decide(options);
  const std::size_t n = grid.size();
  // Three results; in double, the aperture, its spectrum, and room for the plan and the FFT.
  require_memory(static_cast<double>(n) * (3 * sizeof(T) + 4 * sizeof(double)),
                 text("A pair of ", grid.nx(), " x ", grid.ny(), " points"), "Use a smaller grid.");
  const ThreadScope threads(options.threads);
  const Seed seed = given_or_drawn(options.seed);

  Options of_lower = options;
  if (options.progress) of_lower.progress = [&](double done) { options.progress(done / 2); };
  Generator<T> generator(grid, texture, of_lower);
  const Surface<T> empty{grid, {}, true, {}};
  Pair<T> pair{empty, empty, empty};
  auto& [lower, upper, aperture, overlap] = pair;
  for (Surface<T>* surface : {&lower, &upper, &aperture}) surface->z.resize(n);
  upper.report = lower.report = generator.fill(seed, lower.z.data());
  generator.measure(lower.z.data(), lower.report);
  upper.report.asked.mean = options.mean + walls.gap;
  check_precision<T>({options.mean + walls.gap, lower.report.achieved.sq}, n, upper.report);

  Buffer<double> opening(n);
  shift_and_scale(lower.z.data(), n, -options.mean, 1, opening.data());
  const double excess = replace_by_aperture(opening.data(), grid, walls, seed);
  const double overlapping = parallel_sum(n, [&](std::size_t begin, std::size_t end) {
    double count = 0;
    for (std::size_t i = begin; i < end; ++i) {
      pair.upper.z[i] = static_cast<T>(pair.lower.z[i] + (opening[i] + walls.gap));
      pair.aperture.z[i] = pair.upper.z[i] - pair.lower.z[i];
      count += pair.aperture.z[i] < 0;
    }
    return count;
  });
  overlap = overlapping / static_cast<double>(n);

  generator.measure(upper.z.data(), upper.report);
  upper.report.recipe.clear();  // It would give the lower wall.
  aperture.report.method = lower.report.method;
  aperture.report.seed = seed;
  aperture.report.asked.mean = walls.gap;
  aperture.report.achieved = moments(aperture.z.data(), n);
  note_real_modes(excess, aperture.report);
  if (options.progress) options.progress(1);
  return pair;
}

template Pair<float> generate_pair(const Grid&, const Texture&, const PairOptions&, const Options&);
template Pair<double> generate_pair(const Grid&, const Texture&, const PairOptions&,
                                    const Options&);

}  // namespace asperity
