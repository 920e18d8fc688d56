#include "twins/shapes.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <memory>

#include "asperity/generator.hpp"
#include "kernels/checks.hpp"
#include "kernels/moments.hpp"
#include "twins/ordering.hpp"
#include "twins/patch_match.hpp"
#include "twins/targets.hpp"

namespace asperity::detail {
namespace {

/// The coarsest level starts from a spectral twin of this many iterations.
constexpr int starting_iterations = 10;
/// Below the coarsest level, the spectrum is corrected only for waves of more than this many of a
/// level's points. The patches bring the shorter ones.
constexpr double long_wave = 32;
/// Above this kurtosis a few features hold the variance, and a filter would draw rings round them.
constexpr double most_filtered_sku = 30;
constexpr int finishing_rounds = 8;
/// The weight of the heights while the slopes are mended: a change reaches about ten points.
constexpr float finishing_weight = 0.1F;
constexpr int most_settling_rounds = 16;
constexpr double strongest_lift = 0.5;
/// The errors at which settling ends, well within what is promised.
constexpr double settled_sdq = 0.007, settled_median = 0.015;
/// A difference of this many times the rms counts as steep.
constexpr double steep_difference = 3;

/// Most rounds go to the coarsest level, where the features find their places and rounds are cheap.
int rounds_on(std::size_t level, std::size_t levels) {
  // For the full grid, the halved one, and any coarser.
  static constexpr int as_coarsest[] = {5, 10, 18}, otherwise[] = {2, 4, 6};
  const std::size_t kind = std::min<std::size_t>(level, 2);
  return level + 1 < levels ? otherwise[kind] : as_coarsest[kind];
}

}  // namespace

void require_room_for_patches(const char* what, const Grid& grid) {
  const bool profile = grid.is_profile();
  const std::size_t least = profile ? least_patch_profile : least_patch_side;
  if (grid.nx() < least || (!profile && grid.ny() < least)) {
    refuse(what, " has ", grid.nx(), profile ? "" : text(" x ", grid.ny()),
           " points, too few to rearrange its shapes: keep='shapes' needs at least ", least,
           profile ? "" : " a side", ". Use keep='spectrum'.");
  }
  if (std::max(grid.nx(), grid.ny()) > std::numeric_limits<std::int32_t>::max() / 2) {
    refuse(what, " has more than 2^30 points a side, too many for keep='shapes'.");
  }
}

ShapeSynthesis::ShapeSynthesis(const SurfaceView& scan, const double* filled,
                               const Moments& heights, const Grid& twin,
                               std::optional<int> max_rounds)
    : heights_(heights),
      levels_(make_pyramid(scan, filled, heights, {twin.nx(), twin.ny()})),
      slopes_(scan, levels_[0]),
      finest_solver_(levels_[0].twin),
      wanted_(twin.size()),
      z_(twin.size()),
      max_rounds_(max_rounds) {}

bool ShapeSynthesis::filters() const { return heights_.sku <= most_filtered_sku; }

void ShapeSynthesis::place_heights(const PyramidLevel& level) {
  ranks_.map(level.sorted.data(), z_.data(), level.twin.size(), z_.data(), wanted_.z.data());
}

void ShapeSynthesis::start(const PyramidLevel& level, const SpectrumTable& spectrum, Seed seed) {
  const auto nx = static_cast<std::int64_t>(level.twin.nx);
  const auto ny = static_cast<std::int64_t>(level.twin.ny);
  const float *lowest = level.sorted.data(), *end = lowest + level.twin.size();
  Options options;
  if (*lowest < end[-1]) options.heights = MeasuredHeights{{lowest, end}};
  options.method = methods::Refined{};
  options.max_iterations = starting_iterations;
  Generator<float>(ny > 1 ? Grid(nx, ny) : Grid::profile(nx), spectrum, options)
      .fill(seed, z_.data());
}

void ShapeSynthesis::arrange(const SpectrumTable& spectrum, Seed seed, const Progress& progress) {
  const std::size_t count = levels_.size();
  std::vector<SpectrumTable> spectra(count);
  const auto spectrum_on = [&](std::size_t level) -> const SpectrumTable& {
    return level == 0 ? spectrum : spectra[level];
  };
  double work = 0, done = 0;
  for (std::size_t k = 0; k < count; ++k) {
    if (k > 0) spectra[k] = coarser_spectrum(spectrum_on(k - 1), levels_[k - 1].twin, levels_[k]);
    work += rounds_on(k, count) * static_cast<double>(levels_[k].twin.size());
  }

  std::unique_ptr<PatchMatcher> patches;
  for (std::size_t k = count; k-- > 0;) {
    const PyramidLevel& level = levels_[k];
    const bool coarsest = k + 1 == count;
    std::optional<HeightSolver> coarse_solver;
    HeightSolver& solver = k == 0 ? finest_solver_ : coarse_solver.emplace(level.twin);
    solver.aim_at(spectrum_on(k), coarsest ? 0 : long_wave);
    const Stream stream{seed, Purpose::patches, static_cast<std::uint32_t>(k)};
    patches = std::make_unique<PatchMatcher>(level, stream, patches.get());
    for (int round = 0; round < rounds_on(k, count); ++round) {
      const bool first = coarsest && round == 0;
      if (first) {
        start(level, spectrum_on(k), seed);
      } else {
        patches->vote(false, wanted_);
        solver.solve(wanted_, height_weight, filters(), z_.data());
      }
      place_heights(level);
      // Random matches need several passes to spread, and the finest level only mends seams.
      patches->search(z_.data(), first ? 4 : k > 0 ? 2 : 1);
      done += static_cast<double>(level.twin.size());
      progress(done / work);
    }
  }
  patches->vote(true, wanted_);
  finest_solver_.solve(wanted_, height_weight, filters(), z_.data());
  place_heights(levels_[0]);
}

void ShapeSynthesis::finish(const SpectrumTable& spectrum, double shortest, double* out,
                            const Progress& progress) {
  const PyramidLevel& level = levels_[0];
  finest_solver_.aim_at(spectrum, shortest);
  // Bands that followed the heights would steepen a ground ever more, once it rose into a flank's.
  slopes_.find_bands(z_.data(), level.twin, true);
  for (int round = 1; round <= finishing_rounds && !exhausted(); ++round, ++rounds_) {
    slopes_.match_all_scales(z_.data(), level.twin, true, wanted_);
    finest_solver_.solve(wanted_, finishing_weight, filters(), z_.data());
    place_heights(level);
    progress(1.0 * round / finishing_rounds);
  }
  shift_and_scale(z_.data(), level.twin.size(), 0, 1, out);
}

void ShapeSynthesis::settle(double* z, const Grid& grid, bool periodic, const double* sorted,
                            double sdq) {
  const Extent extent{grid.nx(), grid.ny()};
  const std::size_t n = grid.size();
  std::optional<HeightSolver> window_solver;
  HeightSolver& solver = periodic ? finest_solver_ : window_solver.emplace(extent);
  const double step = grid.is_profile() ? grid.dx() : std::min(grid.dx(), grid.dy());
  const double steep = steep_difference * sdq * step;
  Buffer<float> field(n);
  Buffer<double> trial(n), scratch(n);
  std::copy_n(z, n, trial.data());
  RankMapper<double> ranks;
  double least = std::numeric_limits<double>::infinity(), lift = 0;
  for (int round = 0;; ++round, ++rounds_) {
    shift_and_scale(trial.data(), n, -heights_.mean / heights_.sq, 1 / heights_.sq, field.data());
    const double median_error = slopes_.match_finest(field.data(), extent, periodic, lift, wanted_);
    const double excess = forward_slope(trial.data(), grid) / sdq - 1;
    const double miss =
        std::max(std::abs(excess) / settled_sdq, std::abs(median_error) / settled_median);
    if (miss < least) {
      least = miss;
      std::copy_n(trial.data(), n, z);
    }
    if (miss <= 1 || round == most_settling_rounds || exhausted()) return;
    // Placing the heights takes back part of each change, so an error that lasts is pushed harder.
    if (round > 0) lift = std::clamp(lift - median_error, -strongest_lift, strongest_lift);
    solver.solve(wanted_, finishing_weight, false, field.data());
    shift_and_scale(field.data(), n, 0, 1, trial.data());
    ranks.map(sorted, trial.data(), n, trial.data(), scratch.data());
    if (round > 0 && std::abs(forward_slope(trial.data(), grid) / sdq - 1) > settled_sdq)
      trim_slope(trial.data(), grid, periodic, sorted, sdq, steep);
  }
}

}  // namespace asperity::detail
