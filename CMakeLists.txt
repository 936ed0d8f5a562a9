# Drives cargo, and installs and packs what it makes. See docs/install.md.
cmake_minimum_required(VERSION 3.18)

file(STRINGS Cargo.toml gpci_version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" gpci_version "${gpci_version}")
file(STRINGS include/gpci.h gpci_abi REGEX "^#define GPCI_ABI_VERSION ")
string(REGEX MATCH "[0-9]+" gpci_abi "${gpci_abi}")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS Cargo.toml include/gpci.h)

project(gpci VERSION ${gpci_version} LANGUAGES C
    DESCRIPTION "Exact, fast 2D collision detection for the robotic arms of telescope instruments")

if(NOT CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
    message(FATAL_ERROR "This build is for Linux and other ELF systems. Elsewhere, use cargo.")
endif()

string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" gpci_is_top_level)
option(GPCI_FILES "Let the library read and write files" ON)
include(CMakeDependentOption)
cmake_dependent_option(GPCI_CLI "Build the gpci command" ${gpci_is_top_level} GPCI_FILES OFF)
option(GPCI_INSTALL "Install gpci's files" ${gpci_is_top_level})

include(packaging/cmake/build.cmake)
if(GPCI_INSTALL)
    include(packaging/cmake/install.cmake)
    if(gpci_is_top_level)
        include(packaging/cmake/pack.cmake)
    endif()
endif()
