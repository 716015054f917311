class Counter
  def initalize
    @count = 0
  end

  def bump = @count += 1
end
p Counter.new.bump
