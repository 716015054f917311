class Book
  attr_accessor title, author
end
p Book.instance_methods(false).sort
