add_library(control STATIC
	commands/commands.c
	commands/help.c
	commands/library_commands.c
	commands/library_kind.c
	commands/queries.c
	commands/setting_commands.c
	protocol/server.c
	protocol/session.c
	protocol/wire.c
	protocol/words.c
	store/edit.c
	store/ini.c
	store/layer.c
	store/playlist.c
	store/saved.c
	store/saver.c
	store/settings_file.c
	store/store.c
)
target_link_libraries(control PUBLIC scene pool service PkgConfig::JANSSON)
