project('gst-dlp', 'c',
  version: '0.1.0',
  license: 'LGPL-2.1-or-later',
  meson_version: '>= 1.0',
  default_options: ['c_std=c11', 'warning_level=2', 'buildtype=debugoptimized'])

api_version = '1.0'
gst_required = '>= 1.22'

cc = meson.get_compiler('c')
gnome = import('gnome')

gio_dep = dependency('gio-2.0', version: '>= 2.74')
gst_dep = dependency('gstreamer-1.0', version: gst_required)
gst_base_dep = dependency('gstreamer-base-1.0', version: gst_required)
gst_video_dep = dependency('gstreamer-video-1.0', version: gst_required)
math_dep = cc.find_library('m', required: false)

add_project_arguments(
  '-D_GNU_SOURCE',
  '-DPACKAGE="gst-dlp"',
  '-DPACKAGE_ORIGIN="Unknown package origin"',
  '-DVERSION="@0@"'.format(meson.project_version()),
  cc.get_supported_arguments(
    '-fvisibility=hidden',
    '-Wformat=2',
    '-Wmissing-prototypes',
    '-Wshadow',
    '-Wvla',
    '-Wno-missing-field-initializers',
    '-Wno-unused-parameter'),
  language: 'c')

# Private headers are included by their path from the top: "ext/ports/i2c.h".
project_inc = include_directories('.', 'include')
plugins_dir = get_option('libdir') / 'gstreamer-1.0'

# What must be built before a pipeline can run uninstalled.
plugins = []

subdir('include/gst/dlp')
subdir('gst')
subdir('ext')

plugin_path = [meson.project_build_root() / 'gst', meson.project_build_root() / 'ext/sink']

devenv = environment()
devenv.prepend('GST_PLUGIN_PATH', plugin_path)
devenv.set('GST_REGISTRY', meson.project_build_root() / 'registry.bin')
meson.add_devenv(devenv)

subdir('examples')
subdir('tests')
