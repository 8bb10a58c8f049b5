configure_file(config.h.in ${PROJECT_BINARY_DIR}/generated/base/config.h)

add_library(base STATIC buffer.c clock.c embedded.c error.c file.c log.c nearest.c shared_bytes.c text.c
	text_file.c thread.c)
target_include_directories(base PUBLIC ${PROJECT_BINARY_DIR}/generated)
target_link_libraries(base PUBLIC m Threads::Threads)

add_library(pool STATIC pool.c)
target_link_libraries(pool PUBLIC base PkgConfig::SYSTEMD)
