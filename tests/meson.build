gst_check_dep = dependency('gstreamer-check-1.0', version: gst_required,
  required: get_option('tests'))
if not gst_check_dep.found()
  subdir_done()
endif
gst_app_dep = dependency('gstreamer-app-1.0', version: gst_required)

# For tests that run our plugins: a private registry, and no stray settings.
registry_env = {
  'GST_REGISTRY': meson.current_build_dir() / 'registry.bin',
  'GST_PLUGIN_LOADING_WHITELIST': 'gstreamer:gst-plugins-base:gst-plugins-good:gst-dlp',
}
test_env = environment(registry_env + {
  'GST_PLUGIN_PATH_1_0': ':'.join(plugin_path),
  'CK_DEFAULT_TIMEOUT': '120',
  'G_SLICE': 'always-malloc',
  # Thread caches would look like growth, and fresh pages for each picture are slow.
  'GLIBC_TUNABLES': ':'.join([
    'glibc.malloc.tcache_count=0',
    'glibc.malloc.mmap_threshold=33554432',
    'glibc.malloc.trim_threshold=268435456']),
  'MALLOC_PERTURB_': '0',
  'UBSAN_OPTIONS': 'halt_on_error=1:print_stacktrace=1:suppressions=' + meson.current_source_dir() / 'ubsan-suppressions',
})
if get_option('b_sanitize') == 'none'
  # Not with the sanitizers: GStreamer leaks the tracer's own factory.
  test_env.set('GST_TRACERS', 'leaks')
else
  # The plugin scanner is not built with the sanitizers, and cannot load us. It
  # scans the system's plugins beforehand, so that tests need not load them all.
  custom_target(output: 'registry.bin',
    command: ['gst-inspect-1.0', '--exists', 'fakesink'],
    env: registry_env,
    build_by_default: true)
  test_env.set('GST_REGISTRY_FORK', 'no')
  test_env.set('DLP_TEST_SANITIZED', '1')
endif

if get_option('b_sanitize') == 'thread'
  subdir('threads')
  subdir_done()
endif

subdir('check')
if get_option('b_sanitize') == 'none'
  subdir('bench')
endif
subdir('rig')
subdir('fpga')
subdir('tools')
subdir('fuzz')
