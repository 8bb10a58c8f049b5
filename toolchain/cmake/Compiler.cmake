set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
if(NOT CMAKE_BUILD_TYPE)
	set(CMAKE_BUILD_TYPE RelWithDebInfo CACHE STRING "" FORCE)
endif()

include_directories(${PROJECT_SOURCE_DIR})
add_compile_definitions(_GNU_SOURCE _FILE_OFFSET_BITS=64)
add_compile_options(-Wall -Wextra -Wshadow -Wconversion -Wvla -Wstrict-prototypes
	-Wmissing-prototypes -Werror -fstack-protector-strong -ffunction-sections -fdata-sections
	-ffile-prefix-map=${PROJECT_SOURCE_DIR}/=
	# Fused multiply-add would make an ARM bake differ from an x86 one.
	-ffp-contract=off)
add_link_options(-Wl,--as-needed,--gc-sections,-z,relro,-z,now)

if(RAMPD_SANITIZE)
	add_compile_options(-fsanitize=address,undefined,float-cast-overflow
		-fno-sanitize-recover=all -fno-omit-frame-pointer)
	add_link_options(-fsanitize=address,undefined)
endif()

option(RAMPD_RACE "Build with ThreadSanitizer" OFF)
if(RAMPD_RACE)
	add_compile_options(-fsanitize=thread)
	add_link_options(-fsanitize=thread)
endif()

if(RAMPD_SANITIZE OR RAMPD_RACE)
	add_library(keep_loaded OBJECT tests/support/keep_loaded.c)
	link_libraries(keep_loaded)
endif()

if(RAMPD_FUZZ)
	# Warnings are the business of the gcc builds and of clang-tidy.
	add_compile_options(-fsanitize=fuzzer-no-link -w)
	# gcc defines this by itself.
	add_compile_definitions(__SANITIZE_ADDRESS__)
endif()
