# Puts the HTML report's page into the library. Included, this file finds D3 and adds a build step.
# That step runs this file as a script, which joins the sources in page/ and D3's modules into one
# page, allows just those by their hashes, and writes the page as a C array.
cmake_minimum_required(VERSION 3.21)

set(qrm_page_dir ${CMAKE_CURRENT_LIST_DIR}/page)
# Both lists are in the order of loading.
set(qrm_page_scripts dom front state plot scatter parallel filters table cells witness download main)
set(qrm_d3_modules array collection color format interpolate time time-format scale axis
                   dispatch selection drag ease timer transition brush)

if(NOT CMAKE_SCRIPT_MODE_FILE)
  find_path(QRM_D3_DIR d3-brush/dist/d3-brush.min.js PATHS /usr/share/nodejs /usr/lib/nodejs
            NO_CMAKE_FIND_ROOT_PATH DOC "The folder with d3-scale, d3-axis and d3-brush")
  set(qrm_page_inputs ${CMAKE_CURRENT_LIST_FILE} ${qrm_page_dir}/page.html ${qrm_page_dir}/page.css)
  foreach(name ${qrm_page_scripts})
    list(APPEND qrm_page_inputs ${qrm_page_dir}/${name}.js)
  endforeach()
  set(qrm_d3_dir ${QRM_D3_DIR})
  foreach(name ${qrm_d3_modules})
    if(EXISTS ${QRM_D3_DIR}/d3-${name}/dist/d3-${name}.min.js)
      list(APPEND qrm_page_inputs ${QRM_D3_DIR}/d3-${name}/dist/d3-${name}.min.js)
    elseif(qrm_d3_dir)
      set(qrm_d3_dir "")
    endif()
  endforeach()
  if(NOT qrm_d3_dir)
    message(WARNING "D3 was not found, so HTML reports will have no plots. Install "
                    "node-d3-scale, node-d3-axis and node-d3-brush, or set QRM_D3_DIR.")
  endif()
  add_custom_command(OUTPUT ${PROJECT_BINARY_DIR}/report_page.c DEPENDS ${qrm_page_inputs} VERBATIM
                     COMMAND ${CMAKE_COMMAND} "-Dd3_dir=${qrm_d3_dir}"
                             -Doutput=${PROJECT_BINARY_DIR}/report_page.c
                             -P ${CMAKE_CURRENT_LIST_FILE})
  target_sources(qrm_core PRIVATE ${PROJECT_BINARY_DIR}/report_page.c)
  return()
endif()

# The SHA-256 of a text in base 64, as a content security policy wants it.
function(policy_hash text result)
  set(alphabet "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/")
  string(SHA256 hex "${text}")
  set(digits "")
  foreach(index RANGE 42)
    math(EXPR start "${index} * 6 / 4")
    string(SUBSTRING "${hex}0" ${start} 2 byte)
    math(EXPR value "(0x${byte} >> (2 - ${index} % 2 * 2)) & 63")
    string(SUBSTRING ${alphabet} ${value} 1 digit)
    string(APPEND digits ${digit})
  endforeach()
  set(${result} "sha256-${digits}=" PARENT_SCOPE)
endfunction()

# A module's licence, as HTML: from beside its code, or from where Debian keeps it.
function(read_licence name result)
  set(text "")
  foreach(file ${d3_dir}/d3-${name}/LICENSE /usr/share/doc/node-d3-${name}/copyright)
    if(text STREQUAL "" AND EXISTS ${file})
      file(READ ${file} text)
    endif()
  endforeach()
  string(REPLACE "&" "&amp;" text "${text}")
  string(REPLACE "<" "&lt;" text "${text}")
  set(${result} "== d3-${name} ==\n${text}\n" PARENT_SCOPE)
endfunction()

set(LIBRARY "")
set(LICENCES "")
if(d3_dir)
  foreach(name ${qrm_d3_modules})
    file(READ ${d3_dir}/d3-${name}/dist/d3-${name}.min.js code)
    string(REGEX REPLACE "//# sourceMappingURL=[^\n]*" "" code "${code}")
    string(APPEND LIBRARY "${code};\n")
    read_licence(${name} licence)
    string(APPEND LICENCES "${licence}")
  endforeach()
endif()
set(SCRIPT "'use strict';\n")
foreach(name ${qrm_page_scripts})
  file(READ ${qrm_page_dir}/${name}.js code)
  string(APPEND SCRIPT "${code}")
endforeach()
file(READ ${qrm_page_dir}/page.css STYLE)
foreach(part LIBRARY SCRIPT STYLE)
  string(REPLACE "\r" "" ${part} "${${part}}") # a browser drops these before it takes the hash
  policy_hash("${${part}}" ${part}_HASH)
endforeach()

file(READ ${qrm_page_dir}/page.html page)
string(CONFIGURE "${page}" page @ONLY)
string(HEX "${page}" bytes)
string(REGEX REPLACE "(..)" "0x\\1," bytes "${bytes}")
file(WRITE ${output} "const unsigned char report_page[] = {${bytes}0};\n")
