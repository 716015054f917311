puts "hello".upcsae
