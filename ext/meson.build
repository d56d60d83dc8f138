foreach folder : ['ports', 'models', 'controllers', 'sink', 'tool']
  if fs.exists(folder / 'meson.build')
    subdir(folder)
  endif
endforeach
