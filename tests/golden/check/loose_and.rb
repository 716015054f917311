# args: --check
# rbsub's own: Ruby has no --check
age = 70
ok = age > 18 and age < 65
p ok
