# Usage: cmake -P cmake/one_file.cmake [OUTPUT]
# Joins the library's sources into one C file, by default ./sarge.c. The kernel stands in it once for
# each instruction set, with macros that give its names a suffix. So no name in c/kernel/ or
# c/arithmetic/ may also be that of a member of a structure elsewhere, and all other files must differ
# in their static names.
cmake_minimum_required(VERSION 3.18)
get_filename_component(root ${CMAKE_CURRENT_LIST_DIR} DIRECTORY)
set(output sarge.c)
if(CMAKE_ARGC GREATER 3)
  set(output ${CMAKE_ARGV3})
endif()

# Sets `files` to those that the arguments need and `done` lacks, each after all that it includes.
function(list_with_includes)
  foreach(file ${ARGN})
    if(NOT file IN_LIST done AND NOT file IN_LIST files)
      file(STRINGS ${root}/${file} includes REGEX "^#include \"")
      list(TRANSFORM includes REPLACE "^#include \"([^\"]*)\".*" "c/\\1")
      list(TRANSFORM includes REPLACE "^c/sarge.h$" "include/sarge.h")
      list_with_includes(${includes})
      list(APPEND files ${file})
    endif()
  endforeach()
  set(files ${files} PARENT_SCOPE)
endfunction()

function(read_sources variable)
  set(all "")
  foreach(file ${ARGN})
    file(READ ${root}/${file} own)
    string(REGEX REPLACE "(^|\n)#include \"[^\n]*" "" own "${own}")
    string(APPEND all "\n/* ---- ${file} ---- */\n${own}")
  endforeach()
  set(${variable} "${all}" PARENT_SCOPE)
endfunction()

# The word at the end of each match, each in a line of the given form.
function(lines_for variable text pattern form)
  string(REPLACE ";" "@" text "${text}")
  string(REGEX MATCHALL "${pattern}" words "${text}")
  list(TRANSFORM words REPLACE "^.*[^A-Za-z0-9_]([A-Za-z0-9_]+)[(@]?$" "${form}\n")
  list(REMOVE_DUPLICATES words)
  list(JOIN words "" words)
  set(${variable} "${words}" PARENT_SCOPE)
endfunction()

set(macros "\n#define [A-Za-z0-9_]+")
set(names "\n(static|INLINE) [^(\n]*\\(|\n} [a-z0-9_]+@|\ntypedef [a-z0-9_]+ [a-z0-9_]+")

# What the kernels share comes first.
list_with_includes(c/kernel/kernel.c)
set(lanes ${files})
list(FILTER lanes INCLUDE REGEX "^c/(arithmetic/|kernel/.*/|kernel/kernel.c)")
list(REMOVE_ITEM files ${lanes})
set(done ${files})
read_sources(body ${files})

read_sources(kernel ${lanes})
lines_for(forget "${kernel}" "${macros}|${names}" "#undef \\1")
foreach(variant "baseline;2;" "avx2;4;avx2" "avx512;8;avx512f,avx512dq,avx512bw")
  list(GET variant 0 name)
  list(GET variant 1 width)
  list(GET variant 2 features)
  lines_for(rename "${kernel}" "${names}" "#define \\1 \\1_${name}")
  set(unit "#define WIDTH ${width}\n#define SARGE_KERNEL sarge_kernel_${name}\n")
  string(APPEND unit "#define SARGE_KERNEL_NAME \"${name}\"\n${rename}${kernel}${forget}")
  if(features)
    set(unit "#ifdef SARGE_X86_KERNELS\nSARGE_BEGIN_TARGET(\"${features}\")\n${unit}SARGE_END_TARGET\n#endif\n")
  endif()
  string(APPEND body "\n/* ==== The ${name} kernel ==== */\n${unit}")
endforeach()

file(GLOB_RECURSE sources RELATIVE ${root} ${root}/c/*.c)
list(FILTER sources EXCLUDE REGEX "^c/kernel/kernel")
foreach(source ${sources})
  set(files "")
  list_with_includes(${source})
  list(APPEND done ${files})
  list(REMOVE_ITEM files ${source})
  read_sources(headers ${files})
  read_sources(own ${source})
  lines_for(forget "${own}" "${macros}" "#undef \\1")
  string(APPEND body "${headers}${own}${forget}")
endforeach()

file(READ ${root}/LICENSE licence)
file(READ ${CMAKE_CURRENT_LIST_DIR}/one_file_start.h start)
file(WRITE ${output} "/* SARGE as one file, generated from its sources. Change those, and not this.\n *\n"
     " *     gfortran -O2 prog.f sarge.c\n */\n\n/*\n${licence}*/\n\n${start}${body}\n#endif\n")
