rampd_unit_test(governor LIBRARIES daemon)
if(NOT CMAKE_CROSSCOMPILING)
	rampd_unit_test(new_context LIBRARIES daemon)
endif()
