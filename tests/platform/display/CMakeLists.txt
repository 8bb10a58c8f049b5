rampd_unit_test(headless LIBRARIES display PkgConfig::GLES2)

add_library(display_harness STATIC harness.c)
target_link_libraries(display_harness PUBLIC fake_drm display PkgConfig::CMOCKA)
foreach(name kms_choice kms_frames kms_faults kms_screens kms_fit fake_drm)
	rampd_unit_test(${name} LIBRARIES display_harness fake_drm)
endforeach()
