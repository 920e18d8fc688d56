#include "heights/bearing_correction.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/parameters.hpp"
#include "heights/normal.hpp"
#include "kernels/ranks.hpp"
#include "numerics/least_change.hpp"

namespace asperity::detail {

MeasuredBearing::MeasuredBearing(const double* z, std::size_t n) {
  const auto found = height_parameters({z, Grid::profile(static_cast<std::int64_t>(n))});
  sk = found.sk;
  shape = {found.spk / sk, found.svk / sk, found.smr1 / 100, 1 - found.smr2 / 100};
}

double shape_error(const BearingShape& shape, const BearingShape& target) {
  double error = 0;
  for (std::size_t i = 0; i < shape.size(); ++i) {
    if (std::isnan(target[i])) continue;
    error = shape[i] > 0 ? std::max(error, std::abs(shape[i] / target[i] - 1)) : HUGE_VAL;
  }
  return error;
}

double BearingCorrection::Step::operator()(double z) const {
  return (z - level) / std::sqrt(square(z - level) + square(width));
}

BearingCorrection::BearingCorrection(const double* z, std::size_t n) : n_(n), target_(z, n) {
  Buffer<double> sorted(n);
  RankMapper<double>().sort(z, n, sorted.data());
  const auto height_at = [&](double u) {
    const double place = normal_cdf(-u) * static_cast<double>(n - 1);
    const std::size_t k = std::min(static_cast<std::size_t>(place), n - 2);
    return sorted[k] + (place - static_cast<double>(k)) * (sorted[k + 1] - sorted[k]);
  };
  // One for each part of the curve that the five numbers tell apart, from the peaks to the dales.
  constexpr double spacing = 0.6;
  for (int k = -3; k <= 3; ++k) {
    const double u = k * spacing;
    steps_.push_back({height_at(u), height_at(u - spacing / 2) - height_at(u + spacing / 2)});
  }

  Vector ratios(fitting_nodes), depths(fitting_nodes);
  for (std::size_t k = 0; k < fitting_nodes; ++k) {
    ratios[k] = normal_cdf(node_u(k, fitting_nodes));
    depths[k] = -height_at(node_u(k, fitting_nodes));
  }
  const BearingShape before = bearing_shape(ratios, depths, {});
  gradients_.resize(before.size());
  for (const Step& step : steps_) {
    // Of a step's width: small enough for the five numbers to follow it linearly.
    constexpr double linear_share = 0.01;
    const double nudge = linear_share * step.width;
    Vector nudged = depths;
    for (double& depth : nudged) depth -= nudge * step(-depth);
    const BearingShape after = bearing_shape(ratios, nudged, {});
    for (std::size_t i = 0; i < after.size(); ++i) {
      gradients_[i].push_back(std::log(after[i] / before[i]) / nudge);
    }
  }
}

double BearingCorrection::operator()(double* z) const {
  constexpr int most_rounds = 6;
  constexpr double reached = 4e-4;
  // No step is larger than this share of its width, so the order of the heights stays.
  constexpr double steepest = 0.25;
  for (int round = 0;; ++round) {
    const MeasuredBearing found(z, n_);
    if (shape_error(found.shape, target_.shape) <= reached) return found.sk;
    if (round == most_rounds) return 0;
    Vector wanted, sizes(steps_.size());
    for (std::size_t i = 0; i < found.shape.size(); ++i) {
      wanted.push_back(std::log(target_.shape[i] / found.shape[i]));
    }
    meet_conditions(gradients_, wanted, {}, sizes);
    if (!std::isfinite(dot(sizes, sizes))) return 0;
    double share = 1;
    for (std::size_t k = 0; k < sizes.size(); ++k) {
      share = std::min(share, steepest * steps_[k].width / std::abs(sizes[k]));
    }
    parallel_each(n_, [&](std::size_t i) {
      double change = 0;
      for (std::size_t k = 0; k < sizes.size(); ++k) change += sizes[k] * steps_[k](z[i]);
      z[i] += share * change;
    });
  }
}

}  // namespace asperity::detail
