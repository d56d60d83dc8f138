# These use the product from outside, and so need all of it and no sanitizer.
if get_option('b_sanitize') != 'none' or gir.length() == 0
  subdir_done()
endif

user_env = environment({
  'GST_PLUGIN_PATH_1_0': ':'.join(plugin_path),
  'GST_REGISTRY': meson.current_build_dir() / 'registry.bin',
  'PYTHONDONTWRITEBYTECODE': '1',
})
user_env.prepend('GI_TYPELIB_PATH', meson.project_build_root() / 'gst/lib')
user_env.prepend('LD_LIBRARY_PATH', meson.project_build_root() / 'gst/lib')
user_env.prepend('PATH', meson.project_build_root() / 'ext/tool')
user_env.prepend('PKG_CONFIG_PATH', meson.project_build_root() / 'meson-uninstalled')

foreach name : ['examples', 'limits', 'manual', 'names', 'validate']
  test('tools/' + name, find_program(name + '.py'),
    args: meson.project_build_root(),
    protocol: 'tap',
    suite: name == 'validate' ? name : 'tools',
    env: user_env,
    depends: [plugins, gir, dlp_ctl],
    timeout: 900)
endforeach

test('tools/structured-light', find_program('../../examples/structured-light.py'),
  suite: 'tools',
  env: user_env,
  depends: plugins,
  timeout: 300)

test('tools/package', find_program('package.sh'),
  protocol: 'tap',
  suite: 'package',
  priority: 1,
  timeout: 900)
