add_library(animation_sample STATIC reference.c sample.c)
target_link_libraries(animation_sample PUBLIC flatten PkgConfig::CMOCKA)

rampd_unit_test(skin LIBRARIES scene)
foreach(name animation flatten playback simplify)
	rampd_unit_test(${name} LIBRARIES animation_sample)
endforeach()
