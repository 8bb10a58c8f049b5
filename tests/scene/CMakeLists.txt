foreach(name gesture gradient hatch material_ramps phase profile ramp schedule screen
		settings tint visit)
	rampd_unit_test(${name} LIBRARIES scene)
endforeach()
rampd_unit_test(caster LIBRARIES bake)

add_subdirectory(animation)
