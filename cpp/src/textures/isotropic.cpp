#include "textures/isotropic.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/checks.hpp"
#include "kernels/constants.hpp"
#include "numerics/vectors.hpp"
#include "textures/band.hpp"

namespace asperity::detail {
namespace {

constexpr std::size_t nodes_per_octave = 12;
/// A power law puts 0.4% or less of C₁ beyond this many octaves, and the last rings take that up.
constexpr std::size_t octaves_beyond = 6;
/// Smooth spectra are met to 0.1% by then, and the noise of a measured one is not yet followed.
constexpr int fitting_rounds = 300;
/// Below this share of its largest value, q²·C₁ is rounding noise.
constexpr double negligible_power = 1e-24;

/// The share of the ring m nodes further out in q²·C₁. With the radius q·cosh t, that is
/// ∫q³·C₂/π·sech² t dt, and a ring falls off linearly to the nodes beside it.
Vector ring_shares(std::size_t count, double spacing) {
  Vector shares(count + 1);
  constexpr double steps_per_node = 32;
  const double dt = spacing / steps_per_node;
  for (std::size_t k = 0;; ++k) {
    const double stretch = std::cosh((static_cast<double>(k) + 0.5) * dt);
    const double place = std::log(stretch) / spacing, rest = place - std::floor(place);
    const auto m = static_cast<std::size_t>(place);
    if (m >= count) return shares;
    shares[m] += (1 - rest) * dt / square(stretch);
    shares[m + 1] += rest * dt / square(stretch);
  }
}

}  // namespace

IsotropicSpectrum::IsotropicSpectrum(const Spectrum& profiles, double lowest, double highest) {
  const Band band = band_of(profiles);
  const double low = std::max(lowest, band.low), high = std::min(highest, band.high);
  if (!(low < high)) {
    refuse("The profile PSD has no wavenumbers between ", lowest, " and ", highest,
           " radians per length, which are the grid's: check their unit.");
  }
  const double octaves = std::log2(high / low), steps = std::ceil(nodes_per_octave * octaves);
  spacing_ = std::log(2.0) * std::max(octaves / steps, 0.5 / nodes_per_octave);
  first_given_ = static_cast<std::size_t>(std::ceil(std::log(low / lowest) / spacing_)) + 1;
  last_given_ = first_given_ + static_cast<std::size_t>(steps);
  start_ = low * std::exp(-spacing_ * static_cast<double>(first_given_));
  sample(profiles);
  // A periodogram of an odd number of points ends just short of the highest wavenumber.
  if (high * std::exp(spacing_) > highest && given_.back() > 0) continue_beyond();
  fit();
}

double IsotropicSpectrum::wavenumber(std::size_t node) const {
  return start_ * std::exp(spacing_ * static_cast<double>(node));
}

void IsotropicSpectrum::sample(const Spectrum& profiles) {
  const Band band = band_of(profiles);
  // A table with several entries about a node gives their mean, which averages its noise.
  const Vector& entries = profiles.nodes;
  given_.assign(last_given_ + 1, 0);
  for (std::size_t i = first_given_; i <= last_given_; ++i) {
    const double q = std::clamp(wavenumber(i), band.low, band.high), half = std::exp(spacing_ / 2);
    Vector places(std::lower_bound(entries.begin(), entries.end(), q / half),
                  std::lower_bound(entries.begin(), entries.end(), q * half));
    if (places.size() < 2 || i == first_given_) places = {q};
    const Vector values = values_along_x(profiles, places);
    for (std::size_t k = 0; k < places.size(); ++k) {
      given_[i] += square(places[k]) * values[k] / static_cast<double>(places.size());
    }
  }
  const double least = negligible_power * *std::max_element(given_.begin(), given_.end());
  std::replace_if(given_.begin(), given_.end(), [=](double value) { return value < least; }, 0);
}

void IsotropicSpectrum::continue_beyond() {
  const std::size_t back = std::min(nodes_per_octave, last_given_ - first_given_);
  // C₁ must fall faster than 1/q to have a variance.
  constexpr double least_hurst = 0.1;
  const double slowest = std::exp((1 - 2 * least_hurst) * spacing_);
  const double ratio = std::min(
      slowest, std::pow(given_.back() / given_[last_given_ - back], 1 / static_cast<double>(back)));
  for (std::size_t i = 0; i < octaves_beyond * nodes_per_octave; ++i) {
    given_.push_back(given_.back() * ratio);
  }
}

void IsotropicSpectrum::fit() {
  const std::size_t n = given_.size();
  const Vector shares = ring_shares(n, spacing_);
  rings_ = given_;
  for (int round = 0;; ++round) {
    checkpoint();
    fitted_.assign(n, 0);
    for (std::size_t i = 0; i < n; ++i) {
      for (std::size_t j = i; j < n; ++j) fitted_[i] += shares[j - i] * rings_[j];
    }
    if (round == fitting_rounds) return;
    // Each ring is multiplied by the weighted mean of given over fitted, where it counts.
    Vector weights(n), ratios(n);
    for (std::size_t i = 0; i < n; ++i) {
      if (!(given_[i] > 0 && fitted_[i] > 0)) continue;
      weights[i] = 1 / fitted_[i];
      ratios[i] = given_[i] / fitted_[i];
    }
    for (std::size_t j = 0; j < n; ++j) {
      double wanted = 0, total = 0;
      for (std::size_t i = 0; i <= j; ++i) {
        wanted += shares[j - i] * weights[i] * ratios[i];
        total += shares[j - i] * weights[i];
      }
      if (total > 0 && std::isfinite(wanted)) rings_[j] *= wanted / total;
    }
  }
}

double IsotropicSpectrum::between_nodes(const Vector& values, double q) const {
  const double place = std::max(0.0, std::log(q / start_) / spacing_);
  const auto last = static_cast<double>(values.size() - 1);
  if (place > last + stored_rounding) return 0;
  const auto i = static_cast<std::size_t>(std::min(place, last - 1));
  return std::max(0.0, values[i] + (place - static_cast<double>(i)) * (values[i + 1] - values[i]));
}

double IsotropicSpectrum::areal(double q) const {
  return pi * between_nodes(rings_, q) / (q * q * q);
}

double IsotropicSpectrum::profile(double q) const { return between_nodes(fitted_, q) / (q * q); }

double IsotropicSpectrum::misfit() const {
  double different = 0, all = 0;
  for (std::size_t i = first_given_; i <= last_given_; ++i) {
    different += std::abs(fitted_[i] - given_[i]) / wavenumber(i);
    all += given_[i] / wavenumber(i);
  }
  return different / all;
}

}  // namespace asperity::detail
