version: 1
name: it prints an ID and ends
duration: 2s
expect:
  prints: { count: 1 } # the virtual radio has no ID of its own
  ended: true
