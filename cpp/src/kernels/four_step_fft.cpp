// With n = rows·length, row i holds the heights i, i + rows, i + 2·rows and so on. Mode kx of each
// row is turned by exp(-2πi·i·kx/n), and mode ky of that column is the profile's mode kx +
// length·ky.
#include "kernels/four_step_fft.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "kernels/constants.hpp"
#include "kernels/scalar_fft.hpp"
#include "kernels/transform.hpp"

namespace asperity::detail {
namespace {

/// A shorter profile fits the cache as it is.
constexpr std::size_t shortest_split = 1 << 17;
/// The rows that are turned together: a whole number of any register's lanes.
constexpr std::size_t row_group = 8;
/// The rows that are gathered together. Memory is much faster in runs of a few cache lines.
constexpr std::size_t row_run = 4 * row_group;
/// The processor does not foresee the long jumps between runs, so they are fetched this far ahead.
constexpr std::size_t fetch_ahead = 8;
/// Bounds the ratio of the two factors.
constexpr std::size_t max_aspect = 64;

struct Turn {
  double cos, sin;
};

Turn turn_of(std::size_t step, std::size_t n) {
  const double angle = 2 * pi * static_cast<double>(step) / static_cast<double>(n);
  return {std::cos(angle), std::sin(angle)};
}

class FourStepFft final : public simd::LaneFft<double> {
 public:
  FourStepFft(std::size_t rows, std::size_t length)
      : n_(rows * length),
        rows_(rows),
        length_(length),
        lanes_(panel_width<double>()),
        fft_(dispatch([=](auto isa) { return simd::new_lane_fft<double>(isa, length, rows); })),
        half_turned_(2 * rows),
        workers_(worker_count()),
        group_size_(row_group * (length + 1)),
        room_(divide_up(fft_->scratch_size() + 4 * rows, 8) * 8 +
              row_run / row_group * group_size_) {
    for (std::size_t k = 0; k < length; ++k) fine_.push_back(turn_of(k, n_));
    for (std::size_t k = 0; k < rows; ++k) coarse_.push_back(turn_of(k, rows));
    for (std::size_t kx = 0; 2 * kx < length; ++kx) {
      for (std::size_t i = 0; i < row_group; ++i) {
        const Turn turn = turn_of(i * kx, n_);
        cos_in_group_.push_back(turn.cos);
        sin_in_group_.push_back(turn.sin);
      }
    }
  }

  std::size_t scratch_size() const override { return n_ + workers_ * room_; }

  void rows_forward(const double* z, std::size_t, Scale scale, double* modes,
                    double* packed) const override {
    for_each(rows_, row_run, packed, [&](std::size_t first, double* scratch) {
      for_each_height(z, first, scratch,
                      [](double height, double& gathered) { gathered = height; });
      for (std::size_t i = first; i < std::min(rows_, first + row_run); i += lanes_) {
        fft_->rows_forward(gathered_row(scratch, i), lanes_, scale, packed + i * length_, scratch);
        turn(packed + i * length_, i, -1);
      }
    });
    for_each((length_ + 1) / 2, lanes_, packed, [&](std::size_t kx, double* panel) {
      fft_->panel_forward(packed, kx, panel, {});
      for_each_mode(modes, kx, panel, [&](std::size_t k, double sign, double& re, double& im) {
        put(modes, k, re, sign * im);
      });
    });
    if (length_ % 2) return;
    double* column = packed + n_;
    for (std::size_t i = 0; i < 2 * rows_; ++i) column[i] = i < rows_ ? packed[last_of_row(i)] : 0;
    half_turned_.transform(column, true, column + 2 * rows_, column + room_);
    for (std::size_t k = 1; k < rows_; k += 2)
      put(modes, k * length_ / 2, column[2 * k - 1], column[2 * k]);
  }

  void rows_inverse(const double* modes, std::size_t, std::size_t columns, Scale scale, double* z,
                    double* packed) const override {
    const std::size_t complex_modes = std::min(columns, n_ / 2);
    const auto get = [&](std::size_t k, double sign, double& re, double& im) {
      if (k > 0 && k < complex_modes) {
        re = modes[2 * k - 1];
        im = sign * modes[2 * k];
      } else {
        re = k >= columns ? 0 : modes[k == 0 ? 0 : n_ - 1];
        im = 0;
      }
    };
    for_each((length_ + 1) / 2, lanes_, packed, [&](std::size_t kx, double* panel) {
      if (2 * (kx + lanes_) > length_) std::fill_n(panel, 2 * lanes_ * rows_, 0.0);
      for_each_mode(modes, kx, panel, get);
      fft_->panel_inverse(panel, kx, packed, {});
    });
    if (length_ % 2 == 0) {
      double* column = packed + n_;
      std::fill_n(column, 2 * rows_, 0.0);
      for (std::size_t k = 1; k < rows_; k += 2)
        get(k * length_ / 2, 1, column[2 * k - 1], column[2 * k]);
      half_turned_.transform(column, false, column + 2 * rows_, column + room_);
      for (std::size_t i = 0; i < rows_; ++i) packed[last_of_row(i)] = column[i];
    }
    for_each(rows_, row_run, packed, [&](std::size_t first, double* scratch) {
      for (std::size_t i = first; i < std::min(rows_, first + row_run); i += lanes_) {
        turn(packed + i * length_, i, 1);
        fft_->rows_inverse(packed + i * length_, lanes_, length_ / 2 + 1, scale,
                           gathered_row(scratch, i), scratch);
      }
      for_each_height(z, first, scratch,
                      [](double& height, double gathered) { height = gathered; });
    });
  }

  void panel_forward(const double* modes, std::size_t kx, double* panel, RowGap) const override {
    for (std::size_t lane = 0, k = kx; lane < lanes_; ++lane, ++k) {
      panel[lane] = 2 * k <= n_ ? modes[k == 0 ? 0 : 2 * k - 1] : 0;
      panel[lanes_ + lane] = k > 0 && 2 * k < n_ ? modes[2 * k] : 0;
    }
  }

  void panel_inverse(double* panel, std::size_t kx, double* modes, RowGap) const override {
    for (std::size_t lane = 0; lane < lanes_ && 2 * (kx + lane) <= n_; ++lane) {
      put(modes, kx + lane, panel[lane], panel[lanes_ + lane]);
    }
  }

 private:
  /// Calls `work(first, scratch)` in parallel for each `step` of `count` rows or columns.
  template <class Work>
  void for_each(std::size_t count, std::size_t step, double* packed, const Work& work) const {
    const ThreadScope threads(static_cast<int>(std::min(workers_, worker_count())));
    parallel_for(divide_up(count, step), [&](std::size_t task, std::size_t worker) {
      work(task * step, packed + n_ + worker * room_);
    });
  }

  /// Calls `visit(k, sign, re, im)` for each value of a panel that is the profile's mode k, or
  /// with a sign of -1 its conjugate. The column length/2 is left out: a packed row holds it as a
  /// real number, which cannot be turned. Its modes are the odd ones of twice as many rows.
  template <class Visit>
  void for_each_mode(const double* modes, std::size_t kx, double* panel, const Visit& visit) const {
    const std::size_t lanes = std::min(lanes_, (length_ + 1) / 2 - kx);
    for (std::size_t ky = 0; ky < rows_; ++ky, panel += 2 * lanes_) {
      const std::size_t k = kx + length_ * ky;
      const bool low = 2 * ky < rows_;
      if (const std::size_t next = k + fetch_ahead * length_; next + lanes_ < n_) {
        const std::size_t start = 2 * next < n_ ? next : n_ - next - lanes_ + 1;
        for (std::size_t i = 0; i <= 2 * lanes_; i += 8)
          __builtin_prefetch(modes + std::min(2 * start - 1 + i, n_ - 1));
      }
      for (std::size_t lane = 0; lane < lanes; ++lane) {
        visit(low ? k + lane : n_ - k - lane, low ? 1.0 : -1.0, panel[lane], panel[lanes_ + lane]);
      }
    }
  }

  void put(double* modes, std::size_t k, double re, double im) const {
    modes[k == 0 ? 0 : 2 * k - 1] = re;
    if (k > 0 && 2 * k < n_) modes[2 * k] = im;
  }

  /// Where row `i` of a run lies in a worker's scratch memory.
  double* gathered_row(double* scratch, std::size_t i) const {
    const std::size_t groups_after = (row_run - i % row_run - 1) / row_group;
    return scratch + room_ - (groups_after + 1) * group_size_ + i % row_group * length_;
  }

  /// Calls `visit(height, gathered)` for each point of the run of rows from `first`.
  template <class Height, class Visit>
  void for_each_height(Height* z, std::size_t first, double* scratch, const Visit& visit) const {
    const std::size_t count = std::min(row_run, rows_ - first), length = length_;
    double* const start = gathered_row(scratch, first);
    for (std::size_t j = 0; j < length; ++j) {
      Height* run = z + j * rows_ + first;
      double* group = start + j;
      for (; run < z + j * rows_ + first + count; run += row_group, group += group_size_) {
        if (j + fetch_ahead < length) __builtin_prefetch(run + fetch_ahead * rows_);
        for (std::size_t i = 0; i < row_group; ++i) visit(run[i], group[i * length]);
      }
    }
  }

  std::size_t last_of_row(std::size_t i) const {
    return (i - i % lanes_) * length_ + (length_ - 1) * lanes_ + i % lanes_;
  }

  /// Turns the block of the rows from `row`. The angle is split at the group's first
  /// row, not the block's, so that every instruction set rounds alike.
  void turn(double* block, std::size_t row, double sign) const {
    const std::size_t offset = row % row_group, first = row - offset;
    std::size_t whole = 0, rest = 0;
    for (std::size_t kx = 1; 2 * kx < length_; ++kx) {
      for (rest += first; rest >= length_; rest -= length_) ++whole;
      const Turn a = coarse_[whole], b = fine_[rest];
      const double cos = a.cos * b.cos - a.sin * b.sin, sin = a.sin * b.cos + a.cos * b.sin;
      const double* __restrict own_cos = &cos_in_group_[kx * row_group + offset];
      const double* __restrict own_sin = &sin_in_group_[kx * row_group + offset];
      double* __restrict re = block + (2 * kx - 1) * lanes_;
      double* __restrict im = block + 2 * kx * lanes_;
      for (std::size_t lane = 0; lane < lanes_; ++lane) {
        const double c = cos * own_cos[lane] - sin * own_sin[lane];
        const double s = sign * (sin * own_cos[lane] + cos * own_sin[lane]);
        const double real = re[lane];
        re[lane] = real * c - im[lane] * s;
        im[lane] = real * s + im[lane] * c;
      }
    }
  }

  std::size_t n_, rows_, length_, lanes_;
  std::unique_ptr<simd::LaneFft<double>> fft_;
  ScalarFft<double> half_turned_;
  /// Each of `workers_` has `room_` values of the scratch memory, after the packed rows.
  /// Groups of rows lie `group_size_` apart, which keeps them off each other's cache sets.
  std::size_t workers_, group_size_, room_;
  /// The turn by m/n is that by `coarse_[m / length]` and then by `fine_[m % length]`.
  std::vector<Turn> coarse_, fine_;
  std::vector<double> cos_in_group_, sin_in_group_;
};

}  // namespace

std::unique_ptr<simd::LaneFft<double>> four_step_fft(std::size_t n) {
  if (n < shortest_split) return nullptr;
  auto rows = static_cast<std::size_t>(std::sqrt(static_cast<double>(n))) / row_group * row_group;
  for (; max_aspect * rows * rows >= n; rows -= row_group) {
    if (n % rows == 0) return std::make_unique<FourStepFft>(rows, n / rows);
  }
  return nullptr;
}

}  // namespace asperity::detail
