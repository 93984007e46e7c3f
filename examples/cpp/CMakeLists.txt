# SPDX-License-Identifier: GPL-3.0-or-later
cmake_minimum_required(VERSION 3.20)
project(decode_frame CXX C)
find_package(gnuradio-jscc REQUIRED)
add_executable(decode_frame decode_frame.cc)
target_link_libraries(decode_frame gnuradio::gnuradio-jscc)
