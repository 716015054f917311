# args: --post-mortem
# rbsub's own: Ruby has no such flag.
def share(total, people)
  total / people
end

share(12, 0)
