#include "kernels/simd/modes.hpp"

#include "kernels/simd/philox.hpp"

namespace asperity::detail::simd {
namespace {

template <class T>
inline Batch<T> amplitude_of(const PanelAmplitudes<T>& amplitudes, std::size_t row) {
  const bool folded = amplitudes.mirrored && 2 * row > amplitudes.ny;
  return amplitudes.gain * Batch<T>::load_aligned(amplitudes.values +
                                                  (folded ? amplitudes.ny - row : row) * width<T>);
}

/// The greatest |ky| with any amplitude. A short cutoff leaves many rows without.
template <class T>
inline std::size_t last_wave(const PanelAmplitudes<T>& amplitudes) {
  std::size_t ky = amplitudes.ny / 2;
  while (ky > 0 &&
         xsimd::all(amplitude_of(amplitudes, ky) + amplitude_of(amplitudes, amplitudes.ny - ky) ==
                    Batch<T>(0)))
    --ky;
  return ky;
}

/// One counter, (kx, |ky|/2), serves four modes: word 2·(|ky| mod 2) + (ky < 0) is a mode's.
/// `convert(block, word, count)` turns words into numbers, and `use(row, first)` takes those of
/// each row of the panel up to |ky| = `last`.
template <class T, class Convert, class Use>
inline void for_each_row(const Stream& stream, std::size_t kx, std::size_t ny, std::size_t last,
                         const Convert& convert, const Use& use) {
  constexpr std::size_t lanes = width<T>, pairs_per_block = PhiloxBlock::capacity / lanes;
  const std::size_t pairs = last / 2 + 1;
  PhiloxBlock block;
  for (std::size_t first = 0; first < pairs; first += pairs_per_block) {
    const std::size_t used = pairs - first < pairs_per_block ? pairs - first : pairs_per_block;
    const std::size_t counters = (used * lanes + 15) / 16 * 16;
    for (std::size_t pair = 0; pair < counters / lanes; ++pair) {
      for (std::size_t lane = 0; lane < lanes; ++lane) {
        block.word[0][pair * lanes + lane] = kx + lane;
        block.word[1][pair * lanes + lane] = first + pair;
      }
    }
    block.encrypt(stream, counters);
    for (std::size_t word = 0; word < (ny == 1 ? 1 : 4); ++word) {
      convert(block, word, counters);
      for (std::size_t pair = 0; pair < used; ++pair) {
        const std::size_t ky = 2 * (first + pair) + word / 2;
        if (word % 2 ? ky > 0 && 2 * ky < ny : 2 * ky <= ny) {
          use(word % 2 ? ny - ky : ky, pair * lanes);
        }
      }
    }
  }
}

template <class T>
struct ExcessSums {
  Batch<T> squared = 0, absolute = 0, plain = 0, second = 0, fourth = 0;

  void add(Batch<T> excess, std::size_t row, std::size_t ny) {
    const auto ky = static_cast<T>(2 * row > ny ? ny - row : row);
    const Batch<T> weighted = excess * (ky * ky);
    squared += excess * excess;
    absolute += xsimd::abs(excess);
    plain += excess;
    second += weighted;
    fourth += weighted * (ky * ky);
  }

  void store(ColumnSums<T>* sums) const {
    T lane[5][width<T>];
    squared.store_unaligned(lane[0]);
    absolute.store_unaligned(lane[1]);
    plain.store_unaligned(lane[2]);
    second.store_unaligned(lane[3]);
    fourth.store_unaligned(lane[4]);
    for (std::size_t i = 0; i < width<T>; ++i) {
      sums[i] = {lane[0][i], lane[1][i], lane[2][i], lane[3][i], lane[4][i]};
    }
  }
};

}  // namespace

template <class Isa, class T>
void random_modes(Isa, const PanelAmplitudes<T>& panel_amplitudes, std::uint64_t seed,
                  const std::uint64_t* amplitude_seed, T* panel) {
  constexpr std::size_t lanes = width<T>;
  const PanelAmplitudes<T> amplitudes = panel_amplitudes;  // A copy, which no store can alias.
  const std::size_t last = last_wave(amplitudes);
  for (std::size_t i = 2 * (last + 1); i < 2 * (amplitudes.ny - last); ++i) {
    Batch<T>(0).store_aligned(panel + i * lanes);
  }
  Phasors<T> unit;
  for_each_row<T>(
      {seed, Purpose::phases}, amplitudes.kx, amplitudes.ny, last,
      [&](const PhiloxBlock& block, std::size_t word, std::size_t count) {
        block.angles(word, count, unit.angle);
        unit.evaluate(count);
      },
      [&](std::size_t row, std::size_t first) {
        const Batch<T> amplitude = amplitude_of(amplitudes, row);
        T* mode = panel + 2 * row * lanes;
        (amplitude * Batch<T>::load_aligned(unit.cos + first)).store_aligned(mode);
        (amplitude * Batch<T>::load_aligned(unit.sin + first)).store_aligned(mode + lanes);
      });
  if (!amplitude_seed) return;
  alignas(64) T factors[PhiloxBlock::capacity];
  for_each_row<T>(
      {*amplitude_seed, Purpose::amplitudes}, amplitudes.kx, amplitudes.ny, last,
      [&](const PhiloxBlock& block, std::size_t word, std::size_t count) {
        block.fractions(word, count, factors);
        make_rayleigh(factors, count, T(1));
      },
      [&](std::size_t row, std::size_t first) {
        const Batch<T> factor = Batch<T>::load_aligned(factors + first);
        for (T* part = panel + 2 * row * lanes; part < panel + (2 * row + 2) * lanes;
             part += lanes) {
          (factor * Batch<T>::load_aligned(part)).store_aligned(part);
        }
      });
}

template <class Isa, class T>
void random_profile_modes(Isa, const PanelAmplitudes<T>& amplitudes, std::size_t first,
                          std::size_t end, std::uint64_t seed, T* packed) {
  constexpr std::size_t count = PhiloxBlock::capacity;
  const T gain = amplitudes.gain, *values = amplitudes.values;
  PhiloxBlock block;
  Phasors<T> unit;
  for (; first < end; first += count) {
    for (std::size_t i = 0; i < count; ++i) {
      block.word[0][i] = first + i;
      block.word[1][i] = 0;
    }
    block.encrypt({seed, Purpose::phases}, count);
    block.angles(0, count, unit.angle);
    unit.evaluate(count);
    const std::size_t used = end - first < count ? end - first : count;
    for (std::size_t i = 0; i < used; ++i) {
      const T amplitude = gain * values[first + i];
      packed[2 * (first + i) - 1] = amplitude * unit.cos[i];
      packed[2 * (first + i)] = amplitude * unit.sin[i];
    }
  }
}

template <class Isa, class T>
void impose_amplitudes(Isa, const PanelAmplitudes<T>& panel_amplitudes, T norm, T* panel,
                       ColumnSums<T>* sums) {
  constexpr std::size_t lanes = width<T>;
  const PanelAmplitudes<T> amplitudes = panel_amplitudes;
  ExcessSums<T> running;
  for (std::size_t row = 0; row < amplitudes.ny; ++row, panel += 2 * lanes) {
    const Batch<T> amplitude = amplitude_of(amplitudes, row);
    const Batch<T> re = Batch<T>::load_aligned(panel), im = Batch<T>::load_aligned(panel + lanes);
    const Batch<T> power = re * re + im * im;
    running.add(power * norm - amplitude * amplitude, row, amplitudes.ny);
    const auto has_phase = power > Batch<T>(0);
    const Batch<T> gain = amplitude / xsimd::sqrt(xsimd::select(has_phase, power, Batch<T>(1)));
    xsimd::select(has_phase, re * gain, amplitude).store_aligned(panel);
    (im * gain).store_aligned(panel + lanes);
  }
  running.store(sums);
}

template <class Isa, class T>
void excess_power(Isa, const PanelAmplitudes<T>& amplitudes, T norm, T* panel) {
  constexpr std::size_t lanes = width<T>;
  for (std::size_t row = 0; row < amplitudes.ny; ++row, panel += 2 * lanes) {
    const Batch<T> amplitude = amplitude_of(amplitudes, row);
    const Batch<T> re = Batch<T>::load_aligned(panel), im = Batch<T>::load_aligned(panel + lanes);
    ((re * re + im * im) * norm - amplitude * amplitude).store_aligned(panel);
    Batch<T>(0).store_aligned(panel + lanes);
  }
}

template <class Isa, class T>
void sum_excess(Isa, const T* panel, std::size_t ny, ColumnSums<T>* sums) {
  ExcessSums<T> running;
  for (std::size_t row = 0; row < ny; ++row) {
    running.add(Batch<T>::load_aligned(panel + 2 * row * width<T>), row, ny);
  }
  running.store(sums);
}

template void random_profile_modes(Native, const PanelAmplitudes<float>&, std::size_t, std::size_t,
                                   std::uint64_t, float*);
template void random_profile_modes(Native, const PanelAmplitudes<double>&, std::size_t, std::size_t,
                                   std::uint64_t, double*);
template void sum_excess(Native, const float*, std::size_t, ColumnSums<float>*);
template void sum_excess(Native, const double*, std::size_t, ColumnSums<double>*);
template void random_modes(Native, const PanelAmplitudes<float>&, std::uint64_t,
                           const std::uint64_t*, float*);
template void random_modes(Native, const PanelAmplitudes<double>&, std::uint64_t,
                           const std::uint64_t*, double*);
template void impose_amplitudes(Native, const PanelAmplitudes<float>&, float, float*,
                                ColumnSums<float>*);
template void impose_amplitudes(Native, const PanelAmplitudes<double>&, double, double*,
                                ColumnSums<double>*);
template void excess_power(Native, const PanelAmplitudes<float>&, float, float*);
template void excess_power(Native, const PanelAmplitudes<double>&, double, double*);

}  // namespace asperity::detail::simd
