# Loaded before each golden test when RBSUB_STRESS is set.
GC.stress = true
