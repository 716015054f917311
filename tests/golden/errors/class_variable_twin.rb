class Counter
  @@count = 0
  def inc
    @count += 1
  end
end
Counter.new.inc
