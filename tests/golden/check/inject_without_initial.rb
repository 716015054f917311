# args: --check
# rbsub's own: Ruby has no --check
# Should warn: the block ignores `sum`, and never runs for one element; give an initial value or use `sum`.
jogs = [{km: 3}]
p jogs.inject { |sum, jog| jog[:km] }
