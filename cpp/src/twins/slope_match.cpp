#include "twins/slope_match.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <limits>
#include <numeric>

#include "kernels/constants.hpp"
#include "twins/smoothing.hpp"

namespace asperity::detail {
namespace {

/// The shares of the points that lie below each band. The bands narrow towards the top.
constexpr std::array<double, 9> band_shares{0.005, 0.03, 0.12, 0.3, 0.55, 0.75, 0.88, 0.96, 0.99};
constexpr double least_band_points = 200;
/// The heights themselves, and smoothed over about 1, 2 and 5 points.
constexpr std::size_t scales = 4;
/// How much of its error each scale mends in one round. The scales overlap, so none takes it all.
constexpr std::array<double, scales> slope_strengths{0.6, 0.3, 0.4, 0.5};
/// The same for the details, the heights less the next smoother ones, which stand for curvature.
constexpr std::array<double, 2> detail_strengths{0.3, 0.5};
/// Alone, the finest overshoots: only part of a change of slopes is the gradient of a surface.
constexpr double finest_strength = 1.4;
/// The leading bits of a float are a logarithm: 8 bins to the octave of a squared size, from 2^-48
/// to 2^16, in units of Sq and of a step.
constexpr int bin_shift = 20, bins_per_octave = 8, size_bins = 64 * bins_per_octave;
constexpr int first_bin = (127 - 48) * bins_per_octave;
/// One more band takes the points that lack a measured neighbour, and is left alone.
constexpr std::size_t not_counted = size_bins * (band_shares.size() + 1);
constexpr double strongest_scaling = 2;

inline int size_bin(float squared) {
  std::int32_t bits = 0;
  std::memcpy(&bits, &squared, sizeof bits);
  return std::min(std::max((bits >> bin_shift) - first_bin, 0), size_bins - 1);
}

/// The size at a position among the bins, but for a constant factor.
double size_at(double bin) {
  const double octaves = std::floor(bin / bins_per_octave);
  return std::sqrt(std::ldexp(1 + bin / bins_per_octave - octaves, static_cast<int>(octaves)));
}

/// For each bin of the twin, the scan's size at the same quantile of that band over its own, less
/// 1, times `strength`.
std::vector<float> changes_towards(const std::vector<double>& scan, const std::vector<double>& twin,
                                   double strength) {
  std::vector<float> changes(twin.size());
  for (std::size_t band = 0; band < not_counted; band += size_bins) {
    const double *ours = &twin[band], *theirs = &scan[band];
    const double total = std::accumulate(ours, ours + size_bins, 0.0);
    const double scan_total = std::accumulate(theirs, theirs + size_bins, 0.0);
    double below = 0, scan_below = 0;
    for (int bin = 0, like = 0; bin < size_bins && scan_total > 0; below += ours[bin++]) {
      if (ours[bin] == 0) continue;
      const double rank = (below + ours[bin] / 2) * scan_total / total;
      while (scan_below + theirs[like] < rank) scan_below += theirs[like++];
      const double ratio = size_at(like + (rank - scan_below) / theirs[like]) / size_at(bin + 0.5);
      changes[band + bin] = static_cast<float>(
          strength * (std::clamp(ratio, 1 / strongest_scaling, strongest_scaling) - 1));
    }
  }
  return changes;
}

/// Over all bands.
double median_size(const std::vector<double>& counts) {
  std::array<double, size_bins> merged{};
  for (std::size_t bin = 0; bin < not_counted; ++bin) merged[bin % size_bins] += counts[bin];
  double left = std::accumulate(merged.begin(), merged.end(), 0.0) / 2;
  int bin = 0;
  while (merged[bin] < left) left -= merged[bin++];
  return size_at(bin + left / std::max(merged[bin], 1.0));
}

/// Calls `visit(k, along_x, along_y)` with the differences at the points [begin, end), which wrap.
template <class Visit>
void for_each_difference(const float* z, Extent extent, std::size_t begin, std::size_t end,
                         const Visit& visit) {
  const std::size_t nx = extent.nx;
  for_each_run(begin, end, nx, [&](std::size_t j, std::size_t first, std::size_t last) {
    const float *row = z + j * nx, *above = z + next_of(j, extent.ny) * nx;
    for (std::size_t i = first; i < std::min(last, nx - 1); ++i) {
      visit(j * nx + i, row[i + 1] - row[i], above[i] - row[i]);
    }
    if (last == nx) visit(j * nx + nx - 1, row[0] - row[nx - 1], above[nx - 1] - row[nx - 1]);
  });
}

void start_from(const float* z, std::size_t n, Gradients& out) {
  parallel_blocks(n, [&](std::size_t begin, std::size_t end) {
    std::copy(z + begin, z + end, &out.z[begin]);
    std::fill_n(&out.x[begin], end - begin, 0.0F);
    std::fill_n(&out.y[begin], end - begin, 0.0F);
  });
}

void add_own_differences(Extent extent, Gradients& out) {
  parallel_blocks(extent.size(), [&](std::size_t begin, std::size_t end) {
    for_each_difference(out.z.data(), extent, begin, end,
                        [x = out.x.data(), y = out.y.data()](std::size_t k, float dx, float dy) {
                          x[k] += dx;
                          y[k] += dy;
                        });
  });
}

}  // namespace

SlopeMatcher::SlopeMatcher(const SurfaceView& scan, const PyramidLevel& finest) {
  const Grid& grid = scan.grid;
  const double step = grid.is_profile() ? grid.dx() : std::min(grid.dx(), grid.dy());
  weight_x_ = static_cast<float>(square(step / grid.dx()));
  weight_y_ = grid.is_profile() ? 0 : static_cast<float>(square(step / grid.dy()));

  const auto points = static_cast<double>(std::min(finest.scan.size(), finest.twin.size()));
  for (const double share : band_shares) {
    if (std::min(share, 1 - share) * points < least_band_points) continue;
    band_edges_.push_back(finest.sorted[static_cast<std::size_t>(share * finest.twin.size())]);
  }
  const Extent extent = finest.scan;
  find_bands(finest.z.data(), extent, scan.periodic);
  parallel_runs(extent, [&](std::size_t j, std::size_t first, std::size_t last) {
    const double *row = scan.z + j * extent.nx, *above = scan.z + next_of(j, extent.ny) * extent.nx;
    for (std::size_t i = first; i < last; ++i) {
      if (std::isnan(row[i] + row[next_of(i, extent.nx)] + above[i]))
        bands_[j * extent.nx + i] = not_counted;
    }
  });
  for_each_scale(finest.z.data(), extent, scan.periodic,
                 [&](std::size_t scale, const float* z, const float* smoother) {
                   slopes_.push_back(classify_slopes(z, extent));
                   if (scale < detail_strengths.size())
                     details_.push_back(classify_details(z, smoother, extent));
                 });
}

/// Calls `visit(scale, heights, the next smoother ones or null)`.
template <class Visit>
void SlopeMatcher::for_each_scale(const float* z, Extent extent, bool periodic,
                                  const Visit& visit) {
  for (std::size_t scale = 0; scale + 1 < scales; ++scale) {
    float* smoother = smoothed_[scale % 2].ensure(extent.size());
    const std::size_t spacing = std::size_t{1} << scale;
    smooth(z, extent, periodic, {spacing, spacing}, smoother);
    visit(scale, z, smoother);
    z = smoother;
  }
  visit(scales - 1, z, nullptr);
}

void SlopeMatcher::find_bands(const float* z, Extent extent, bool periodic) {
  std::uint16_t* bands = bands_.ensure(extent.size());
  std::array<float, band_shares.size()> edges{};
  edges.fill(std::numeric_limits<float>::infinity());
  std::copy(band_edges_.begin(), band_edges_.end(), edges.begin());
  // The band is that of the middle of the points that give the slope.
  const float to_middle = extent.is_profile() ? 0.5F : 1 / 3.0F;
  parallel_blocks(extent.size(), [&](std::size_t begin, std::size_t end) {
    for_each_difference(z, extent, begin, end, [=](std::size_t k, float dx, float dy) {
      const float middle = z[k] + to_middle * (dx + dy);
      int band = 0;
      for (const float edge : edges) band += middle > edge;
      bands[k] = static_cast<std::uint16_t>(band * size_bins);
    });
  });
  if (periodic) return;
  for (std::size_t j = 1; j <= extent.ny; ++j) bands[j * extent.nx - 1] = not_counted;
  if (!extent.is_profile()) std::fill_n(bands + extent.size() - extent.nx, extent.nx, not_counted);
}

/// `write_bins(begin, end)` sets the bins of those points, which are then counted.
template <class Write>
SlopeMatcher::Counts SlopeMatcher::classify(Extent extent, const Write& write_bins) {
  const auto part = [&](std::size_t begin, std::size_t end) {
    write_bins(begin, end);
    Counts counts(not_counted + size_bins);
    for (std::size_t k = begin; k < end; ++k) ++counts[bins_[k]];
    return counts;
  };
  return parallel_sums(extent.size(), not_counted + size_bins, part, 2 * block_size);
}

SlopeMatcher::Counts SlopeMatcher::classify_slopes(const float* z, Extent extent) {
  const auto bin = [bins = bins_.ensure(extent.size()), bands = bands_.data(), x = weight_x_,
                    y = weight_y_](std::size_t k, float dx, float dy) {
    bins[k] = static_cast<std::uint16_t>(bands[k] + size_bin(x * dx * dx + y * dy * dy));
  };
  return classify(extent, [&](std::size_t begin, std::size_t end) {
    for_each_difference(z, extent, begin, end, bin);
  });
}

SlopeMatcher::Counts SlopeMatcher::classify_details(const float* z, const float* smoothed,
                                                    Extent extent) {
  return classify(
      extent, [=, bins = bins_.data(), bands = bands_.data()](std::size_t begin, std::size_t end) {
        for (std::size_t k = begin; k < end; ++k) {
          const float detail = z[k] - smoothed[k];
          bins[k] = static_cast<std::uint16_t>(bands[k] + size_bin(detail * detail));
        }
      });
}

void SlopeMatcher::add_slopes(const float* z, Extent extent, const std::vector<float>& changes,
                              Gradients& out) const {
  const auto add = [x = out.x.data(), y = out.y.data(), bins = bins_.data(),
                    change = changes.data()](std::size_t k, float dx, float dy) {
    const float factor = change[bins[k]];
    x[k] += factor * dx;
    y[k] += factor * dy;
  };
  parallel_blocks(extent.size(), [&](std::size_t begin, std::size_t end) {
    for_each_difference(z, extent, begin, end, add);
  });
}

void SlopeMatcher::match_all_scales(const float* z, Extent extent, bool periodic, Gradients& out) {
  start_from(z, extent.size(), out);
  const auto mend = [&](std::size_t scale, const float* own, const float* smoother) {
    const Counts slopes = classify_slopes(own, extent);
    add_slopes(own, extent, changes_towards(slopes_[scale], slopes, slope_strengths[scale]), out);
    if (scale >= detail_strengths.size()) return;
    const Counts details = classify_details(own, smoother, extent);
    const std::vector<float> changes =
        changes_towards(details_[scale], details, detail_strengths[scale]);
    parallel_each(extent.size(),
                  [&](std::size_t k) { out.z[k] += changes[bins_[k]] * (own[k] - smoother[k]); });
  };
  for_each_scale(z, extent, periodic, mend);
  add_own_differences(extent, out);
}

double SlopeMatcher::match_finest(const float* z, Extent extent, bool periodic, double lift,
                                  Gradients& out) {
  find_bands(z, extent, periodic);
  start_from(z, extent.size(), out);
  const Counts slopes = classify_slopes(z, extent);
  std::vector<float> changes = changes_towards(slopes_[0], slopes, finest_strength);
  const double median = median_size(slopes);
  for (int bin = 0; bin < size_bins; ++bin) {
    const double ratio = size_at(bin + 0.5) / median, nearness = square(2 / (ratio + 1 / ratio));
    for (std::size_t band = 0; band < not_counted; band += size_bins) {
      changes[band + bin] += static_cast<float>(lift * nearness);
    }
  }
  add_slopes(z, extent, changes, out);
  add_own_differences(extent, out);
  return median / median_size(slopes_[0]) - 1;
}

}  // namespace asperity::detail
