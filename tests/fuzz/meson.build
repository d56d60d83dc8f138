if cc.get_id() != 'clang' or not get_option('b_sanitize').contains('address')
  subdir_done()
endif

top = meson.project_source_root()

# Each target's parser is compiled again, to guide the fuzzer, and takes the
# place of the one in the library.
# name: [runs, seeds, the parser, its library]
fuzzers = {
  'firmware': [20000, 'tests/fuzz/seeds',
    files(top / 'ext/controllers/dlpc410/firmware.c'), controllers_dep],
  'profile': [4000, 'ext/sink/boards',
    files(top / 'ext/sink/board.c', top / 'ext/sink/profile.c',
      top / 'ext/controllers/settings.c', top / 'gst/lib/textfile.c'),
    device_dep],
  'replies': [1000, '', controller_sources, [device_dep, faulty_ports_dep]],
  'stream': [300, 'tests/stored',
    files(top / 'ext/models/dlpc410-stream.c'), models_dep],
  'table': [20000, 'tests/stored',
    files(top / 'gst/format/sheet.c', top / 'gst/format/tablefile.c',
      top / 'gst/lib/textfile.c'),
    table_dep],
}

foreach name, fuzzer : fuzzers
  test('fuzz/' + name, find_program('run.sh'),
    args: [
      executable(name, name + '.c', fuzzer[2],
        c_args: '-fsanitize=fuzzer',
        link_args: '-fsanitize=fuzzer',
        dependencies: fuzzer[3]),
      '-runs=@0@'.format(fuzzer[0]),
      fuzzer[1] == '' ? [] : top / fuzzer[1],
    ],
    suite: 'fuzz',
    env: test_env,
    timeout: 300)
endforeach
