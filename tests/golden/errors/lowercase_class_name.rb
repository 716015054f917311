class dog
end
