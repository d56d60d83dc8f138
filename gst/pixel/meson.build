# The plain loops here are written for the vectorizer, which -O2 leaves idle.
# Without contraction, floating point gives the same bytes on every processor.
pixel_args = cc.get_supported_arguments('-ftree-vectorize', '-fno-trapping-math',
  '-fvect-cost-model=dynamic', '-ffp-contract=off')

pixel_lib = static_library('dlppixel',
  'colour.c', 'engine.c', 'filter.c', 'geometry.c', 'kernels.c', 'kernels-c.c',
  'noise.c', 'reader.c', 'sampler.c', 'team.c', 'transfer.c', 'writer.c',
  c_args: pixel_args,
  include_directories: project_inc,
  dependencies: [gst_video_dep, math_dep],
  pic: true)

pixel_dep = declare_dependency(link_with: pixel_lib,
  include_directories: project_inc,
  dependencies: [gst_video_dep, math_dep])
