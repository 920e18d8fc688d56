// Simonsen and Hansen (2002): normal values, filtered level by level, through the inverse wavelet
// transform.
#include <algorithm>
#include <cmath>
#include <vector>

#include "kernels/daubechies.hpp"
#include "kernels/moments.hpp"
#include "methods/fractal.hpp"
#include "methods/wavelet_levels.hpp"
#include "methods/wavelet_noise.hpp"

namespace asperity::detail {
namespace {

/// About this many points go through all levels together, which keeps them in the cache.
constexpr std::size_t tile_size = 32768;
/// A smaller tile would spend its time on the margins that the filters need.
constexpr std::size_t least_tile_width = 1024, least_tile_height = 64;

template <class T>
class Wavelet final : public Plan<T> {
 public:
  Wavelet(const methods::Wavelet& method, const Request<T>& request)
      : grid_(request.grid),
        inverse_(method.taps),
        periodic_(periodic_by_doubling(request)),
        levels_(wavelet_levels(grid_, period(grid_.nx()), period(grid_.ny()),
                               plain_power_law(request).hurst)),
        weights_(levels_.size()),
        tile_nx_(std::min(grid_.nx(), std::max(least_tile_width, tile_size / grid_.ny()))),
        tile_ny_(std::min(grid_.ny(), std::max(least_tile_height, tile_size / tile_nx_))) {
    request.require_arrays(0, false);
  }

  void fill(Seed seed, Scale scale, T* z, Report&) override {
    const double sq = filter(seed);
    if (periodic_ && sq > 0) {
      transform(seed, {scale.offset, scale.factor / sq}, z);
    } else {
      transform(seed, {0, sq > 0 ? 1 / sq : 0}, z);
      rescale(z, grid_.size(), scale.offset, scale.factor);
    }
  }

  bool periodic() const override { return periodic_; }

 private:
  /// Heights that are not periodic are a window on ones of at least twice the length.
  std::size_t period(std::size_t n) const {
    return periodic_ || n == 1 ? n : power_of_two_from(2 * n);
  }

  /// Step 1.
  WaveletNoise noise(Seed seed, std::size_t level, unsigned band) const {
    return {seed, level, band, levels_[level].nx, levels_[level].ny};
  }

  /// Step 2: the coefficients are amplitude·η/<|η|>. It returns the rms height over a period,
  /// which follows from them since the transform is orthonormal.
  double filter(Seed seed) {
    double energy = 0;
    Patch patch{{0, grid_.nx()}, {0, grid_.ny()}};
    for (std::size_t l = levels_.size(); l-- > 0;) {
      const WaveletLevel& level = levels_[l];
      patch = inverse_.source(patch, level.axes);
      for (unsigned band = 1; band < 4; ++band) {
        if (!level.has(band)) continue;
        const simd::Norms mean = noise(seed, l, band).means(patch);
        const double weight = mean.absolute > 0 ? level.amplitude[band] / mean.absolute : 0;
        weights_[l][band] = weight;
        energy += weight * weight * mean.square * static_cast<double>(level.nx * level.ny);
      }
    }
    return std::sqrt(energy / static_cast<double>(period(grid_.nx()) * period(grid_.ny())));
  }

  /// Step 3, tile by tile.
  void transform(Seed seed, Scale scale, T* z) {
    const std::size_t nx = grid_.nx(), ny = grid_.ny(), across = divide_up(nx, tile_nx_);
    if (scratch_.size() < worker_count()) scratch_.resize(worker_count());
    for (Buffer<double>& scratch : scratch_) scratch.ensure(7 * patch_room());
    parallel_for(across * divide_up(ny, tile_ny_), [&](std::size_t task, std::size_t worker) {
      const std::size_t x = task % across * tile_nx_, y = task / across * tile_ny_;
      const Patch tile{{static_cast<std::int64_t>(x), std::min(tile_nx_, nx - x)},
                       {static_cast<std::int64_t>(y), std::min(tile_ny_, ny - y)}};
      const double* heights = sum_levels(seed, levels_.size(), tile, scratch_[worker].data());
      for (std::size_t row = y; row < y + tile.y.size; ++row, heights += tile.x.size) {
        dispatch([&](auto isa) {
          simd::convert(isa, heights, tile.x.size, scale.offset, scale.factor, z + row * nx + x);
        });
      }
    });
  }

  /// What the `count` coarsest levels make of a patch. The scratch is seven patches: two for the
  /// results of alternate levels, three for the details, and two for the transform.
  const double* sum_levels(Seed seed, std::size_t count, const Patch& patch,
                           double* scratch) const {
    const auto part = [&](std::size_t index) { return scratch + index * patch_room(); };
    double* out = part(count % 2);
    if (count == 0) {
      std::fill_n(out, patch.size(), 0.0);
      return out;
    }
    const std::size_t l = count - 1;
    const Patch source = inverse_.source(patch, levels_[l].axes);
    Bands bands{{{sum_levels(seed, l, source, scratch), 1}}};
    for (unsigned band = 1; band < 4; ++band) {
      if (!levels_[l].has(band)) continue;
      noise(seed, l, band).draw(source, part(1 + band));
      bands[band] = {part(1 + band), weights_[l][band]};
    }
    inverse_.refine(bands, patch, levels_[l].axes, part(5), out);
    return out;
  }

  /// The most values that a tile needs of any level.
  std::size_t patch_room() const {
    constexpr std::size_t least = max_taps + 4;
    return std::max(tile_nx_, least) * (grid_.is_profile() ? 1 : std::max(tile_ny_, least));
  }

  Grid grid_;
  InverseWavelet inverse_;
  bool periodic_;
  std::vector<WaveletLevel> levels_;
  std::vector<std::array<double, 4>> weights_;
  std::size_t tile_nx_, tile_ny_;
  std::vector<Buffer<double>> scratch_;
};

}  // namespace

template <class T>
PlanPointer<T> plan_method(const methods::Wavelet& method, Request<T>& request) {
  return std::make_unique<Wavelet<T>>(method, request);
}

template PlanPointer<float> plan_method(const methods::Wavelet&, Request<float>&);
template PlanPointer<double> plan_method(const methods::Wavelet&, Request<double>&);

}  // namespace asperity::detail
