# The real daemon on the fake board. It lies beside rampd-import, where it looks for that.
add_executable(rampd-fake-drm ${PROJECT_SOURCE_DIR}/app/rampd/main.c)
target_link_libraries(rampd-fake-drm PRIVATE fake_drm_live daemon)
set_target_properties(rampd-fake-drm PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
add_dependencies(rampd-fake-drm rampd-import)
