# Checks each of SHADERS as GLSL ES 1.00, bare and with each feature that it mentions. The tests
# compile every combination.
set(EARTH_needs -DPER_PIXEL)
set(EARTH_RAMP_needs -DPER_PIXEL -DEARTH)
set(SHADOW_MAP_needs -DPER_PIXEL -DOCCLUSION)
set(HATCH_needs -DPER_PIXEL -DOCCLUSION)
set(WOBBLE_needs -DBLEND)
set(EMISSION_needs -DTEXTURE)
set(SHADE_MAP_needs -DTEXTURE)

foreach(shader IN LISTS SHADERS)
	file(READ ${shader} source)
	string(REGEX MATCHALL "(#ifdef |#ifndef |defined\\()[A-Z_]+" features "${source}")
	list(TRANSFORM features REPLACE "^.*[ (]" "")
	list(REMOVE_DUPLICATES features)
	list(FILTER features EXCLUDE REGEX "^NEEDS_")
	foreach(feature IN ITEMS BARE ${features})
		execute_process(
			COMMAND ${GLSLANG} -l -DTEXCOORD=mediump -D${feature} ${${feature}_needs} ${shader}
			RESULT_VARIABLE failed OUTPUT_VARIABLE report)
		if(failed)
			message(FATAL_ERROR "with ${feature}: ${report}")
		endif()
	endforeach()
endforeach()
