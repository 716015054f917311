class String
  def hash = raise("not called")
end
p({ "a" => 1 }["a"])
