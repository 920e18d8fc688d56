#include "twins/height_solver.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/constants.hpp"
#include "twins/scan_spectrum.hpp"

namespace asperity::detail {
namespace {

/// A cell is two thirds of an octave by 30 degrees.
constexpr float rings_per_octave = 1.5F;
constexpr std::size_t sectors = 6;
/// One correction changes an amplitude by this factor at most, so that it does not blow up seams.
constexpr double strongest_gain = 2;
/// The correction fades out over these octaves above the shortest wave that it concerns.
constexpr double fading_octaves = 2;
/// Waves shorter than this many points are only damped, where they exceed their power by this
/// factor: seams and rank mapping add such noise to a smooth scan.
constexpr double noise_wavelength = 6;
constexpr double noise_excess = 2;

std::vector<float> difference_gains(std::size_t count, std::size_t n) {
  std::vector<float> gains(count);
  parallel_each(count,
                [&](std::size_t k) { gains[k] = static_cast<float>(difference_gain(k, n)); });
  return gains;
}

}  // namespace

HeightSolver::HeightSolver(Extent extent)
    : extent_(extent),
      half_{extent.nx / 2 + 1, extent.ny},
      fft_(extent.nx, extent.ny),
      modes_(half_.size()),
      gain_x_(difference_gains(half_.nx, extent.nx)),
      gain_y_(difference_gains(extent.ny, extent.ny)),
      places_(half_.size()) {
  const auto longest = static_cast<float>(std::max(extent.nx, extent.ny));
  rings_ = static_cast<std::size_t>(rings_per_octave * std::log2(longest)) + 2;
  parallel_runs(half_, [&](std::size_t row, std::size_t first, std::size_t last) {
    const float v = static_cast<float>(signed_index(row, extent.ny)) * longest / extent.ny;
    for (std::size_t kx = first; kx < last; ++kx) {
      const float u = static_cast<float>(kx) * longest / extent.nx;
      const float ring = rings_per_octave / 2 * std::log2(std::max(u * u + v * v, 1.0F));
      const float sector = sectors * (1 + std::atan2(v, u) / static_cast<float>(pi));
      const auto inner = static_cast<std::uint32_t>(ring),
                 before = static_cast<std::uint32_t>(sector);
      places_[row * half_.nx + kx] = {static_cast<std::uint32_t>(before % sectors * rings_ + inner),
                                      ring - inner, sector - before};
    }
  });
}

/// The table has the first sector again after the last, and both hold the sum.
template <class Power>
std::vector<double> HeightSolver::cell_powers(const Power& power) const {
  const std::size_t cells = (sectors + 1) * rings_;
  const auto part = [&](std::size_t begin, std::size_t end) {
    std::vector<double> sums(cells);
    for_each_run(begin, end, half_.nx, [&](std::size_t row, std::size_t first, std::size_t last) {
      for (std::size_t kx = first; kx < last; ++kx) {
        const Place& place = places_[row * half_.nx + kx];
        const double whole = multiplicity(kx, extent_.nx) * power(row * half_.nx + kx);
        const double outer = whole * place.outward, inner = whole - outer;
        double* cell = &sums[place.cell];
        cell[0] += inner * (1 - place.onward);
        cell[1] += outer * (1 - place.onward);
        cell[rings_] += inner * place.onward;
        cell[rings_ + 1] += outer * place.onward;
      }
    });
    return sums;
  };
  std::vector<double> sums = parallel_sums(half_.size(), cells, part);
  for (std::size_t ring = 0; ring < rings_; ++ring) {
    sums[ring] = sums[cells - rings_ + ring] += sums[ring];
  }
  return sums;
}

void HeightSolver::aim_at(const SpectrumTable& spectrum, double shortest) {
  aim_ = cell_powers([&](std::size_t k) { return k > 0 ? spectrum.power[k] : 0; });
  shortest_ = shortest;
}

double HeightSolver::cell_gain(std::size_t cell, double power) const {
  if (!(power > 0)) return 1;
  const double wavelength = static_cast<double>(std::max(extent_.nx, extent_.ny)) /
                            std::exp2(static_cast<double>(cell % rings_) / rings_per_octave);
  const double octaves = shortest_ > 0 ? std::log2(wavelength / shortest_) : fading_octaves;
  const double share = std::clamp(octaves / fading_octaves, 0.0, 1.0);
  const double gain = std::clamp(std::sqrt(aim_[cell] / power), 1 / strongest_gain, strongest_gain);
  if (share > 0 || wavelength > noise_wavelength) return std::pow(gain, share);
  return std::min(1.0, gain * std::sqrt(noise_excess));
}

void HeightSolver::correct_spectrum() {
  const std::vector<double> power =
      cell_powers([&](std::size_t k) { return k > 0 ? std::norm(modes_[k]) : 0; });
  std::vector<float> gains(power.size());
  for (std::size_t c = 0; c < gains.size(); ++c)
    gains[c] = static_cast<float>(cell_gain(c, power[c]));
  parallel_each(half_.size(), [&](std::size_t k) {
    const Place& place = places_[k];
    const float* gain = &gains[place.cell];
    const float before = gain[0] + place.outward * (gain[1] - gain[0]);
    const float after = gain[rings_] + place.outward * (gain[rings_ + 1] - gain[rings_]);
    if (k > 0) modes_[k] *= before + place.onward * (after - before);
  });
}

void HeightSolver::solve(const Gradients& wanted, float screening, bool correct, float* z) {
  const std::size_t nx = extent_.nx;
  const float weight = screening * screening;
  parallel_runs(extent_, [&](std::size_t j, std::size_t first, std::size_t last) {
    const float *x = &wanted.x[j * nx], *y = &wanted.y[j * nx], *height = &wanted.z[j * nx];
    const float* below = &wanted.y[previous_of(j, extent_.ny) * nx];
    float* out = z + j * nx;
    const auto source = [&](std::size_t i, std::size_t left) {
      out[i] = weight * height[i] + (x[left] - x[i]) + (below[i] - y[i]);
    };
    source(first, previous_of(first, nx));
    for (std::size_t i = first + 1; i < last; ++i) source(i, i - 1);
  });
  fft_.forward(z, modes_.data());
  const auto points = static_cast<float>(extent_.size());
  parallel_runs(half_, [&](std::size_t row, std::size_t first, std::size_t last) {
    for (std::size_t kx = first; kx < last; ++kx) {
      modes_[row * half_.nx + kx] *= 1 / (points * (weight + gain_x_[kx] + gain_y_[row]));
    }
  });
  if (correct) correct_spectrum();
  fft_.inverse(modes_.data(), z);
}

}  // namespace asperity::detail
