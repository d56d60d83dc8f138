# Each folder adds gst-check programs, as 'folder/name': [extra dependencies].
checks = {}

projector_dep = declare_dependency(
  link_with: static_library('projector', 'common/projector.c',
    dependencies: [device_dep, gst_check_dep, gst_app_dep]),
  dependencies: device_dep)

faulty_ports_dep = declare_dependency(sources: files('common/faultyports.c'))

subdir('lib')
subdir('pixel')
subdir('format')
subdir('picture')
subdir('sim')
subdir('sequence')
subdir('ports')
subdir('models')
subdir('sink')
subdir('tool')
subdir('dlpc410')
subdir('dlpc900')
subdir('stress')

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
