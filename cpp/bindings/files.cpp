#include "bindings.hpp"
#include "files/image_data.hpp"

namespace asperity::bindings::files_topic {
namespace {

/// `arrays` are C-ordered, of float32 or float64, and have the grid's size.
void write_image_data(const Grid& grid, const py::dict& arrays, const std::string& record,
                      const py::function& write) {
  std::vector<Field> fields;
  for (const auto& [name, held] : arrays) {
    const auto add = [&, label = name.cast<std::string>()](const auto& values) {
      fields.emplace_back(label, values.data(), static_cast<std::size_t>(values.size()));
    };
    // Neither cast copies: the field would outlive the copy.
    if (py::isinstance<Array<float>>(held)) {
      add(py::reinterpret_borrow<Array<float>>(held));
    } else if (py::isinstance<Array<double>>(held)) {
      add(py::reinterpret_borrow<Array<double>>(held));
    } else {
      throw py::type_error("A field is not a C-ordered array of float32 or float64.");
    }
  }
  detail::write_image_data(grid, fields, {}, record, [&](const void* bytes, std::size_t count) {
    write(py::memoryview::from_memory(bytes, static_cast<py::ssize_t>(count)));
  });
}

void bind(py::module_& module) { module.def("write_image_data", &write_image_data); }

const Topic topic{"files", bind};

}  // namespace
}  // namespace asperity::bindings::files_topic
