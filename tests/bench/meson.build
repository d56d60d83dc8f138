# tests/bench/run builds and runs these; each prints Markdown. A program is
# 'name': [extra dependencies], from name.c. Scripts need no entry.
bench_programs = {
  'speed': [pixel_dep],
  'footprint': [],
  'dlpc410': [device_dep],
  'pack': [pixel_dep],
}

bench_dep = declare_dependency(
  link_with: static_library('bench', 'bench.c', dependencies: gst_check_dep),
  dependencies: [dlp_dep, gst_check_dep, gst_video_dep, math_dep])

foreach name, extra_deps : bench_programs
  # It measures the heap with glibc's help.
  if name != 'footprint' or cc.has_function('mallinfo2', prefix: '#include <malloc.h>')
    executable(name, name + '.c', dependencies: [bench_dep, extra_deps])
  endif
endforeach
