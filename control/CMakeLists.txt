add_library(control STATIC
	commands/change.c
	commands/commands.c
	store/config.c
	control.c
	commands/help.c
	store/ini_text.c
	store/layer.c
	commands/library.c
	store/looks.c
	commands/operate.c
	commands/order.c
	store/playlist.c
	commands/query.c
	store/saved.c
	protocol/session.c
	store/store.c
	store/store_looks.c
	protocol/wire.c
	protocol/words.c
)
target_link_libraries(control PUBLIC scene PkgConfig::JANSSON PRIVATE PkgConfig::INIH)
