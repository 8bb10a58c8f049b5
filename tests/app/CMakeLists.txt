rampd_unit_test(doctor LIBRARIES display_harness fake_drm daemon PkgConfig::GLES2)
