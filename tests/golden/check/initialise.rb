# args: --check
# rbsub's own: Ruby has no --check
# Should warn: `initialise` is never called by `new`; spell it `initialize`.
class A
  def initialise
    @n = 0
  end
  attr_reader :n
end
p A.new.n
