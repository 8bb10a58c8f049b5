pkg_check_modules(PNG REQUIRED IMPORTED_TARGET libpng)

rampd_unit_test(composed STARTS_PROGRAMS LIBRARIES import_fixture bake PkgConfig::PNG)
rampd_unit_test(raw_image LIBRARIES bake)
