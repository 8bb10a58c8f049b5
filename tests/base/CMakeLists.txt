rampd_unit_test(text)
rampd_unit_test(thread)
rampd_unit_test(pool LIBRARIES pool)
