# SPDX-License-Identifier: GPL-3.0-or-later
file(GLOB sources CONFIGURE_DEPENDS *.cc)
add_executable(jscc-bench ${sources})
target_include_directories(jscc-bench PRIVATE ${PROJECT_SOURCE_DIR}/lib)
target_link_libraries(jscc-bench PRIVATE gnuradio-jscc fmt::fmt PkgConfig::ITPP
    gnuradio::gnuradio-blocks gnuradio::gnuradio-fec gnuradio::gnuradio-trellis)
