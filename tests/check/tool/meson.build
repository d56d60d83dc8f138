computer_dep = declare_dependency(
  link_with: static_library('computer', 'computer.c', dependencies: [tool_dep, gst_check_dep]),
  dependencies: tool_dep)

checks += {
  'tool/commands': [computer_dep],
  'tool/doctor': [computer_dep],
  'tool/provider': [computer_dep],
}

test('tool/program', find_program('program.py'),
  args: dlp_ctl,
  suite: 'check',
  env: test_env,
  timeout: 600)
