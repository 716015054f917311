class dog
end
p Dog
