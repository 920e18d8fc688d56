// Random midpoint displacement, and Voss's successive random additions. Each stage puts new points
// between the old ones at the mean of their neighbours, and displaces them by normal values that
// shrink as distance^H. With additions it displaces the old points too.
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <initializer_list>
#include <utility>

#include "kernels/checks.hpp"
#include "kernels/constants.hpp"
#include "kernels/moments.hpp"
#include "kernels/random.hpp"
#include "methods/fractal.hpp"

namespace asperity::detail {
namespace {

/// The points of one level. Those with two even indices come from the level before; the centres of
/// its squares have two odd ones, and the midpoints of their sides have one.
struct Lattice {
  double* z;
  std::size_t nx, ny;
  bool periodic;

  double& operator()(std::size_t i, std::size_t j) const { return z[j * nx + i]; }

  /// The mean of the neighbours at these offsets. A free edge has fewer of them.
  double mean_around(std::size_t i, std::size_t j,
                     std::initializer_list<std::pair<int, int>> offsets) const {
    double sum = 0, count = 0;
    for (const auto& [right, up] : offsets) {
      // A step below 0 wraps to a huge index, and periods are powers of two.
      const std::size_t x = periodic ? (i + right) & (nx - 1) : i + right;
      const std::size_t y = periodic ? (j + up) & (ny - 1) : j + up;
      if (x >= nx || y >= ny || (x == i && y == j)) continue;
      sum += (*this)(x, y);
      ++count;
    }
    return sum / count;
  }

  /// Calls `visit(i, j, normal value)` for each point, in parallel.
  template <class Visit>
  void for_each(const Stream& stream, const Visit& visit) const {
    constexpr std::size_t run = 2048;
    const auto block = [&](std::size_t begin, std::size_t end) {
      float noise[run];
      draw_normal(stream, begin, end - begin, noise);
      for (std::size_t k = 0, i = begin % nx, j = begin / nx; k < end - begin; ++k) {
        visit(i, j, noise[k]);
        if (++i == nx) i = 0, ++j;
      }
    };
    parallel_blocks(nx * ny, block, run);
  }
};

template <class T>
class Midpoint final : public Plan<T> {
 public:
  Midpoint(const Request<T>& request, bool additions)
      : grid_(request.grid),
        hurst_(plain_power_law(request).hurst),
        periodic_(periodic_by_doubling(request)),
        additions_(additions) {
    if (!grid_.is_profile() && std::abs(grid_.dy() / grid_.dx() - 1) > same_step) {
      refuse("method=", request.report.method, " needs square pixels, but dx=", grid_.dx(),
             " and dy=", grid_.dy(), ": leave out ly, or use method=wavelet or method=srm.");
    }
    const std::size_t last = points(grid_.nx(), 1) * points(grid_.ny(), 1);
    const std::size_t before = points(grid_.nx(), 2) * points(grid_.ny(), 2);
    const auto share = static_cast<double>(last + before) / static_cast<double>(grid_.size());
    request.require_arrays(share * sizeof(double) / sizeof(T), false);
    last_.ensure(last);
    before_.ensure(before);
  }

  void fill(Seed seed, Scale scale, T* z, Report&) override {
    const std::size_t side = std::max(grid_.nx(), grid_.ny());
    const Lattice lattice = subdivide(seed, power_of_two_from(periodic_ ? side : side - 1));
    crop(lattice, z);
    rescale(z, grid_.size(), scale.offset, scale.factor);
  }

  bool periodic() const override { return periodic_; }

 private:
  /// Along a side of `n`, the points of the level with this step. Without a period they are the
  /// ends and midpoints of the intervals, twice as long, that cover the side.
  std::size_t points(std::size_t n, std::size_t step) const {
    return periodic_ ? divide_up(n, step) : 2 * divide_up(n - 1, 2 * step) + 1;
  }

  /// Levels take turns in two buffers.
  Lattice level(std::size_t step) {
    double* z = (std::ilogb(step) % 2 == 0 ? last_ : before_).data();
    return {z, points(grid_.nx(), step), points(grid_.ny(), step), periodic_};
  }

  Lattice subdivide(Seed seed, std::size_t length) {
    Stream stream{seed, Purpose::displacements};
    Lattice coarse = level(length);
    coarse.for_each(stream, [&](auto i, auto j, double noise) { coarse(i, j) = noise; });

    // The displacements of a profile suit the difference of its ends, whose variance is 2.
    double delta = 1;
    if (grid_.is_profile() && !periodic_) {
      delta = std::sqrt((additions_ ? 1 : 2) * (1 - std::exp2(2 * hurst_ - 2)));
    }
    double gain = periodic_ && !grid_.is_profile() ? std::sqrt(gain_for_longer_waves(hurst_)) : 1;
    for (std::size_t step = length / 2; step > 0; step /= 2) {
      const Lattice fine = level(step);
      keep_corners(coarse, fine);
      // Each stage shortens the distance between points by √2. A profile has no centres.
      for (const std::size_t odd_indices : {2, 1}) {
        delta *= std::exp2(-hurst_ / 2);
        ++stream.draw;
        if (odd_indices == 1 || !grid_.is_profile()) stage(fine, odd_indices, stream, gain * delta);
      }
      gain = 1;
      coarse = fine;
    }
    return coarse;
  }

  void stage(const Lattice& z, std::size_t odd_indices, const Stream& stream, double delta) const {
    z.for_each(stream, [&](std::size_t i, std::size_t j, double noise) {
      if (i % 2 + j % 2 != odd_indices) return;
      z(i, j) = delta * noise + (odd_indices == 2
                                     ? z.mean_around(i, j, {{-1, -1}, {1, -1}, {-1, 1}, {1, 1}})
                                     : z.mean_around(i, j, {{-1, 0}, {1, 0}, {0, -1}, {0, 1}}));
    });
    if (!additions_) return;
    z.for_each(stream, [&](std::size_t i, std::size_t j, double noise) {
      const std::size_t odd = i % 2 + j % 2;
      if (odd == 0 || odd > odd_indices) z(i, j) += delta * noise;
    });
  }

  static void keep_corners(const Lattice& coarse, const Lattice& fine) {
    const auto rows = [&](std::size_t begin, std::size_t end) {
      for (std::size_t j = begin; j < end; ++j) {
        for (std::size_t i = 0; 2 * i < fine.nx; ++i) fine(2 * i, 2 * j) = coarse(i, j);
      }
    };
    parallel_blocks(divide_up(fine.ny, 2), rows, rows_per_block(fine.nx));
  }

  /// Heights are taken from the first, so that single precision spends no digits on an offset.
  void crop(const Lattice& lattice, T* z) const {
    const std::size_t nx = grid_.nx();
    const auto rows = [&](std::size_t begin, std::size_t end) {
      for (std::size_t j = begin; j < end; ++j) {
        shift_and_scale(&lattice(0, j), nx, -lattice(0, 0), 1, z + j * nx);
      }
    };
    parallel_blocks(grid_.ny(), rows, rows_per_block(nx));
  }

  Grid grid_;
  double hurst_;
  bool periodic_, additions_;
  Buffer<double> last_, before_;
};

}  // namespace

template <class T>
PlanPointer<T> plan_method(const methods::Midpoint&, Request<T>& request) {
  return std::make_unique<Midpoint<T>>(request, false);
}

template <class T>
PlanPointer<T> plan_method(const methods::SuccessiveAdditions&, Request<T>& request) {
  return std::make_unique<Midpoint<T>>(request, true);
}

template PlanPointer<float> plan_method(const methods::Midpoint&, Request<float>&);
template PlanPointer<double> plan_method(const methods::Midpoint&, Request<double>&);
template PlanPointer<float> plan_method(const methods::SuccessiveAdditions&, Request<float>&);
template PlanPointer<double> plan_method(const methods::SuccessiveAdditions&, Request<double>&);

}  // namespace asperity::detail
