# All but main(), so that tests can run it on a mock computer.
tool_dep = declare_dependency(
  link_with: static_library('dlptool',
    'controls.c',
    'ctl.c',
    'doctor/basics.c',
    'doctor/computer.c',
    'doctor/doctor.c',
    'doctor/facts.c',
    'doctor/rehearsal.c',
    'doctor/traps.c',
    'plan.c',
    'report.c',
    dependencies: device_dep),
  dependencies: device_dep)

dlp_ctl = executable('gst-dlp-ctl', 'main.c', dependencies: tool_dep, install: true)
install_man('gst-dlp-ctl.1')
# Not libdir: udev looks in lib/ on every architecture.
install_data('60-gst-dlp.rules', install_dir: 'lib/udev/rules.d')

tool_env = environment()
tool_env.prepend('PATH', meson.current_build_dir())
meson.add_devenv(tool_env)
