#include <complex>
#include <cstring>
#include <tuple>

#include "blocks/block_plan.hpp"
#include "blocks/streamed_fit.hpp"
#include "blocks/streamed_iteration.hpp"
#include "handles.hpp"
#include "heights/moment_correction.hpp"
#include "heights/translate.hpp"
#include "kernels/moments.hpp"
#include "planning/misses.hpp"
#include "planning/precision.hpp"

namespace asperity::bindings::blocks_topic {
namespace {

using namespace detail;

// What travels between workers is plain tuples and arrays, which pickle.
using Modes = Array<std::complex<double>>;
using Doubles = Array<double>;
using Four = std::tuple<double, double, double, double>;
using Curve = std::tuple<bool, double, double>;
using Waves = std::tuple<std::vector<double>, double>;

Four tuple_of(const Moments& m) { return {m.mean, m.sq, m.ssk, m.sku}; }
Curve tuple_of(const JohnsonCurve& c) { return {c.bounded(), c.rate(), c.lean()}; }

template <class Value, class Tuple>
Value from(const Tuple& tuple) {
  return std::apply([](const auto&... parts) { return Value{parts...}; }, tuple);
}

Strip strip_of(Modes& modes) {
  return {reinterpret_cast<double*>(modes.mutable_data()), static_cast<std::size_t>(modes.shape(0)),
          static_cast<std::size_t>(modes.shape(1))};
}

/// Runs `work` as one task among many: on this thread alone, and without the GIL.
template <class Work>
auto alone(const Work& work) {
  const ThreadScope threads(1);
  return without_gil(work);
}

/// Sums that add travel as arrays, so that NumPy adds them.
template <class Sums>
Doubles array_of(const Sums& sums) {
  auto array = new_array<double>({sizeof(Sums) / sizeof(double)});
  std::memcpy(array.mutable_data(), &sums, sizeof(Sums));
  return array;
}

template <class Sums>
Sums sums_in(const py::handle& array) {
  Sums sums;
  std::memcpy(static_cast<void*>(&sums), array.cast<Doubles>().data(), sizeof(Sums));
  return sums;
}

/// Leads the passes of `cluster._iteration.Iteration`.
class PythonSteps final : public StreamedSteps {
 public:
  PythonSteps(const BlockPlan& plan, py::object passes)
      : shape_(plan.shape().value()), n_(plan.grid().size()), passes_(std::move(passes)) {}

  double draw(double compensation) override { return call("draw", compensation).cast<double>(); }
  double amplitude(std::size_t kx, std::size_t row) override {
    return call("amplitude", kx, row).cast<double>();
  }
  bool start() override {
    Sketch sketch;
    sketch.sums = sums_in<decltype(sketch.sums)>(call("sketch"));
    const std::optional<JohnsonFit> fit = first_curve(sketch, shape_);
    return fit && correct(call("translate", tuple_of(fit->curve), tuple_of(fit->moments)));
  }
  bool advance(double momentum) override { return correct(call("extrapolate", momentum)); }
  Misfit project() override {
    const auto [gradient, laplacian] = call("mean_squares").cast<std::pair<double, double>>();
    return sums_in<ExcessPower>(call("project")).misfit({gradient, laplacian});
  }
  void keep() override { call("keep"); }
  double acf_error() override { return call("acf_error").cast<double>(); }
  void progress(double fraction) override { call("progress", fraction); }

 private:
  template <class... Arguments>
  py::object call(const char* name, const Arguments&... arguments) {
    return passes_.attr(name)(arguments...);
  }

  bool correct(const py::object& sums) {
    return correct_in_steps(
        sums_in<simd::BellSums>(sums), n_, shape_,
        [&](const simd::BellCurve& c) { call("correct", Four{c.a, c.b, c.mean, c.factor}); },
        [&] { return sums_in<simd::BellSums>(call("sums")); });
  }

  SkewKurtosis shape_;
  std::size_t n_;
  py::object passes_;
};

void bind_plan(py::module_& module) {
  py::class_<BlockPlan>(module, "Plan")
      .def(py::init([](const Grid& grid, const TextureHandle& texture, const Options& options) {
        return std::make_unique<BlockPlan>(grid, texture.value, options);
      }))
      .def("report", [](const BlockPlan& plan) { return plan.report(); })
      .def("translates", [](const BlockPlan& plan) { return plan.shape() && !plan.iterates(); })
      .def("iterates", &BlockPlan::iterates)
      .def("has_correlation", &BlockPlan::has_correlation)
      .def("columns", &BlockPlan::columns)
      .def("lag_rows", &BlockPlan::lag_rows)
      .def("fit_region_memory", &BlockPlan::fit_region_memory)
      .def("working_memory",
           [](const BlockPlan& plan) { return alone([&] { return plan.working_memory(); }); })
      .def("sample_rows",
           [](const BlockPlan& plan, std::size_t first, Modes& samples) {
             alone([&, strip = strip_of(samples)] { plan.sample_rows(first, strip); });
           })
      .def("raw_long_waves",
           [](const BlockPlan& plan, Modes& samples) {
             const Strip strip = strip_of(samples);
             auto table = new_array<double>({Compensation::rows, strip.columns});
             alone([&, out = table.mutable_data()] { plan.raw_long_waves(strip, out); });
             return table;
           })
      .def("compensate",
           [](const BlockPlan& plan, const Doubles& raw, double share) {
             const auto columns = static_cast<std::size_t>(raw.shape(1));
             const Compensation c =
                 alone([&] { return plan.compensate(raw.data(), columns, share); });
             return Waves{c.power, c.rounding};
           })
      .def("draw",
           [](const BlockPlan& plan, Seed seed, std::size_t first, const Waves& waves, Modes& modes,
              Modes& lags, Doubles& power) {
             const Strip strip = strip_of(modes), top = strip_of(lags);
             double* table = power.size() > 0 ? power.mutable_data() : nullptr;
             const auto groups = alone([&] {
               return plan.draw(seed, first, from<Compensation>(waves), strip, top, table);
             });
             std::vector<Four> sums;
             sums.reserve(groups.size());
             for (const auto& g : groups)
               sums.emplace_back(g.power, g.squared_gradient, g.squared_laplacian, g.error);
             return sums;
           })
      .def(
          "project",
          [](const BlockPlan& plan, std::size_t first, double total, const Doubles& power,
             Modes& modes) {
            const Strip strip = strip_of(modes);
            return array_of(alone([&] { return plan.project(first, total, power.data(), strip); }));
          })
      .def("iterate",
           [](const BlockPlan& plan, const py::object& passes, Report& report) {
             PythonSteps steps(plan, passes);
             iterate_streamed(plan, steps, report);
           })
      .def("scale",
           [](const BlockPlan& plan, double power, double squared_gradient) {
             const Scale scale = plan.scale({power, squared_gradient});
             return std::pair(scale.offset, scale.factor);
           })
      .def("check_precision",
           [](const BlockPlan& plan, double mean, double sq, bool single, Report& report) {
             const auto check = single ? check_precision<float> : check_precision<double>;
             check({mean, sq}, plan.grid().size(), report);
           })
      .def("rows_forward",
           [](const BlockPlan& plan, const Doubles& z, double mean, double sq, Modes& modes) {
             const Strip strip = strip_of(modes);
             alone([&] { RowFft(plan.grid()).forward(z.data(), {mean, sq}, strip); });
           })
      .def("rows_inverse",
           [](const BlockPlan& plan, Modes& modes, double offset, double factor) {
             const Strip strip = strip_of(modes);
             auto z = new_array<double>({strip.rows, plan.grid().nx()});
             double* out = z.mutable_data();
             alone([&] { RowFft(plan.grid()).inverse(strip, {offset, factor}, out); });
             return z;
           })
      .def("compare",
           [](const BlockPlan& plan, std::size_t first, double total, Modes& modes, Modes& lags) {
             const Strip strip = strip_of(modes), top = strip_of(lags);
             alone([&] { plan.compare(first, total, strip, top); });
           })
      .def("acf_error",
           [](const BlockPlan& plan, std::size_t first, double total, Modes& lags) {
             const Strip strip = strip_of(lags);
             return alone([&] { return plan.acf_error(first, total, strip); });
           })
      .def("fit", [](const BlockPlan& plan, const Doubles& histogram, const py::function& exact,
                     Report& report) {
        const auto through = [&](const JohnsonCurve& curve) {
          return from<Moments>(exact(tuple_of(curve)).cast<Four>());
        };
        const JohnsonFit fit =
            fit_to_stream(plan.shape().value(), histogram.data(), through, report);
        return std::pair(tuple_of(fit.curve), tuple_of(fit.moments));
      });
}

void bind(py::module_& module) {
  bind_plan(module);
  module.attr("GROUP") = BlockPlan::group;
  module.attr("LONG_WAVE_COLUMNS") = Compensation::columns;

  module.def("histogram", [](const Doubles& u) {
    auto histogram = new_array<double>({histogram_bins, 2});
    alone([&, out = histogram.mutable_data()] { make_histogram(u.data(), u.size(), out); });
    return histogram;
  });
  module.def("moments_through", [](const Curve& curve, const Doubles& u) {
    return tuple_of(
        alone([&] { return moments_through(from<JohnsonCurve>(curve), u.data(), u.size()); }));
  });
  module.def("translate", [](const Curve& curve, const Four& moments, double mean, double sq,
                             Doubles& u) {
    const JohnsonFit fit{from<JohnsonCurve>(curve), from<Moments>(moments)};
    alone([&, values = u.mutable_data()] { translate(fit, values, u.size(), mean, sq, values); });
  });
  module.def("sketch", [](const Doubles& u) {
    Sketch sketch;
    alone([&] { sketch.add(u.data(), u.size()); });
    return array_of(sketch.sums);
  });
  module.def(
      "correction_sums", [](Doubles& z, const std::optional<Doubles>& ahead, double momentum) {
        const double* now = ahead ? ahead->data() : nullptr;
        double* values = z.mutable_data();
        return array_of(alone([&] { return correction_sums(values, z.size(), now, momentum); }));
      });
  module.def("apply_correction", [](const Four& curve, Doubles& z) {
    double* values = z.mutable_data();
    alone([&] { apply_correction(from<simd::BellCurve>(curve), values, z.size()); });
  });
  module.def("merge_moments", [](const Four& a, double count_a, const Four& b, double count_b) {
    return tuple_of(merge_moments(from<Moments>(a), count_a, from<Moments>(b), count_b));
  });
  module.def("warn_of_missed_texture", [](Report& report, double error, double tolerance) {
    warn_of_missed_texture(report, error, tolerance, Obstacle::long_correlation);
  });

  module.def("thread_count", [](std::optional<int> threads) {
    const ThreadScope scope(threads);
    return worker_count();
  });
  module.def("with_threads", [](int threads, const py::function& work) {
    const ThreadScope scope(threads);
    return work();
  });
}

const Topic topic{"blocks", bind};

}  // namespace
}  // namespace asperity::bindings::blocks_topic
