class Foo
  def a
    1
  end
  end

  def b
    2
  end
end
