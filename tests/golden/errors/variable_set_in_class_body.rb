class A
  @items = []
  def add(x) = @items << x
end
A.new.add(1)
