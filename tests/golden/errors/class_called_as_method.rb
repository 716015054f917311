class Todo
  def initialize(title)
    @title = title
  end
end
t = Todo("milk")
p t.class
