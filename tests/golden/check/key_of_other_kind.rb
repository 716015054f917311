# args: --check
# rbsub's own: Ruby has no --check
person = {name: "Ann"}
p person["name"]
