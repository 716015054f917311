def find_user(users, id)
  users.each do |u|
    return u if u[:id] == id
  end
end
puts find_user([{id: 1}], 2)[:id]
