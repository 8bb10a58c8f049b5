add_library(kiosk STATIC crash_guard.c player.c power.c visitor.c watchdog.c)
target_link_libraries(kiosk PUBLIC stage input)
