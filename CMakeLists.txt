# SPDX-License-Identifier: GPL-3.0-or-later
cmake_minimum_required(VERSION 3.20)
project(gr-jscc VERSION 0.1.0 LANGUAGES CXX C)

if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
add_compile_options(-Wall -Wextra)

# Also selects the Python that GNU Radio belongs to, as PYTHON_EXECUTABLE.
find_package(Gnuradio 3.10 REQUIRED COMPONENTS blocks fec fft analog filter digital trellis)
find_package(hwy 1.0 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json 3 REQUIRED)
find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
include(GNUInstallDirs)
get_filename_component(JSCC_FULL_PYTHON_DIR ${GR_PYTHON_DIR} ABSOLUTE
                       BASE_DIR ${CMAKE_INSTALL_PREFIX})

# Installing strips the build's RPATH, and the import would then fail until ldconfig.
set(CMAKE_INSTALL_RPATH "${CMAKE_INSTALL_FULL_LIBDIR}" CACHE STRING "RPATH once installed")

option(JSCC_DEVELOPER "Build the C++ tests and the benchmark (needs CppUnit and IT++)" OFF)
if(JSCC_DEVELOPER)
    pkg_check_modules(CPPUNIT REQUIRED IMPORTED_TARGET cppunit)
    pkg_check_modules(ITPP REQUIRED IMPORTED_TARGET itpp)
    enable_testing()
    add_subdirectory(bench)
endif()
add_subdirectory(lib)
add_subdirectory(python/jscc)
add_subdirectory(apps)

install(DIRECTORY include/gnuradio DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY grc/ DESTINATION ${GRC_BLOCKS_DIR} FILES_MATCHING PATTERN "*.yml")
install(DIRECTORY examples/ DESTINATION ${GR_PKG_DATA_DIR}/examples/jscc
        USE_SOURCE_PERMISSIONS PATTERN __pycache__ EXCLUDE)
