wire_dep = declare_dependency(
  link_with: static_library('wire', 'wire.c', dependencies: [device_dep, gst_check_dep]),
  dependencies: device_dep)

checks += {
  'dlpc900/controls': [wire_dep],
  'dlpc900/failures': [wire_dep],
  'dlpc900/modes': [wire_dep],
  'dlpc900/pack': [pixel_dep],
  'dlpc900/pipeline': [projector_dep],
}

gather_test = executable('gather', 'gather.c', dependencies: packer_dep)
test('dlpc900/gather', gather_test,
  args: ['c'] + (have_orc ? ['orc'] : []) + tier_flags.keys(),
  suite: 'check', env: test_env)

if have_orc
  foreach mode : ['backup', 'emulate']
    test('dlpc900/orc-' + mode, gather_test, args: 'orc',
      suite: 'tools', env: {'ORC_CODE': mode})
  endforeach
endif

if host_machine.cpu_family() == 'x86_64'
  if have_orc
    test('dlpc900/orc-compiles',
      executable('transpose_jit', '../pixel/jit.c', dependencies: [gst_dep, orc_dep]),
      args: transpose_program, suite: 'tools')
  endif

  if cc.has_header('simde/x86/avx512.h')
    test('dlpc900/avx512-on-simde',
      executable('gather_simde', 'gather.c',
        c_args: ['-DDLP_USE_SIMDE', '-Wno-psabi'],
        dependencies: packer_dep),
      args: 'avx512', suite: 'tools')
  endif

  foreach processor : ['aarch64', 'armv7']
    test('dlpc900/neon-' + processor, find_program('neon.sh'), args: processor,
      suite: 'tools', timeout: 300)
  endforeach
endif
