# Makes OUTPUT from cargo's static library INPUT: one object, whose only global names are the header's.
# Every Rust static library carries Rust's runtime, and two in one program can clash over its names.

file(TIMESTAMP "${INPUT}" stamp "%s")
set(stamp_file "${OUTPUT}.${stamp}.stamp")
if(EXISTS "${OUTPUT}" AND EXISTS "${stamp_file}")
    return()
endif()

function(run)
    execute_process(COMMAND ${ARGN} RESULT_VARIABLE status)
    if(NOT status EQUAL 0)
        message(FATAL_ERROR "${ARGV0} failed: ${status}")
    endif()
endfunction()

file(STRINGS "${HEADER}" declarations REGEX "^[a-z].*gpci_[a-z0-9_]+\\(")
string(REGEX MATCHALL "gpci_[a-z0-9_]+\\(" roots "${declarations}")
string(REPLACE "(" "" roots "${roots}")
list(TRANSFORM roots PREPEND --undefined=)

get_filename_component(folder "${OUTPUT}" DIRECTORY)
set(object "${folder}/gpci.o")
file(GLOB old_stamps "${OUTPUT}.*.stamp")
file(REMOVE "${OUTPUT}" ${old_stamps})
# Only from an object, or from a whole archive, does lld learn which processor it is linking for.
run("${LINKER}" -r --gc-sections ${roots} --whole-archive "${INPUT}" -o "${object}")
# Section groups are dissolved, or the final link would swap ours for another library's.
run("${OBJCOPY}" --remove-section=.group "${object}")
# The linker leaves the names that only dropped code used, and weak ones among them have turned strong.
run("${OBJCOPY}" --wildcard --keep-global-symbol=gpci_* --strip-unneeded
    --remove-section=.llvmbc --remove-section=.llvmcmd "${object}")
run("${AR}" rcsD "${OUTPUT}" "${object}")
file(REMOVE "${object}")
file(TOUCH "${stamp_file}")
