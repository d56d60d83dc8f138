sim_dep = declare_dependency(
  link_with: static_library('dlpsim',
    'canvas.c',
    'caps.c',
    'controller.c',
    'gstdlpsim.c',
    'kernels-avx2.c',
    'kernels.c',
    'patterns.c',
    'redraw.c',
    'scene.c',
    'settings.c',
    'view-eye.c',
    dependencies: [dlp_dep, gst_base_dep]),
  dependencies: gst_base_dep)

dlp_plugin_deps += sim_dep
