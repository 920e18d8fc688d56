// The two passes of a real FFT, apart, so that work on the spectrum happens while it is in cache.
// simd/lane_fft.hpp describes the packed form and the panels.
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "kernels/memory.hpp"
#include "kernels/parallel.hpp"
#include "kernels/simd/lane_fft.hpp"

namespace asperity::detail {

using simd::RowGap;
using simd::Scale;

/// The number of columns of a panel on this processor.
template <class T>
std::size_t panel_width() {
  return dispatch([](auto isa) { return simd::lane_count<T>(isa); });
}

template <class T>
class Transform {
 public:
  /// Neighbouring columns of the half spectrum, in a thread's scratch memory.
  class Panel {
   public:
    Panel(const simd::LaneFft<T>& fft, std::size_t kx, T* values)
        : kx(kx), values(values), fft_(fft) {}

    /// Finishes the forward transform of these columns.
    void load(const T* packed, RowGap zero = {}) const {
      fft_.panel_forward(packed, kx, values, zero);
    }
    /// Starts their inverse transform, which overwrites `values`.
    void store(T* packed, RowGap unwanted = {}) const {
      fft_.panel_inverse(values, kx, packed, unwanted);
    }

    /// The first column.
    const std::size_t kx;
    T* const values;

   private:
    const simd::LaneFft<T>& fft_;
  };

  /// A long profile is split into rows where it `may_split`, which changes only the rounding.
  Transform(std::size_t nx, std::size_t ny, bool may_split = true);

  /// About the bytes that a transform of this size holds.
  static double memory(std::size_t nx, std::size_t ny);

  std::size_t nx() const { return nx_; }
  std::size_t ny() const { return ny_; }
  std::size_t lanes() const { return lanes_; }
  std::size_t columns() const { return nx_ / 2 + 1; }

  /// Whether the passes neither read nor write this row of a gap.
  bool skips(RowGap gap, std::size_t row) const { return gap.covers(row - row % lanes_, lanes_); }

  /// `packed` may be `z`, in both directions. Both passes of one direction take the same gap.
  void rows_forward(const T* z, T* packed, Scale scale = {}, RowGap zero = {});
  /// Only the first `columns` columns need have been stored; the others count as zero.
  void rows_inverse(const T* packed, std::size_t columns, T* z, Scale scale = {},
                    RowGap unwanted = {});

  /// Calls `work(panel)` in parallel on the panels that cover the first `columns` columns.
  template <class Work>
  void for_each_panel(std::size_t columns, const Work& work) {
    const std::size_t step = lanes_ * rows_per_block(2 * lanes_ * ny_);
    prepare_scratch();
    parallel_for(divide_up(columns, step), [&](std::size_t task, std::size_t worker) {
      T* values = scratch_[worker].data();
      for (std::size_t kx = task * step; kx < std::min(columns, (task + 1) * step); kx += lanes_) {
        work(Panel(*fft_, kx, values));
      }
    });
  }

 private:
  void prepare_scratch();
  template <class Work>
  void for_each_block(RowGap gap, const Work& work);

  std::size_t nx_, ny_, lanes_;
  std::unique_ptr<simd::LaneFft<T>> fft_;
  std::vector<Buffer<T>> scratch_;
};

}  // namespace asperity::detail
