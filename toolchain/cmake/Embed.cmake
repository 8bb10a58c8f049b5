# rampd_embed(TARGET SYMBOL PATTERN...) compiles the matching files into TARGET as
# `const struct embedded_set SYMBOL` (base/embedded.h), each named by its file name's stem.
# A pattern without * is the full path of one file, which the build may have yet to make.
function(rampd_embed target symbol)
	set(files "")
	foreach(pattern IN LISTS ARGN)
		set(matches ${pattern})
		if(pattern MATCHES "\\*")
			file(GLOB matches CONFIGURE_DEPENDS ${pattern})
		endif()
		list(APPEND files ${matches})
	endforeach()
	set(script ${PROJECT_SOURCE_DIR}/toolchain/cmake/WriteEmbedded.cmake)
	set(output ${CMAKE_CURRENT_BINARY_DIR}/${symbol}.c)
	add_custom_command(OUTPUT ${output}
		COMMAND ${CMAKE_COMMAND} -DSYMBOL=${symbol} -DOUTPUT=${output} "-DFILES=${files}"
			-P ${script}
		DEPENDS ${files} ${script}
		COMMENT "Embedding ${symbol}"
		VERBATIM)
	target_sources(${target} PRIVATE ${output})
endfunction()
