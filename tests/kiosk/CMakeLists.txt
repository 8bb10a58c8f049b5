rampd_unit_test(watchdog LIBRARIES display_harness fake_drm kiosk)
