# Built with ThreadSanitizer, and only then.
locks_dep = declare_dependency(
  sources: files('locks.c'),
  compile_args: '-fvisibility=default',
  link_args: '-rdynamic',
  dependencies: dependency('dl'))
test_env.set('TSAN_OPTIONS',
  'halt_on_error=1:suppressions=' + meson.current_source_dir() / 'suppressions')

test('threads/properties',
  executable('properties', 'properties.c', dependencies: [public_dep, gst_check_dep, locks_dep]),
  suite: 'threads',
  env: test_env,
  depends: plugins,
  timeout: 600)
