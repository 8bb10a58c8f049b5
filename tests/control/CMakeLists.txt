add_library(control_fixture STATIC fixture.c)
target_link_libraries(control_fixture PUBLIC control PkgConfig::CMOCKA)

rampd_unit_test(settings_files LIBRARIES control_fixture)
rampd_unit_test(store LIBRARIES control_fixture)
rampd_unit_test(protocol LIBRARIES control_fixture)

add_executable(settings_doc settings_doc.c)
target_link_libraries(settings_doc PRIVATE control)
set(settings_page ${PROJECT_SOURCE_DIR}/docs/settings.md)
add_custom_target(settings-doc COMMAND settings_doc --write ${settings_page} VERBATIM)
add_test(NAME unit.settings_doc COMMAND settings_doc --check ${settings_page})
set_tests_properties(unit.settings_doc PROPERTIES LABELS unit)

rampd_unit_test(rampctl STARTS_PROGRAMS LIBRARIES control_fixture)
target_compile_definitions(test_rampctl PRIVATE RAMPCTL="$<TARGET_FILE:rampctl>")
add_dependencies(test_rampctl rampctl)
