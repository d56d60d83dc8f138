checks += {'stress/faults': [projector_dep, faulty_ports_dep]}

# mallinfo cannot see the sanitizers' heap.
if get_option('b_sanitize') == 'none'
  checks += {'stress/soak': [projector_dep]}
endif
