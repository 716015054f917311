never = Object.new
def never.eql?(_) = raise("asked")
list = [never, Float::NAN]
p list.eql?(list)
p [never].eql?([1, 2])
