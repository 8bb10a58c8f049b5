rampd_unit_test(governor LIBRARIES stage)
rampd_unit_test(listing LIBRARIES stage)
if(NOT CMAKE_CROSSCOMPILING)
	rampd_unit_test(new_context LIBRARIES daemon)
	# Beside rampd-import, which makes the built-in images.
	set_target_properties(test_new_context PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
	add_dependencies(test_new_context rampd-import)
endif()
