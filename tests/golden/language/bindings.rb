def scope(secret) = binding
place = scope(1)
place.eval("added = secret + 1")
place.local_variable_set(:if, 3)
p place.local_variables, place.eval("added"), place.local_variable_get(:if), scope(1).local_variable_defined?(:added)
counter = 0
eval("counter += 1; inner = 5")
p counter, defined?(inner), eval("[__FILE__, __LINE__]", nil, "name.rb", 7)
def given(&block) = eval("yield + block.call")
p given { 2 }
