# Each folder adds gst-check programs, as 'folder/name': [extra dependencies].
checks = {}

projector_dep = declare_dependency(
  link_with: static_library('projector', 'common/projector.c',
    dependencies: [device_dep, gst_check_dep, gst_app_dep]),
  dependencies: device_dep)

foreach folder : ['lib', 'pixel', 'format', 'sim', 'ports', 'models', 'sink', 'tool', 'sequence', 'dlpc410', 'dlpc410-models', 'dlpc900', 'dlpc900-model', 'picture', 'stress']
  if fs.exists(folder / 'meson.build')
    subdir(folder)
  endif
endforeach

foreach name, extra_deps : checks
  test(name,
    executable(name.underscorify(), name + '.c',
      c_args: '-DSTORED="@0@/"'.format(meson.project_source_root() / 'tests/stored'),
      dependencies: [dlp_dep, gst_check_dep, gst_app_dep, extra_deps]),
    suite: 'check',
    env: test_env,
    depends: plugins,
    timeout: 600)
endforeach
