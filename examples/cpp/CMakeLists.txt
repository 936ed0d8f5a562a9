cmake_minimum_required(VERSION 3.18)
project(assign_targets LANGUAGES CXX)

find_package(gpci 0.1 REQUIRED)

add_executable(assign_targets assign_targets.cpp)
target_link_libraries(assign_targets PRIVATE gpci::gpci)

# The same, with the library inside the program.
add_executable(assign_targets_static assign_targets.cpp)
target_link_libraries(assign_targets_static PRIVATE gpci::static)
