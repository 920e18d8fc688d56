# The private extension module, asperity._core.
find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND "${Python_EXECUTABLE}" -m pybind11 --cmakedir
                OUTPUT_VARIABLE pybind11_hint OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
find_package(pybind11 CONFIG REQUIRED HINTS "${pybind11_hint}")

file(GLOB asperity_bindings CONFIGURE_DEPENDS cpp/bindings/*.cpp)
pybind11_add_module(_core NO_EXTRAS ${asperity_bindings})
asperity_configure(_core)
asperity_group_by_folder(${asperity_bindings})
# The bindings hold no numerics, and this level compiles them fastest, faster even than -O0.
target_compile_options(_core PRIVATE -Og)
target_link_libraries(_core PRIVATE asperity)
install(TARGETS _core LIBRARY DESTINATION asperity)
