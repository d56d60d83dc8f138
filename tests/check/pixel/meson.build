checks += {'pixel/tiers': [pixel_dep]}

kernel_test = executable('pixel_kernels', 'kernels.c', dependencies: pixel_dep)
test('pixel/kernels', kernel_test,
  args: (have_orc ? ['orc'] : []) + tier_flags.keys(),
  suite: 'check', env: test_env, timeout: 300)

# The rest would find nothing new with the sanitizers.
if get_option('b_sanitize') != 'none'
  subdir_done()
endif

if have_orc
  foreach mode : ['backup', 'emulate']
    test('pixel/orc-' + mode, kernel_test, args: 'orc',
      suite: 'tools', env: {'ORC_CODE': mode}, timeout: 300)
  endforeach
endif

if host_machine.cpu_family() == 'x86_64'
  if have_orc
    test('pixel/orc-compiles',
      executable('pixel_jit', 'jit.c', dependencies: [gst_dep, orc_dep]),
      args: orc_programs, suite: 'tools')
  endif

  # So that the AVX-512 tier is tested on processors that lack it.
  if cc.has_header('simde/x86/avx512.h')
    test('pixel/avx512-on-simde',
      executable('pixel_kernels_simde', 'kernels.c', 'simde.c',
        c_args: ['-DDLP_USE_SIMDE', '-Wno-psabi'],
        dependencies: pixel_dep),
      args: 'avx512', suite: 'tools', timeout: 300)
  endif

  foreach processor, system : {'aarch64': 'aarch64-linux-gnu', 'armv7': 'arm-linux-gnueabihf'}
    if (find_program(system + '-gcc', required: false).found()
        and find_program('qemu-' + system.split('-')[0], required: false).found())
      test('pixel/neon-' + processor, find_program('neon.sh'), args: processor,
        suite: 'tools', timeout: 300)
    endif
  endforeach
endif
