# The build-time half of rampd_embed: writes FILES to OUTPUT as the C object SYMBOL.
set(arrays "")
set(entries "")
set(count 0)
foreach(path IN LISTS FILES)
	get_filename_component(name ${path} NAME_WLE)
	file(READ ${path} hex HEX)
	string(REGEX REPLACE "(..)" "0x\\1," bytes "${hex}")
	string(APPEND arrays "static const unsigned char file${count}[] = { ${bytes}0 };\n")
	string(APPEND entries
		"\t{ \"${name}\", (const char *)file${count}, sizeof file${count} - 1 },\n")
	math(EXPR count "${count} + 1")
endforeach()
file(WRITE ${OUTPUT} "#include \"base/embedded.h\"\n${arrays}"
	"static const struct embedded_file files[] = {\n${entries}\t{ 0 }\n};\n"
	"const struct embedded_set ${SYMBOL} = { files, ${count} };\n")
