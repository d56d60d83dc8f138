# A chip NAME is controllers/NAME.c and models/NAME.c, which define
# dlp_NAME_controller and dlp_NAME_model.
foreach folder : ['ports', 'models', 'controllers', 'sink', 'tool']
  if fs.exists(folder / 'meson.build')
    subdir(folder)
  endif
endforeach
