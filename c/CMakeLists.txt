# Each folder is a layer. README.md lists them, and includes only run down that list.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
list(FILTER sources EXCLUDE REGEX "/kernel_avx[0-9]+\\.c$")

function(sarge_objects target)
  add_library(${target} OBJECT ${ARGN})
  sarge_c_target(${target})
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON C_VISIBILITY_PRESET hidden)
  target_include_directories(${target} PRIVATE . ../include)
  # -O3 doubles the time of the build, and speeds up no call. A parent project without a build type
  # would otherwise get unoptimised vector code.
  target_compile_options(${target} PRIVATE ${sarge_exact_flags} $<$<OR:$<CONFIG:>,$<CONFIG:Release>>:-O2>)
  if(SARGE_X86_64 AND CMAKE_C_COMPILER_ID STREQUAL "GNU")
    # GCC clears small structures with "rep stos", which costs as much as a tenth of an event.
    # A flat call passes through twenty short functions, and gains a twentieth if they are aligned.
    target_compile_options(${target} PRIVATE -mstringop-strategy=libcall -falign-functions=64)
  endif()
  set(objects ${objects} $<TARGET_OBJECTS:${target}> PARENT_SCOPE)
endfunction()

set(objects)
sarge_objects(sarge_core ${sources})
foreach(kernel ${sarge_wide_kernels})
  sarge_objects(sarge_${kernel} kernel/kernel_${kernel}.c)
  target_compile_options(sarge_${kernel} PRIVATE ${sarge_flags_${kernel}})
  target_compile_definitions(sarge_core PRIVATE SARGE_X86_KERNELS)
endforeach()

# The flag itself is exported, not Threads::Threads, which a project without C cannot find.
if(NOT WIN32)
  set(THREADS_PREFER_PTHREAD_FLAG ON)
  find_package(Threads REQUIRED)
endif()
set(system_libraries m ${CMAKE_THREAD_LIBS_INIT})
set(sarge_thread_flag "${CMAKE_THREAD_LIBS_INIT}" PARENT_SCOPE)

add_library(sarge ${objects})
add_library(sarge::sarge ALIAS sarge)
set_target_properties(sarge PROPERTIES LINKER_LANGUAGE C VERSION ${PROJECT_VERSION}
                      SOVERSION ${PROJECT_VERSION_MAJOR}
                      ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
target_include_directories(sarge PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(sarge PRIVATE ${system_libraries})

if(SARGE_TESTS)
  # The tests also reach for what a shared library hides.
  add_library(sarge_internals STATIC ${objects})
  set_target_properties(sarge_internals PROPERTIES LINKER_LANGUAGE C)
  target_include_directories(sarge_internals PUBLIC . ../include)
  target_link_libraries(sarge_internals PUBLIC ${system_libraries})
endif()
