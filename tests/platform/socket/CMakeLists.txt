rampd_unit_test(socket_listener LIBRARIES service)
rampd_unit_test(socket_server SOURCES echo_server.c LIBRARIES service)
