// One-dimensional transforms of as many rows or columns at once as a register has lanes.
//
// Between its two passes a transform keeps its data "packed", in exactly nx·ny values: blocks of
// `lanes` rows (the last may have fewer), each holding its rows' half spectra in FFTPACK's order,
// interleaved. A "panel" is `lanes` neighbouring columns of the half spectrum, as
// [ky][real, imaginary][lane].
#pragma once

#include <cstddef>

#include "kernels/dispatch.hpp"

namespace asperity::detail::simd {

/// Heights are `offset + factor·v` of the values v that are transformed.
struct Scale {
  double offset = 0;
  double factor = 1;
};

/// Rows that are zero, or not wanted. A pass leaves out the blocks that lie wholly among them.
struct RowGap {
  std::size_t begin = 0, end = 0;

  /// Of `ny` rows, those whose signed lag is beyond `reach`.
  static RowGap beyond(std::size_t reach, std::size_t ny) {
    return {reach + 1, reach < ny ? ny - reach : 0};
  }
  bool covers(std::size_t first, std::size_t rows) const {
    return first >= begin && first + rows <= end;
  }
};

template <class T>
class LaneFft {
 public:
  virtual ~LaneFft();

  /// The values of aligned scratch memory that each of the calls below needs.
  virtual std::size_t scratch_size() const = 0;

  /// `rows` rows of heights to their block. The two may be the same memory.
  virtual void rows_forward(const T* z, std::size_t rows, Scale scale, T* block,
                            T* scratch) const = 0;
  /// The way back. Modes from column `columns` on count as zero and are not read.
  virtual void rows_inverse(const T* block, std::size_t rows, std::size_t columns, Scale scale,
                            T* z, T* scratch) const = 0;

  /// Gathers the panel that starts at column `kx` to the start of `scratch`, and transforms it.
  virtual void panel_forward(const T* packed, std::size_t kx, T* scratch, RowGap zero) const = 0;
  /// The way back.
  virtual void panel_inverse(T* scratch, std::size_t kx, T* packed, RowGap unwanted) const = 0;

 protected:
  LaneFft();
};

extern template class LaneFft<float>;
extern template class LaneFft<double>;

template <class T, class Isa>
std::size_t lane_count(Isa);

/// The caller owns the result. A smart pointer here would be compiled for the wide set.
template <class T, class Isa>
LaneFft<T>* new_lane_fft(Isa, std::size_t nx, std::size_t ny);

}  // namespace asperity::detail::simd
