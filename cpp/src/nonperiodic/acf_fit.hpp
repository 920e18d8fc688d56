// The least change of a window that gives it the fit region of an autocorrelation.
//
// Without wrapping, the sums A(l) = Σ z(p)·z(p + l) are no longer set by the amplitudes alone. The
// least change that moves them by r on the fit region is λ∗z, where the weights λ live on the fit
// region and solve 2·A∗λ = r there. That is a Gauss-Newton step, but for what leaves the window,
// which only makes it shorter.
#pragma once

#include <cstddef>
#include <vector>

#include "kernels/fft.hpp"
#include "kernels/transform.hpp"
#include "numerics/conjugate_gradients.hpp"
#include "textures/periodic.hpp"

namespace asperity::detail {

class AcfFit {
 public:
  /// `padded` exceeds the window by twice the fit region's reach or more. `power` is the texture's
  /// on the half spectrum of `padded`.
  AcfFit(const AcfFitRegion& region, const Grid& window, const Grid& padded,
         const Buffer<double>& power);

  /// About the bytes that one takes.
  static double memory(const AcfFitRegion& region, const Grid& padded);

  /// The `acf_error` of a window with mean 0 and rms 1.
  double measure(const double* z);
  /// Adds `length` times the change to the window `z` that was measured last, and returns its sum
  /// of squares as the linear model has it.
  double step(double* z, double length);

 private:
  struct Lag {
    std::size_t in_padded, in_box;
    double overlap, asked;
  };

  /// A field for cyclic convolutions. Its spectrum is worked on a panel at a time, in the cache.
  struct Plane {
    Plane(std::size_t nx, std::size_t ny);

    /// The place in `values` of a signed lag.
    std::size_t place(std::int64_t x, std::int64_t y) const {
      return wrap_index(y, transform.ny()) * transform.nx() + wrap_index(x, transform.nx());
    }
    RowGap rows_beyond(std::int64_t reach) const {
      return RowGap::beyond(static_cast<std::size_t>(reach), transform.ny());
    }
    /// The length of an array with a value for each mode, in the order of the panels.
    std::size_t modes() const {
      return divide_up(transform.columns(), transform.lanes()) * transform.lanes() * transform.ny();
    }
    /// Calls `visit(j, first, last)` for pieces of the rows that a transform with this gap reads.
    template <class Visit>
    void for_each_run(RowGap zero, const Visit& visit);
    void clear(RowGap zero = {});
    /// Calls `visit(k, re, im)` for each mode, and transforms back unless it `only_reads`.
    template <bool only_reads = false, class Visit>
    void for_each_mode(RowGap zero, RowGap unwanted, const Visit& visit);
    void filter(const Buffer<double>& gain, RowGap gap);

    Transform<double> transform;
    Buffer<double> values;
  };

  RowGap margin_rows() const { return {window_.ny(), padded_.transform.ny()}; }
  void pad(const double* z);
  void clear_margins();
  void model_response();
  void respond(const Vector& weights, const Buffer<double>& gain, Vector& out);

  Grid window_;
  std::size_t stride_;
  std::int64_t reach_x_, reach_y_;
  Plane padded_, box_;
  std::vector<Lag> lags_;
  Buffer<double> real_heights_, imaginary_heights_, passed_, response_, rough_inverse_;
  Vector shortfall_;
  ConjugateGradients solver_;
};

}  // namespace asperity::detail
