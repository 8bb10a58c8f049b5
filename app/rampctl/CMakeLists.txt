add_library(client STATIC client.c)
target_link_libraries(client PUBLIC control)

add_executable(rampctl
	add.c
	complete.c
	main.c
	metrics.c
	options.c
	print.c
	progress.c
	screenshot.c
	terminal.c
)
target_link_libraries(rampctl PRIVATE client control assets importer)
add_dependencies(rampctl rampd-import)
install(TARGETS rampctl)
