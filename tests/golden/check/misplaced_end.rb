# args: --check
# rbsub's own: Ruby has no --check
# Should warn, as ruby -w does: the first `end` closes the `if`, so `b` is defined inside `a`.
class A
  def a
    if true
      1
  end
  def b
    2
  end
  end
end
A.new.b rescue p $!
