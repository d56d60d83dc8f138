# The plain loops here are written for the vectorizer, which -O2 leaves idle.
# Without contraction, floating point gives the same bytes on every processor.
pixel_args = cc.get_supported_arguments('-ftree-vectorize', '-fno-trapping-math',
  '-fno-math-errno', '-ffp-contract=off')
little_endian = host_machine.endian() == 'little'

# The compiler flags of each tier of intrinsics that this processor family has.
x86_flags = {'avx2': ['-mavx2'], 'avx512': ['-mavx512bw', '-mavx512vbmi', '-mgfni']}
tier_flags = {
  'x86': x86_flags,
  'x86_64': x86_flags,
  'aarch64': {'neon': []},
  'arm': {'neon': ['-march=armv7-a', '-mfpu=neon']},
}.get(little_endian ? host_machine.cpu_family() : '', {})

tier_args = []
tier_libs = []
foreach tier, flags : tier_flags
  header = tier == 'neon' ? 'arm_neon.h' : 'immintrin.h'
  if cc.check_header(header, args: flags)
    tier_args += '-DHAVE_' + tier.to_upper()
    tier_libs += static_library('dlp' + tier, 'kernels-@0@.c'.format(tier),
      tier == 'avx512' ? 'kernels-avx512-fused.c' : [],
      c_args: flags,
      include_directories: project_inc)
  endif
endforeach

# Without ORC there is no orc tier: its fallback would be C, and slower than ours.
orc_option = get_option('orc').require(little_endian)
orc_dep = dependency('orc-0.4', version: '>= 0.4.31', required: orc_option)
orcc = find_program('orcc', required: orc_option)
have_orc = orc_dep.found() and orcc.found()
orc_programs = files('programs.orc')
orc_sources = []
if have_orc
  tier_args += '-DHAVE_ORC_TIER'
  orc_sources += files('kernels-orc.c')
  foreach suffix, part : {'h': '--header', 'c': '--implementation'}
    orc_sources += custom_target(input: orc_programs,
      output: 'programs.' + suffix,
      command: [orcc, '--include', 'stdint.h', part, '-o', '@OUTPUT@', '@INPUT@'])
  endforeach
endif

make_noise = executable('make-noise', 'make-noise.c',
  native: true,
  include_directories: project_inc,
  dependencies: meson.get_compiler('c', native: true).find_library('m', required: false),
  override_options: ['optimization=3', 'b_sanitize=none'])
blue_noise = custom_target(output: 'blue-noise.c', command: make_noise, capture: true)

pixel_lib = static_library('dlppixel',
  'colour.c', 'diffusion.c', 'engine.c', 'filter.c', 'gamut.c', 'geometry.c',
  'hdr.c', 'kernels.c', 'kernels-c.c', 'light.c', 'noise.c', 'reader.c',
  'sampler.c', 'team.c', 'transfer.c', 'writer.c',
  blue_noise, orc_sources,
  c_args: pixel_args + tier_args,
  include_directories: project_inc,
  link_with: tier_libs,
  dependencies: [gst_video_dep, math_dep, orc_dep])

pixel_dep = declare_dependency(link_with: pixel_lib,
  include_directories: project_inc,
  dependencies: [gst_video_dep, math_dep])
