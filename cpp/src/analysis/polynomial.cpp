#include "analysis/polynomial.hpp"

#include <cmath>
#include <numeric>
#include <utility>

#include "analysis/normal_equations.hpp"
#include "kernels/moments.hpp"
#include "kernels/parallel.hpp"

namespace asperity::detail {
namespace {

using Values = std::vector<double>;

double weighted_product(const Values& weights, const Values& a, const Values& b) {
  return parallel_sum(weights.size(), [&](std::size_t begin, std::size_t end) {
    double sum = 0;
    for (std::size_t i = begin; i < end; ++i) sum += weights[i] * a[i] * b[i];
    return sum;
  });
}

/// Polynomials that are orthonormal under the count of measured points at each position. They keep
/// the normal equations near the identity, also when only a corner of the grid is measured.
std::vector<Values> orthonormal_basis(const Values& counts, std::size_t order) {
  const std::size_t n = counts.size();
  const auto occupied = static_cast<std::size_t>(
      std::count_if(counts.begin(), counts.end(), [](double count) { return count > 0; }));
  std::vector<Values> basis;
  while (basis.size() < std::min(order + 1, occupied)) {
    Values next(n, 1.0);
    if (!basis.empty()) {
      for (std::size_t i = 0; i < n; ++i) next[i] = static_cast<double>(i) * basis.back()[i];
    }
    for (const Values& lower : basis) {
      const double share = weighted_product(counts, next, lower);
      for (std::size_t i = 0; i < n; ++i) next[i] -= share * lower[i];
    }
    const double norm = std::sqrt(weighted_product(counts, next, next));
    shift_and_scale(next.data(), n, 0, 1 / norm, next.data());
    basis.push_back(std::move(next));
  }
  return basis;
}

/// Takes the row's own mean out of its sums: the first polynomial is the constant.
void centre_row(std::size_t degrees, Values& products, Values& heights) {
  if (products[0] == 0) return;
  for (std::size_t a = 1; a < degrees; ++a) {
    const double share = products[a] / products[0];
    heights[a] -= share * heights[0];
    for (std::size_t b = 1; b < degrees; ++b) products[a * degrees + b] -= share * products[b];
  }
}

}  // namespace

Polynomial::Polynomial(const SurfaceView& surface, std::size_t order, bool free_rows)
    : grid_(surface.grid), free_rows_(free_rows) {
  const Moments heights = moments(surface.z, grid_.size());
  mean_ = heights.mean;
  const std::size_t nx = grid_.nx(), ny = grid_.ny();
  require_memory_for("Levelling", grid_, 8.0 * static_cast<double>((order + 2) * (nx + ny)));
  Values in_column(nx, static_cast<double>(ny)), in_row(ny, static_cast<double>(nx));
  for (std::size_t j = 0; j < ny; ++j) {
    checkpoint();
    for (std::size_t i = 0; i < nx; ++i) {
      if (!std::isnan(surface.z[j * nx + i])) continue;
      --in_column[i];
      --in_row[j];
    }
  }
  along_x_ = orthonormal_basis(in_column, order);
  along_y_ = orthonormal_basis(in_row, order);
  for (std::size_t degree = 0; degree <= order; ++degree) {
    for (std::size_t y = 0; y <= degree; ++y) {
      if (free_rows && y == degree) continue;
      if (degree - y < along_x_.size() && y < along_y_.size()) terms_.push_back({degree - y, y});
    }
  }
  const auto part = [&](std::size_t begin, std::size_t end) {
    return normal_equations(surface.z, begin, end);
  };
  const std::size_t n = terms_.size();
  const std::size_t block = free_rows ? nx * rows_per_block(nx) : block_size;
  const Values system = parallel_sums(grid_.size(), n * (n + 1), part, block);
  coefficients_.resize(n);
  solve_normal_equations(Values(system).data(), n, coefficients_.data());
  double explained = 0;
  for (std::size_t k = 0; k < n; ++k) explained += coefficients_[k] * system[k * (n + 1) + n];
  const double count = std::accumulate(in_row.begin(), in_row.end(), 0.0);
  unexplained_share_ = 1 - explained / (count * heights.sq * heights.sq);
}

std::vector<double> Polynomial::normal_equations(const double* z, std::size_t begin,
                                                 std::size_t end) const {
  const std::size_t degrees = along_x_.size(), n = terms_.size();
  Values system(n * (n + 1)), products(degrees * degrees), heights(degrees);
  bool follows_full_row = false;
  for_each_run(begin, end, grid_.nx(), [&](std::size_t j, std::size_t first, std::size_t last) {
    const double* row = z + j * grid_.nx();
    const auto measured_sum = [&](const auto& value) {
      double sum = 0;
      for (std::size_t i = first; i < last; ++i) sum += std::isnan(row[i]) ? 0 : value(i);
      return sum;
    };
    // Rows without holes all have the same products.
    const bool full_row = last - first == grid_.nx() &&
                          std::none_of(row, row + last, [](double v) { return std::isnan(v); });
    const bool has_products = std::exchange(follows_full_row, full_row) && full_row && !free_rows_;
    for (std::size_t a = 0; a < degrees; ++a) {
      heights[a] = measured_sum([&](std::size_t i) { return along_x_[a][i] * (row[i] - mean_); });
      for (std::size_t b = 0; b <= a && !has_products; ++b) {
        products[a * degrees + b] = products[b * degrees + a] =
            measured_sum([&](std::size_t i) { return along_x_[a][i] * along_x_[b][i]; });
      }
    }
    if (free_rows_) centre_row(degrees, products, heights);
    double* entry = system.data();
    for (const Term& term : terms_) {
      const double weight = along_y_[term.y][j];
      for (const Term& other : terms_) {
        *entry++ += weight * along_y_[other.y][j] * products[term.x * degrees + other.x];
      }
      *entry++ += weight * heights[term.x];
    }
  });
  return system;
}

void Polynomial::accumulate(double sign, double* z) const {
  parallel_blocks(grid_.size(), [&](std::size_t begin, std::size_t end) {
    for_each_run(begin, end, grid_.nx(), [&](std::size_t j, std::size_t first, std::size_t last) {
      double* row = z + j * grid_.nx();
      for (std::size_t k = 0; k < terms_.size(); ++k) {
        const double factor = sign * coefficients_[k] * along_y_[terms_[k].y][j];
        const double* shape = along_x_[terms_[k].x].data();
        for (std::size_t i = first; i < last; ++i) row[i] += factor * shape[i];
      }
    });
  });
}

// The mean goes first and comes back last, so a large one costs the other terms no digits.
void Polynomial::subtract(const double* z, double* out) const {
  shift_and_scale(z, grid_.size(), -mean_, 1, out);
  accumulate(-1, out);
}

void Polynomial::add(double* z) const {
  accumulate(1, z);
  shift_and_scale(z, grid_.size(), mean_, 1, z);
}

}  // namespace asperity::detail
