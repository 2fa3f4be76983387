# find_package(qrm) gives the target qrm::qrm.
include(${CMAKE_CURRENT_LIST_DIR}/qrm-targets.cmake)
