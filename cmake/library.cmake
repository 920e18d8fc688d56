# The library target, asperity::asperity.

# Settings for everything that we compile, and for nothing of a consumer's.
function(asperity_configure target)
  target_compile_features(${target} PUBLIC cxx_std_17)
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_EXTENSIONS OFF
                                             CXX_SCAN_FOR_MODULES OFF)
  target_include_directories(${target} PRIVATE "${PROJECT_SOURCE_DIR}/cpp/src"
                                               "${PROJECT_SOURCE_DIR}/cpp/include")
  # No fused multiply-add, so that every instruction set gives the same bits.
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -ffp-contract=off
                                           -fno-math-errno $<$<BOOL:${ASPERITY_WERROR}>:-Werror>)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    # GCC takes each source of a group for a header, and warns of its anonymous namespace.
    set_target_properties(${target} PROPERTIES UNITY_BUILD_CODE_BEFORE_INCLUDE
                          "#pragma GCC diagnostic ignored \"-Wsubobject-linkage\"")
  endif()
endfunction()

# Most of a small source's time goes into the headers, so each folder is compiled as one source.
function(asperity_group_by_folder)
  foreach(source IN LISTS ARGN)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME folder)
    if(NOT folder IN_LIST ASPERITY_SEPARATE)
      set_source_files_properties("${source}" PROPERTIES UNITY_GROUP "${folder}")
    endif()
  endforeach()
endfunction()

file(GLOB_RECURSE asperity_sources CONFIGURE_DEPENDS cpp/src/*.cpp)
file(GLOB asperity_simd_sources CONFIGURE_DEPENDS cpp/src/kernels/simd/*.cpp)

asperity_group_by_folder(${asperity_sources})

# GCC's vectoriser fuses complex products even with contraction off. These files need none of it.
set_source_files_properties(
  cpp/src/kernels/simd/lane_fft.cpp cpp/src/kernels/scalar_fft.cpp
  PROPERTIES COMPILE_OPTIONS -fno-tree-vectorize SKIP_UNITY_BUILD_INCLUSION ON
             SKIP_PRECOMPILE_HEADERS ON)

# Only this source knows the version, so that raising it recompiles nothing else.
set_source_files_properties(
  cpp/src/files/record.cpp
  PROPERTIES COMPILE_DEFINITIONS ASPERITY_VERSION="${PROJECT_VERSION}" SKIP_UNITY_BUILD_INCLUSION ON)

# The SIMD sources are part of this list too: that is their build for the baseline processor.
add_library(asperity STATIC ${asperity_sources})
add_library(asperity::asperity ALIAS asperity)
asperity_configure(asperity)
target_include_directories(asperity PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/cpp/include>")
target_include_directories(asperity SYSTEM PRIVATE ${asperity_bundled_includes})

# Nearly every folder reads these headers. ccache would keep nothing built with them precompiled.
if(NOT CMAKE_CXX_COMPILER_LAUNCHER)
  target_precompile_headers(
    asperity PRIVATE <algorithm> <array> <cmath> <complex> <functional> <iomanip> <map> <memory>
    <numeric> <optional> <sstream> <string> <variant> <vector>)
endif()

find_package(Threads REQUIRED)
target_link_libraries(asperity PRIVATE Threads::Threads)
if(ASPERITY_OPENMP)
  find_package(OpenMP COMPONENTS CXX)
  if(OpenMP_CXX_FOUND)
    target_link_libraries(asperity PRIVATE OpenMP::OpenMP_CXX)
  endif()
endif()

function(asperity_add_instruction_set tag)
  add_library(asperity_${tag} OBJECT ${asperity_simd_sources})
  asperity_configure(asperity_${tag})
  target_include_directories(asperity_${tag} SYSTEM PRIVATE ${asperity_bundled_includes})
  target_compile_definitions(asperity_${tag} PRIVATE ASPERITY_ISA=${tag})
  # Always optimised: an inline std:: function left out of line would be a wide copy that the
  # linker may keep for every processor.
  target_compile_options(asperity_${tag} PRIVATE $<IF:$<CONFIG:Release,RelWithDebInfo>,-O3,-O1>
                                                 ${ARGN})
  # GCC would undo the interleaving of polynomials, and evaluate them one after the other.
  target_compile_options(asperity_${tag} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-tree-ter>)
  target_sources(asperity PRIVATE $<TARGET_OBJECTS:asperity_${tag}>)
endfunction()

if(ASPERITY_DISPATCH AND CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64"
   AND NOT CMAKE_OSX_ARCHITECTURES MATCHES "arm64")
  target_compile_definitions(asperity PUBLIC $<BUILD_INTERFACE:ASPERITY_X86_DISPATCH>)
  asperity_add_instruction_set(Avx2 -mavx2)
  asperity_add_instruction_set(Avx512 -mavx512f -mavx512cd -mavx512dq -mavx512bw -mavx512vl
                               -mprefer-vector-width=512)
endif()
